#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "core/files/hdf5_handles.hpp"
#include "core/index_box.hpp"

namespace overwave {

/// A solution.h5 or grid.h5, open for reading. Whatever is amiss in it throws InputError.
class StoredResult {
 public:
  struct Grid {
    std::string name;
    IndexBox nodes;  ///< as stored, from zero
  };

  explicit StoredResult(const std::filesystem::path& path);

  const std::string& path() const { return path_; }
  const std::string& case_text() const { return case_; }
  int dimension() const { return dimension_; }
  const std::vector<Grid>& grids() const { return grids_; }  ///< lowest priority first
  const std::vector<double>& times() const { return times_; }

  /// Whether the first grid has this dataset.
  bool has(const std::string& dataset) const { return has(0, dataset); }
  bool has(int grid, const std::string& dataset) const;

  /// One of a grid's attributes, with a number an axis.
  Vec3 vector(int grid, const char* attribute) const;

  /// Hands over one of a grid's datasets, a few megabytes at a time and in order.
  using Take = std::function<void(const IndexBox& slab, std::vector<double>& values)>;
  void read(int grid, const std::string& dataset, const Take& take) const;

  [[noreturn]] void fail(const std::string& cause) const;

 private:
  std::string group(int grid) const { return "/grids/" + grids_[grid].name; }
  Hdf5Id open(const std::string& dataset) const;
  void read_case();
  void read_grids();

  std::string path_, case_;
  Hdf5Errors errors_;
  Hdf5Id file_;
  int dimension_ = 0;
  std::vector<Grid> grids_;
  std::vector<double> times_;
};

}  // namespace overwave
