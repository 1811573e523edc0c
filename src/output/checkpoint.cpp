#include "output/checkpoint.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <limits>
#include <string>

#include "output/grid_file.hpp"
#include "output/grid_layout.hpp"
#include "output/on_root.hpp"
#include "output/seal.hpp"
#include "output/shared_file.hpp"

namespace overwave {
namespace {

/// Calls visit(dataset, grid, level). Only the grids in `solved` have earlier solutions.
template <class Visit>
void for_each_level(const Problem& problem, const std::vector<int>& solved, const Visit& visit) {
  const std::vector<ComponentGrid>& grids = problem.overset.grids;
  for (int grid = 0; grid < static_cast<int>(grids.size()); ++grid) {
    const std::string group = grid_group(grids[grid]);
    visit(group + "/current", grid, Level::current);
    visit(group + "/previous", grid, Level::previous);
    if (!std::binary_search(solved.begin(), solved.end(), grid)) continue;
    visit(group + "/solve_a", grid, Level::solve_a);
    visit(group + "/solve_b", grid, Level::solve_b);
    visit(group + "/solve_c", grid, Level::solve_c);
  }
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
  const std::vector<int> solved = krylov_grids(problem.plan);
  std::uint64_t numbers = 4 * record.history.size() + saved.times.size() +
                          2 * saved.file.bulk.size() + solved.size() + record.traces.size();
  for_each_level(problem, solved, [&](const std::string&, int grid, Level) {
    numbers += overset.grids[grid].nodes.size();
  });
  const std::uint64_t text = problem.spec.resolved.size() + case_keys.size() + grids.size();
  const std::uint64_t bytes = 8 * numbers + 2 * text + saved.file.metadata.size() +
                              metadata_bytes(2 * overset.grids.size() + 3 * solved.size() + 10);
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
    if (!record.traces.empty()) file.add_list("/receivers", record.traces);
    file.add_group("/grids");
    file.add_list("/krylov_grids", std::vector<std::int64_t>(solved.begin(), solved.end()));
    for (const ComponentGrid& grid : overset.grids) file.add_group(grid_group(grid));
    for_each_level(problem, solved, [&](const std::string& name, int grid, Level) {
      file.add_dataset(name, H5T_NATIVE_DOUBLE,
                       array_shape(overset.grids[grid].nodes, overset.dimension));
    });
  });
}

}  // namespace

void write_checkpoint(const Path& path, const Checkpoint& record, const Problem& problem,
                      const Stepper& stepper, const Communicator& world) {
  const PartialFile partial(path, world.rank() == 0);
  on_root(world, [&] { lay_out(partial.path(), record, problem, stepper.time()); });
  SharedFile file(partial.path(), SharedFile::Mode::write, Seam::open, problem, world);
  for_each_level(
      problem, krylov_grids(problem.plan), [&](const std::string& name, int grid, Level level) {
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
              read_snapshots(file),
              {}};
    if (world.rank() == 0 && file.has("/receivers"))
      record.traces = file.list<double>("/receivers");
  });
  return record;
}

void load_checkpoint(const Path& path, const Checkpoint& record, const Problem& problem,
                     Stepper& stepper, const Communicator& world) {
  // Another version may have chosen other solvers. Earlier solutions are only a first guess.
  std::vector<int> solved;
  world.together([&] {
    const std::vector<std::int64_t> then = Hdf5File(path).list<std::int64_t>("/krylov_grids");
    const std::vector<int> now = krylov_grids(problem.plan);
    std::set_intersection(now.begin(), now.end(), then.begin(), then.end(),
                          std::back_inserter(solved));
  });
  SharedFile file(path, SharedFile::Mode::read, Seam::open, problem, world);
  for_each_level(problem, solved, [&](const std::string& name, int grid, Level level) {
    file.read(name, grid, [&](const Slab& slab, const std::vector<double>& values) {
      stepper.write(level, slab.patch, slab.nodes, values.data());
    });
  });
  file.close();
  stepper.resume(record.step);
}

}  // namespace overwave
