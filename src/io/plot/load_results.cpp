#include <fmt/format.h>

#include <algorithm>

#include "io/files/disk_file.hpp"
#include "io/plot/stored_result.hpp"
#include "overwave/error.hpp"
#include "overwave/results.hpp"

namespace overwave {
namespace {

std::string whole_text(const Path& path) {
  const DiskFile file(path, DiskFile::Mode::read);
  return file.read(0, file.size());
}

std::vector<double> whole_dataset(const StoredResult& file, int grid, const std::string& name) {
  std::vector<double> all;
  file.read(grid, name, [&](const IndexBox&, const std::vector<double>& values) {
    all.insert(all.end(), values.begin(), values.end());
  });
  return all;
}

ResultGrid stored_grid(const StoredResult& file, int number) {
  const auto& [name, nodes] = file.grids()[number];
  ResultGrid grid{name, file.dimension(), nodes.hi, {}, {}, {}, {}, {}};
  for (const double role : whole_dataset(file, number, "mask"))
    grid.mask.push_back(role == 1 ? 1 : role == 2 ? 2 : 0);
  if (!file.has(number, "x")) {
    grid.origin = file.vector(number, "origin");
    grid.spacing = file.vector(number, "spacing");
    return grid;
  }
  grid.points.resize(3 * grid.mask.size());
  for (int axis = 0; axis < grid.dimension; ++axis) {
    const std::vector<double> x = whole_dataset(file, number, std::string(1, "xyz"[axis]));
    for (std::size_t n = 0; n < x.size(); ++n) grid.points[3 * n + axis] = x[n];
  }
  return grid;
}

void load_fields(const StoredResult& file, std::optional<int> snapshot, Results& results) {
  const auto grids = static_cast<int>(file.grids().size()),
             count = static_cast<int>(file.times().size());
  if (results.grids.empty()) {
    for (int number = 0; number < grids; ++number)
      results.grids.push_back(stored_grid(file, number));
  }
  const auto load = [&](const std::string& name, const std::string& dataset) {
    if (!file.has(dataset)) return false;
    for (int number = 0; number < grids; ++number) {
      std::vector<double> values = whole_dataset(file, number, dataset);
      if (results.grids.size() != file.grids().size() ||
          values.size() != results.grids[number].mask.size())
        file.fail("its grids are not those of the other files in the folder");
      results.grids[number].fields[name] = std::move(values);
    }
    return true;
  };
  if (snapshot && (*snapshot < 0 || *snapshot >= count))
    throw InputError(file.path(), fmt::format("there is no snapshot {}", *snapshot),
                     fmt::format("It holds {}, counted from 0.", count));
  if (count > 0) load("u", fmt::format("u/{}", snapshot.value_or(count - 1)));
  for (const char* name : {"u_real", "u_imag", "peak", "rms"}) load(name, name);
  for (const char* series : {"mode", "u_real", "u_imag"}) {
    for (int n = 0; load(fmt::format("{}_{}", series, n), fmt::format("{}_{}", series, n));) ++n;
  }
}

void load_traces(const Path& path, Results& results) {
  StoredTable table = read_stored_table(path, std::size_t{1} << 30);
  if (table.names.size() < 2) return;
  results.receivers.assign(table.names.begin() + 1, table.names.end());
  results.times = std::move(table.columns[0]);
  for (std::size_t row = 0; row < results.times.size(); ++row) {
    for (std::size_t n = 1; n < table.columns.size(); ++n)
      results.traces.push_back(table.columns[n][row]);
  }
}

}  // namespace

Results load_results(const std::string& folder, std::optional<int> snapshot) {
  const Path place = folder;
  if (!is_taken(place / "summary.json"))
    throw InputError(folder, "there is no summary.json in it", "Give the folder that a run wrote.");
  Results results;
  results.summary = whole_text(place / "summary.json");
  if (is_taken(place / "receivers.csv")) load_traces(place / "receivers.csv", results);
  for (const char* name : {"spectra.csv", "far_field.csv", "target_strength.csv", "amplitudes.csv",
                           "orders.csv", "eigenvalues.csv"}) {
    if (is_taken(place / name)) results.tables[name] = whole_text(place / name);
  }
  for (const char* name : {"solution.h5", "spectra.h5", "modes.h5"}) {
    if (is_taken(place / name))
      load_fields(StoredResult(place / name), std::exchange(snapshot, {}), results);
  }
  return results;
}

}  // namespace overwave
