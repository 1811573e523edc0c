#include "io/checkpoint.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

#include "io/files/checksum.hpp"
#include "io/grid_file.hpp"
#include "io/shared_file.hpp"

namespace overwave {
namespace {

/// Calls visit(dataset, grid, field) for each field of the state, on each grid that has it.
template <class Visit>
void for_each_dataset(const Discretisation& discrete, const Stepper& stepper, const Visit& visit) {
  for (const StateField& field : stepper.fields()) {
    for (const int grid : field.grids)
      visit(grid_group(discrete.overset.grids[grid]) + "/" + field.name, grid, field);
  }
}

/// The values that belong to no node, by the name of their dataset. Collective.
using ExtraLists = std::map<std::string, std::vector<double>>;
ExtraLists gather_extras(const Stepper& stepper, const Communicator& world) {
  ExtraLists lists;
  for (const StateField& field : stepper.fields()) {
    if (field.extra_count == 0) continue;
    std::vector<double> values(field.extra_places.size());
    field.read_extras(values.data());
    std::vector<double>& all = lists["/extra_" + field.name] =
        std::vector<double>(field.extra_count);
    for (std::size_t n = 0; n < values.size(); ++n) all[field.extra_places[n]] = values[n];
    world.sum(all.data(), static_cast<int>(all.size()));
  }
  return lists;
}

void load_extras(const Hdf5File& file, const Stepper& stepper) {
  for (const StateField& field : stepper.fields()) {
    if (field.extra_count == 0) continue;
    const std::vector<double> all = file.list<double>("/extra_" + field.name);
    std::vector<double> values;
    for (const std::size_t place : field.extra_places) values.push_back(all.at(place));
    field.write_extras(values.data());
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
  if (saved.checksum) file.set_attribute("/", "solution_checksum", std::int64_t{*saved.checksum});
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
  if (file.has_attribute("solution_checksum")) {
    saved.checksum = file.attribute<std::int64_t>("solution_checksum");
  }
  return saved;
}

void write_traces(const Hdf5File& file, const Checkpoint& record) {
  if (!record.traces.empty()) file.add_list("/receivers", record.traces);
  if (record.logged.count == 0) return;
  file.set_attribute("/", "logged_samples", record.logged.count);
  file.set_attribute("/", "logged_checksum", std::int64_t{record.logged.checksum});
}

std::vector<double> read_traces(const Hdf5File& file, const Path& log) {
  if (file.has("/receivers")) return file.list<double>("/receivers");
  if (!file.has_attribute("logged_samples")) return {};
  return read_trace_log(
      log, {file.attribute<std::int64_t>("logged_samples"),
            static_cast<std::uint32_t>(file.attribute<std::int64_t>("logged_checksum"))});
}

void lay_out(const Path& path, const Checkpoint& record, const CaseSpec& spec,
             const Discretisation& discrete, const Stepper& stepper, const ExtraLists& extras) {
  const OversetGrid& overset = discrete.overset;
  const std::string case_keys = to_text(record.case_keys);
  const std::string grids = to_text(record.grids);
  const SavedSnapshots& saved = record.snapshots;
  const std::vector<int> solved = krylov_grids(discrete.plan);
  std::uint64_t numbers = 4 * record.history.size() + saved.times.size() +
                          2 * saved.file.bulk.size() + solved.size() + record.traces.size();
  for (const auto& [name, values] : extras) numbers += values.size();
  std::size_t datasets = extras.size();
  for_each_dataset(discrete, stepper, [&](const std::string&, int grid, const StateField& field) {
    ++datasets;
    numbers += field.within(overset.grids[grid].nodes).size();
  });
  const std::uint64_t text = spec.resolved.size() + case_keys.size() + grids.size();
  const std::uint64_t bytes =
      8 * numbers + 2 * text + saved.file.metadata.size() + metadata_bytes(datasets + 10);
  Hdf5File::create(path, checksum_header_bytes);
  Hdf5File::edit(path, bytes, [&](const Hdf5File& file) {
    label_file(file, spec);
    file.set_attribute("/", "step", record.step);
    file.set_attribute("/", "dt", record.dt);
    file.set_attribute("/", "time", stepper.time());
    file.set_attribute("/", "explained_energy", stepper.explained_energy());
    file.set_attribute("/", "grid_rules", static_cast<std::int64_t>(discrete.problem.domain.rules));
    file.set_attribute("/", "case_keys", case_keys);
    file.set_attribute("/", "grid_keys", grids);
    write_history(file, record.history);
    write_snapshots(file, saved);
    write_traces(file, record);
    for (const auto& [name, values] : extras) file.add_list(name, values);
    file.add_group("/grids");
    file.add_list("/krylov_grids", std::vector<std::int64_t>(solved.begin(), solved.end()));
    for (const ComponentGrid& grid : overset.grids) file.add_group(grid_group(grid));
    for_each_dataset(
        discrete, stepper, [&](const std::string& name, int grid, const StateField& field) {
          file.add_dataset(name, H5T_NATIVE_DOUBLE,
                           array_shape(field.within(overset.grids[grid].nodes), overset.dimension));
        });
  });
}

}  // namespace

void write_checkpoint(const Path& path, const Checkpoint& record, const CaseSpec& spec,
                      const Discretisation& discrete, const Stepper& stepper,
                      const Communicator& world) {
  const PartialFile partial(path, world.rank() == 0);
  const ExtraLists extras = gather_extras(stepper, world);
  on_root(world, [&] { lay_out(partial.path(), record, spec, discrete, stepper, extras); });
  SharedFile file(partial.path(), SharedFile::Mode::write, Seam::open, discrete, world);
  for_each_dataset(
      discrete, stepper, [&](const std::string& name, int grid, const StateField& field) {
        file.write(
            name, grid, [&](const Slab& slab) { return field_values(discrete, field, slab); },
            field.part);
      });
  file.close();
  write_checksum_header(partial.path(), world);
  on_root(world, [&] {
    partial.commit();
    DiskFile(std::filesystem::absolute(path).parent_path(), DiskFile::Mode::read).sync();
  });
}

Checkpoint read_checkpoint(const Path& path, const Communicator& world) {
  if (!matches_checksum_header(path, world)) {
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
              {},
              {}};
    record.grid_rules = file.has_attribute("grid_rules")
                            ? static_cast<GridRules>(file.attribute<std::int64_t>("grid_rules"))
                        : file.has_attribute("denoised_outlines") ? GridRules::keep_sizes
                                                                  : GridRules::keep_noise;
    if (world.rank() == 0) record.traces = read_traces(file, path.parent_path() / trace_log_name);
  });
  return record;
}

void load_checkpoint(const Path& path, const Checkpoint& record, const Discretisation& discrete,
                     Stepper& stepper, const Communicator& world) {
  std::vector<std::int64_t> guessed;
  world.together([&] { guessed = Hdf5File(path).list<std::int64_t>("/krylov_grids"); });
  SharedFile file(path, SharedFile::Mode::read, Seam::open, discrete, world);
  for_each_dataset(
      discrete, stepper, [&](const std::string& name, int grid, const StateField& field) {
        // Another version may have chosen other solvers, and then has no guess for this grid.
        if (field.is_guess && !std::binary_search(guessed.begin(), guessed.end(), grid)) return;
        file.read(
            name, grid,
            [&](const Slab& slab, const std::vector<double>& values) {
              field.write(slab.patch, slab.nodes, values.data());
            },
            field.part);
      });
  file.close();
  world.together([&] { load_extras(Hdf5File(path), stepper); });
  stepper.resume(record.step);
  world.together([&] {
    const Hdf5File stored(path);
    // The first release did not keep it.
    if (stored.has_attribute("explained_energy"))
      stepper.set_explained_energy(stored.attribute<double>("explained_energy"));
  });
}

}  // namespace overwave
