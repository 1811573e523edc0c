#include "output/checkpoint.hpp"

#include <fmt/core.h>

#include <cmath>
#include <limits>
#include <string>

#include "output/grid_file.hpp"
#include "output/grid_layout.hpp"
#include "output/on_root.hpp"
#include "output/seal.hpp"
#include "output/shared_file.hpp"

namespace overwave {
namespace {

constexpr std::array<Level, 2> levels{Level::current, Level::previous};

std::string level_name(const ComponentGrid& grid, Level level) {
  return grid_group(grid) + (level == Level::current ? "/current" : "/previous");
}

void write_history(const Hdf5File& file, const std::vector<Diagnostics>& rows) {
  std::vector<double> numbers;
  for (const Diagnostics& row : rows) {
    const double error = row.max_error.value_or(std::numeric_limits<double>::quiet_NaN());
    numbers.insert(numbers.end(), {row.time, row.max_abs, row.energy, error});
  }
  file.add_list("/history", numbers);
}

std::vector<Diagnostics> read_history(const Hdf5File& file) {
  const std::vector<double> numbers = file.list<double>("/history");
  std::vector<Diagnostics> rows;
  for (std::size_t n = 0; n + 3 < numbers.size(); n += 4) {
    rows.push_back({numbers[n], numbers[n + 1], numbers[n + 2], {}});
    if (!std::isnan(numbers[n + 3])) rows.back().max_error = numbers[n + 3];
  }
  return rows;
}

void write_snapshots(const Hdf5File& file, const SavedSnapshots& saved) {
  std::vector<std::int64_t> bulk;
  for (const Extent& extent : saved.file.bulk)
    bulk.insert(bulk.end(), {extent.offset, extent.length});
  file.add_group("/solution");
  file.add_list("/solution/time", saved.times);
  file.add_list("/solution/bulk", bulk);
  file.add_list("/solution/metadata", saved.file.metadata);
  file.set_attribute("/", "solution_size", saved.file.size);
  file.set_attribute("/", "solution_fingerprint", saved.file.fingerprint);
}

SavedSnapshots read_snapshots(const Hdf5File& file) {
  SavedSnapshots saved;
  saved.times = file.list<double>("/solution/time");
  const std::vector<std::int64_t> bulk = file.list<std::int64_t>("/solution/bulk");
  for (std::size_t n = 0; n + 1 < bulk.size(); n += 2)
    saved.file.bulk.push_back({bulk[n], bulk[n + 1]});
  saved.file.metadata = file.list<std::uint8_t>("/solution/metadata");
  saved.file.size = file.attribute<std::int64_t>("solution_size");
  saved.file.fingerprint = file.attribute<std::int64_t>("solution_fingerprint");
  return saved;
}

void lay_out(const Path& path, const Checkpoint& record, const Problem& problem, double time) {
  const OversetGrid& overset = problem.overset;
  const std::string case_keys = to_text(record.case_keys);
  const std::string grids = to_text(record.grids);
  const SavedSnapshots& saved = record.snapshots;
  const std::uint64_t numbers = levels.size() * stored_size(overset, Seam::open) +
                                4 * record.history.size() + saved.times.size() +
                                2 * saved.file.bulk.size();
  const std::uint64_t text = problem.spec.resolved.size() + case_keys.size() + grids.size();
  const std::uint64_t bytes = 8 * numbers + 2 * text + saved.file.metadata.size() +
                              metadata_bytes(2 * overset.grids.size() + 8);
  Hdf5File::create(path, seal_bytes);
  Hdf5File::edit(path, bytes, [&](const Hdf5File& file) {
    label_file(file, problem.spec);
    file.set_attribute("/", "step", record.step);
    file.set_attribute("/", "dt", record.dt);
    file.set_attribute("/", "time", time);
    file.set_attribute("/", "case_keys", case_keys);
    file.set_attribute("/", "grid_keys", grids);
    write_history(file, record.history);
    write_snapshots(file, saved);
    file.add_group("/grids");
    for (const ComponentGrid& grid : overset.grids) {
      file.add_group(grid_group(grid));
      for (const Level level : levels) {
        file.add_dataset(level_name(grid, level), H5T_NATIVE_DOUBLE,
                         array_shape(grid.nodes, grid.dimension));
      }
    }
  });
}

template <class Visit>
void for_each_level(const Problem& problem, const Visit& visit) {
  const std::vector<ComponentGrid>& grids = problem.overset.grids;
  for (int grid = 0; grid < static_cast<int>(grids.size()); ++grid) {
    for (const Level level : levels) visit(level_name(grids[grid], level), grid, level);
  }
}

}  // namespace

void write_checkpoint(const Path& path, const Checkpoint& record, const Problem& problem,
                      const Stepper& stepper, const Communicator& world) {
  const PartialFile partial(path, world.rank() == 0);
  on_root(world, [&] { lay_out(partial.path(), record, problem, stepper.time()); });
  SharedFile file(partial.path(), SharedFile::Mode::write, Seam::open, problem, world);
  for_each_level(problem, [&](const std::string& name, int grid, Level level) {
    file.write(name, grid,
               [&](const Slab& slab) { return field_values(problem, stepper, level, slab); });
  });
  file.close();
  seal_file(partial.path(), world);
  on_root(world, [&] {
    partial.commit();
    DiskFile(std::filesystem::absolute(path).parent_path(), DiskFile::Mode::read).sync();
  });
}

Checkpoint read_checkpoint(const Path& path, const Communicator& world) {
  if (!seal_is_intact(path, world)) {
    throw InputError(
        path.string(), "the checkpoint is damaged: it does not match its checksum",
        "Put back a good copy, or start again with --overwrite in place of --restart.");
  }
  Checkpoint record;
  world.together([&] {
    const Hdf5File file(path);
    const auto format = file.attribute<std::int64_t>("format");
    if (format != file_format) {
      throw InputError(path.string(),
                       fmt::format("the checkpoint has format {}, not {}", format, file_format),
                       "Continue it with overwave " + file.text_attribute("version") + ".");
    }
    record = {file.attribute<std::int64_t>("step"),
              file.attribute<double>("dt"),
              identity_from_text(file.text_attribute("case_keys")),
              identity_from_text(file.text_attribute("grid_keys")),
              read_history(file),
              read_snapshots(file)};
  });
  return record;
}

void load_checkpoint(const Path& path, const Checkpoint& record, const Problem& problem,
                     Stepper& stepper, const Communicator& world) {
  SharedFile file(path, SharedFile::Mode::read, Seam::open, problem, world);
  for_each_level(problem, [&](const std::string& name, int grid, Level level) {
    file.read(name, grid, [&](const Slab& slab, const std::vector<double>& values) {
      stepper.write(level, slab.patch, slab.nodes, values.data());
    });
  });
  file.close();
  stepper.resume(record.step);
}

}  // namespace overwave
