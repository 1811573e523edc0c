#include "io/shared_file.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include "core/files/hdf5_lifetime.hpp"

namespace overwave {
namespace {

/// Selects a box of nodes, with the whole of any further axis, and returns a space of that shape.
Hdf5Id select(const Hdf5Id& space, const IndexBox& box, const IndexBox& stored, int dimension) {
  std::array<hsize_t, 4> start{};
  std::array<hsize_t, 4> count{};
  const int axes = H5Sget_simple_extent_dims(*space, count.data(), nullptr);
  for (int axis = 0; axis < dimension; ++axis) {
    start[dimension - 1 - axis] = box.lo[axis] - stored.lo[axis];
    count[dimension - 1 - axis] = box.extent(axis);
  }
  H5Sselect_hyperslab(*space, H5S_SELECT_SET, start.data(), nullptr, count.data(), nullptr);
  return Hdf5Id(H5Screate_simple(axes, count.data(), nullptr));
}

}  // namespace

SharedFile::SharedFile(Path path, Mode mode, Seam seam, const Discretisation& discrete,
                       const Communicator& world)
    : path_(std::move(path)), mode_(mode), seam_(seam), discrete_(discrete), world_(world) {
  const bool writing = mode_ == Mode::write;
  // A collective open waits for ever if only some of the ranks can see the file.
  world_.together(
      [&] { DiskFile(path_, writing ? DiskFile::Mode::update : DiskFile::Mode::read); });
  const Hdf5Id access = unlocked_access();
  if (world_.size() > 1) {
    // Sieving rewrites other ranks' bytes under file locks, which many cluster disks lack.
    MPI_Info hints = MPI_INFO_NULL;
    MPI_Info_create(&hints);
    MPI_Info_set(hints, "romio_ds_write", "disable");
    H5Pset_fapl_mpio(*access, world_.handle(), hints);
    MPI_Info_free(&hints);
    H5Pset_all_coll_metadata_ops(*access, true);
  }
  // ROMIO takes what stands before the first colon for the type of the file system.
  const bool prefixed = world_.size() > 1 && path_.string().find(':') != std::string::npos;
  const std::string name = (prefixed ? "ufs:" : "") + path_.string();
  file_ = Hdf5Id(H5Fopen(name.c_str(), writing ? H5F_ACC_RDWR : H5F_ACC_RDONLY, *access));
  world_.together([&] { errors_.check(path_, writing); });
}

SharedFile::~SharedFile() {
  // Still open means that this rank alone has thrown, and closing would wait for the others.
  if (world_.size() > 1 && file_.release() >= 0) abandon_hdf5();
}

void SharedFile::read(const std::string& name, int grid,
                      const std::function<void(const Slab&, const std::vector<double>&)>& take,
                      const std::optional<IndexBox>& part) const {
  for_each_round(name, grid, part, [&](const Slab* slab, const Transfer& transfer) {
    std::vector<double> values(slab != nullptr ? slab->nodes.size() : 1);
    H5Dread(transfer.dataset, H5T_NATIVE_DOUBLE, transfer.memory, transfer.selection,
            transfer.properties, values.data());
    if (slab != nullptr) take(*slab, values);
  });
}

void SharedFile::for_each_round(
    const std::string& name, int grid, const std::optional<IndexBox>& part,
    const std::function<void(const Slab*, const Transfer&)>& move) const {
  const IndexBox stored = part.value_or(stored_nodes(discrete_.overset.grids[grid], seam_));
  std::map<int, std::vector<Slab>> slabs_by_rank;
  std::size_t most_slabs = 0;
  for (const int patch : discrete_.partition.of_grid[grid]) {
    std::vector<Slab>& slabs = slabs_by_rank[discrete_.partition.patches[patch].rank];
    for (Slab slab : slabs_of(discrete_, patch, seam_)) {
      slab.nodes = intersection(slab.nodes, stored);
      if (!slab.nodes.empty()) slabs.push_back(slab);
    }
    most_slabs = std::max(most_slabs, slabs.size());
  }
  // A grid that one rank holds whole is contiguous in the file, and needs no help from the others.
  const bool collective = slabs_by_rank.size() > 1;
  const Hdf5Id properties(H5Pcreate(H5P_DATASET_XFER));
  if (collective) H5Pset_dxpl_mpio(*properties, H5FD_MPIO_COLLECTIVE);

  const int dimension = discrete_.overset.dimension;
  const std::vector<Slab>& own = slabs_by_rank[world_.rank()];
  const Hdf5Id dataset(H5Dopen2(*file_, name.c_str(), H5P_DEFAULT));
  const Hdf5Id selection(H5Dget_space(*dataset));
  for (std::size_t round = 0; round < (collective ? most_slabs : own.size()); ++round) {
    const Slab* slab = round < own.size() ? &own[round] : nullptr;
    const IndexBox box =
        slab != nullptr ? slab->nodes : IndexBox{stored.lo, shifted(stored.lo, {1, 1, 1})};
    const Hdf5Id memory = select(selection, box, stored, dimension);
    if (slab == nullptr) {
      H5Sselect_none(*selection);
      H5Sselect_none(*memory);
    }
    move(slab, {*dataset, *memory, *selection, *properties});
  }
}

void SharedFile::close() {
  H5Fclose(file_.release());
  world_.together([&] { errors_.check(path_, mode_ == Mode::write); });
}

}  // namespace overwave
