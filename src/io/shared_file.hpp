#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "io/files/hdf5_file.hpp"
#include "io/slabs.hpp"

namespace overwave {

/// An HDF5 file open on all ranks, to fill or read datasets that are already laid out. Methods
/// are collective. A rank whose transfer fails keeps in step with the others, and `close` then
/// throws on all of them.
class SharedFile {
 public:
  enum class Mode { read, write };

  SharedFile(Path path, Mode mode, Seam seam, const Discretisation& discrete,
             const Communicator& world);
  SharedFile(const SharedFile&) = delete;
  SharedFile& operator=(const SharedFile&) = delete;
  ~SharedFile();

  /// Fills a grid's dataset with `values_of(slab)` for each slab of this rank. The dataset may
  /// have a last axis more than the grid, or only a `part` of its nodes.
  template <class Values>
  void write(const std::string& name, int grid, const Values& values_of,
             const std::optional<IndexBox>& part = {}) const {
    for_each_round(name, grid, part, [&](const Slab* slab, const Transfer& transfer) {
      decltype(values_of(*slab)) values(1);
      if (slab != nullptr) values = values_of(*slab);
      H5Dwrite(transfer.dataset, hdf5_type(values.data()), transfer.memory, transfer.selection,
               transfer.properties, values.data());
    });
  }

  /// Hands each slab of this rank to `take`.
  void read(const std::string& name, int grid,
            const std::function<void(const Slab&, const std::vector<double>&)>& take,
            const std::optional<IndexBox>& part = {}) const;

  void close();

 private:
  struct Transfer {
    hid_t dataset, memory, selection, properties;
  };

  /// The slab is null in a round where this rank has nothing to move.
  void for_each_round(const std::string& name, int grid, const std::optional<IndexBox>& part,
                      const std::function<void(const Slab*, const Transfer&)>& move) const;

  Path path_;
  Mode mode_;
  Seam seam_;
  const Discretisation& discrete_;
  Communicator world_;
  Hdf5Errors errors_;
  Hdf5Id file_;
};

}  // namespace overwave
