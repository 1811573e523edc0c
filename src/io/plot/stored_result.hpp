// The files of a finished run, read back.
#pragma once

#include <array>
#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "core/files/hdf5_handles.hpp"
#include "geometry/tabulated_mapping.hpp"
#include "overset/overset_grid.hpp"
#include "physics/function.hpp"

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

  /// One of a grid's attributes, with a number an axis. It may be missing only if it is `optional`,
  /// and is then zero.
  Vec3 vector(int grid, const char* attribute, bool optional = false) const;

  /// Hands over one of a grid's datasets, a few megabytes at a time and in order.
  using Take = std::function<void(const IndexBox& slab, std::vector<double>& values)>;
  void read(int grid, const std::string& dataset, const Take& take) const;

  /// All of a dataset in /bodies; empty if the case has none, or if it is `optional` and missing.
  std::vector<double> of_bodies(const std::string& dataset, bool optional = false) const;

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

/// What pictures need of the case that a result holds. No file that the case names is opened.
struct StoredCase {
  struct Family {
    std::string name;
    bool sphere = false;
    std::array<bool, 3> periodic{};  ///< of a box
  };

  std::string title;
  std::vector<Family> families;
  FunctionPtr exact;
  double omega = 0;  ///< of [helmholtz]
};

/// Adds a warning, and leaves out what is missing, if the case cannot be read whole.
StoredCase read_stored_case(const StoredResult& result, std::vector<std::string>& warnings);

std::shared_ptr<const Mapping> lattice_mapping(const Vec3& origin, const Vec3& spacing);

/// Gives a grid the mapping through its stored points, and opens the axes that they close. Returns
/// false if they are not those of a grid.
bool take_points(const NodeTable& stored, ComponentGrid& grid);

/// The grids of a result, from its coordinates and masks: enough to draw on, but without donors.
/// Nodes keep their stored indices; the closing line of a periodic axis is left out.
OversetGrid read_stored_grids(const StoredResult& result, const StoredCase& stored);

/// Columns of a CSV file that overwave wrote.
struct StoredTable {
  std::vector<std::string> names;
  std::vector<std::vector<double>> columns;
  std::size_t width = 0;  ///< the columns in the file

  /// Null if there is none of this name.
  const std::vector<double>* find(const std::string& name) const;
};

/// Of more than `most` columns it keeps the first, and an even spread of the others. A last row
/// that a kill cut short is left out, and a cell of text reads as NaN. Throws InputError.
StoredTable read_stored_table(const std::filesystem::path& path, std::size_t most);

}  // namespace overwave
