#include "output/solution_file.hpp"

#include <fmt/core.h>

#include <utility>

#include "output/grid_file.hpp"
#include "output/grid_layout.hpp"
#include "output/on_root.hpp"
#include "output/shared_file.hpp"
#include "output/xdmf.hpp"

namespace overwave {
namespace {

/// A snapshot is filled here and then moved, so that no reader takes a part of one for the whole.
constexpr const char* staging_group = "/partial";

std::string staged(std::size_t grid) { return fmt::format("{}/{}", staging_group, grid); }

}  // namespace

SolutionFile::SolutionFile(Path path, const Problem& problem, const Communicator& world)
    : path_(std::move(path)), problem_(problem), world_(world) {}

void SolutionFile::add_snapshot(const Stepper& stepper) {
  if (times_.empty()) bulk_ = write_grid_file(path_, problem_, world_, true);
  const OversetGrid& overset = problem_.overset;
  const std::size_t grids = overset.grids.size();
  // A group's table of names doubles when it is full.
  const std::uint64_t links = metadata_bytes(grids) + 32 * grids * times_.size();
  const std::uint64_t values = sizeof(double) * stored_size(overset, Seam::closed);

  on_root(world_, [&] {
    Hdf5File::edit(path_, values + metadata_bytes(grids) + links,
                   [&](const Hdf5File& file) { lay_out_snapshot(file); });
  });
  SharedFile shared(path_, SharedFile::Mode::write, Seam::closed, problem_, world_);
  for (std::size_t grid = 0; grid < grids; ++grid) {
    shared.write(staged(grid), static_cast<int>(grid),
                 [&](const Slab& slab) { return result_values(problem_, stepper, slab); });
  }
  shared.close();
  on_root(world_, [&] {
    Hdf5File::edit(path_, links,
                   [&](const Hdf5File& file) { publish_snapshot(file, stepper.time()); });
  });
  times_.push_back(stepper.time());
  on_root(world_, [&] { extend_series_xdmf(path_, overset, times_); });
}

void SolutionFile::lay_out_snapshot(const Hdf5File& file) {
  const OversetGrid& overset = problem_.overset;
  file.add_group(staging_group);
  for (std::size_t grid = 0; grid < overset.grids.size(); ++grid) {
    const IndexBox nodes = stored_nodes(overset.grids[grid], Seam::closed);
    bulk_.push_back(
        file.add_dataset(staged(grid), H5T_NATIVE_DOUBLE, array_shape(nodes, overset.dimension)));
  }
}

void SolutionFile::publish_snapshot(const Hdf5File& file, double time) const {
  const std::vector<ComponentGrid>& grids = problem_.overset.grids;
  for (std::size_t grid = 0; grid < grids.size(); ++grid) {
    file.move(staged(grid), fmt::format("{}/u/{}", grid_group(grids[grid]), times_.size()));
  }
  file.extend_series("/time", time);
  file.remove(staging_group);
}

SavedSnapshots SolutionFile::save() const {
  SavedSnapshots saved{times_, {}};
  if (times_.empty()) return saved;
  world_.together([&] {
    DiskFile(path_, DiskFile::Mode::update).sync();
    if (world_.rank() == 0) saved.file = make_restore_point(path_, bulk_);
  });
  return saved;
}

void SolutionFile::resume(const SavedSnapshots& saved) {
  times_ = saved.times;
  bulk_ = saved.file.bulk;
  on_root(world_, [&] {
    if (!can_restore(path_, saved.file)) {
      throw InputError(path_.string(),
                       "the snapshots from before the checkpoint are not in this file",
                       "Put back the file that goes with the checkpoint, or move this one away to "
                       "go on without them.");
    }
    restore(path_, saved.file);
    const CaseSpec& spec = problem_.spec;
    if (Hdf5File(path_).text_attribute("case") != spec.resolved) {
      Hdf5File::edit(path_, metadata_bytes(1) + spec.resolved.size(),
                     [&](const Hdf5File& file) { label_file(file, spec); });
    }
    write_series_xdmf(path_, problem_.overset, times_);
  });
}

}  // namespace overwave
