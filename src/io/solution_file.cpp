#include "io/solution_file.hpp"

#include <fmt/core.h>

#include <utility>

#include "io/files/checksum.hpp"
#include "io/grid_file.hpp"
#include "io/shared_file.hpp"

namespace overwave {
namespace {

/// A snapshot is filled here and then moved, so that no reader takes a part of one for the whole.
constexpr const char* staging_group = "/partial";

std::string staged(std::size_t grid) { return fmt::format("{}/{}", staging_group, grid); }

}  // namespace

SolutionFile::SolutionFile(Path path, const CaseSpec& spec, std::uint32_t case_checksum,
                           const Discretisation& discrete, const Communicator& world)
    : path_(std::move(path)),
      spec_(spec),
      case_checksum_(case_checksum),
      discrete_(discrete),
      world_(world) {}

void SolutionFile::add_snapshot(const Stepper& stepper) {
  if (times_.empty()) bulk_ = write_grid_file(path_, spec_, discrete_, world_, true);
  const OversetGrid& overset = discrete_.overset;
  const std::size_t grids = overset.grids.size();
  // A group's table of names doubles when it is full.
  const std::uint64_t links = metadata_bytes(grids) + 32 * grids * times_.size();
  const std::uint64_t values = sizeof(double) * stored_size(overset, Seam::closed);

  on_root(world_, [&] {
    Hdf5File::edit(path_, values + metadata_bytes(grids) + links,
                   [&](const Hdf5File& file) { lay_out_snapshot(file); });
  });
  SharedFile shared(path_, SharedFile::Mode::write, Seam::closed, discrete_, world_);
  for (std::size_t grid = 0; grid < grids; ++grid) {
    shared.write(staged(grid), static_cast<int>(grid),
                 [&](const Slab& slab) { return result_values(discrete_, stepper, slab); });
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
  const OversetGrid& overset = discrete_.overset;
  if (times_.empty()) file.set_attribute("/", "case_checksum", std::int64_t{case_checksum_});
  file.add_group(staging_group);
  for (std::size_t grid = 0; grid < overset.grids.size(); ++grid) {
    const IndexBox nodes = stored_nodes(overset.grids[grid], Seam::closed);
    bulk_.push_back(
        file.add_dataset(staged(grid), H5T_NATIVE_DOUBLE, array_shape(nodes, overset.dimension)));
  }
}

void SolutionFile::publish_snapshot(const Hdf5File& file, double time) const {
  const std::vector<ComponentGrid>& grids = discrete_.overset.grids;
  for (std::size_t grid = 0; grid < grids.size(); ++grid) {
    file.move(staged(grid), fmt::format("{}/u/{}", grid_group(grids[grid]), times_.size()));
  }
  file.extend_series("/time", time);
  file.remove(staging_group);
}

SavedSnapshots SolutionFile::save() {
  SavedSnapshots saved{times_, {}, {}};
  if (times_.empty()) return saved;
  world_.together([&] {
    DiskFile(path_, DiskFile::Mode::update).sync();
    if (world_.rank() == 0) saved.file = make_restore_point(path_, bulk_);
  });
  const auto summed = static_cast<std::ptrdiff_t>(std::exchange(summed_, bulk_.size()));
  checksum_ += checksum_of_parts(path_, {bulk_.begin() + summed, bulk_.end()}, world_);
  saved.checksum = checksum_;
  return saved;
}

/// Two cases can have the same snapshots so far, as when both start from rest.
bool SolutionFile::is_of_another_case() const {
  try {
    return Hdf5File(path_).attribute<std::int64_t>("case_checksum") != case_checksum_;
  } catch (const RunError&) {
    return false;  // the file is torn, or of the first release, so only its values can tell
  }
}

void SolutionFile::resume(const SavedSnapshots& saved) {
  const auto refuse_unless = [&](bool is_own) {
    if (is_own) return;
    throw InputError(path_.string(),
                     "the snapshots from before the checkpoint are not in this file: it is "
                     "another run's, or has been changed",
                     "Put back the file that goes with the checkpoint, or move this one away to "
                     "go on without them.");
  };
  on_root(world_, [&] { refuse_unless(can_restore(path_, saved.file) && !is_of_another_case()); });
  times_ = saved.times;
  bulk_ = saved.file.bulk;
  summed_ = bulk_.size();
  checksum_ = checksum_of_parts(path_, bulk_, world_);
  refuse_unless(saved.checksum.value_or(checksum_) == checksum_);
  on_root(world_, [&] {
    restore(path_, saved.file);
    if (Hdf5File(path_).text_attribute("case") != spec_.resolved) {
      Hdf5File::edit(path_, metadata_bytes(1) + spec_.resolved.size(),
                     [&](const Hdf5File& file) { label_file(file, spec_); });
    }
    write_series_xdmf(path_, discrete_.overset, times_);
  });
}

}  // namespace overwave
