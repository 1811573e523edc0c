#pragma once

// What a job finds, as plain values. They are the same on every rank.

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace overwave {

/// One grid, as solution.h5 holds it. Its arrays have the first axis fastest.
struct ResultGrid {
  std::string name;
  int dimension = 0;
  std::array<int, 3> extent{1, 1, 1};  ///< in nodes
  std::vector<std::uint8_t> mask;      ///< 0 at unused nodes
  std::array<double, 3> origin{}, spacing{};
  std::vector<double> points;  ///< three coordinates a node; empty if `origin` and `spacing` serve
  std::map<std::string, std::vector<double>> fields;  ///< "u" is the last one
};

struct Results {
  std::string summary;  ///< the text of summary.json
  std::vector<std::string> receivers;
  std::vector<double> times, traces;          ///< the traces lie time after time
  std::map<std::string, std::string> tables;  ///< the other CSV files, by name
  std::vector<ResultGrid> grids;              ///< lowest priority first
};

/// From the folder that a job wrote. "u" is the given snapshot, by default the last. It needs no
/// Runtime, and throws InputError.
Results load_results(const std::string& folder, std::optional<int> snapshot = {});

/// One of the fields at each point, to fourth order, from the grid that holds the point best. It is
/// NaN where no grid has a used node round the point. Throws InputError if there is no such field.
std::vector<double> sample_field(const std::vector<ResultGrid>& grids, const std::string& field,
                                 const std::vector<std::array<double, 3>>& points);

}  // namespace overwave
