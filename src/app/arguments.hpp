#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "overwave/bench.hpp"
#include "overwave/plot.hpp"

namespace overwave::app {

enum class Command { print_text, run, grid, converge, stability, helmholtz, plot, bench, info };

struct Arguments {
  Command command = Command::print_text;
  std::string text;  ///< the help or the version
  std::string case_file;
  std::vector<std::string> overrides;
  std::string folder;
  bool quiet = false;
  bool restart = false;
  bool overwrite = false;
  std::vector<double> levels{2, 4, 8};
  std::string study;
  std::optional<std::int64_t> steps;
  PlotOptions plot;
  BenchOptions bench;
  std::vector<std::string> compared;  ///< two files, or none
};

/// Throws InputError.
Arguments parse_arguments(int count, const char* const* words);

}  // namespace overwave::app
