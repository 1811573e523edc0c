// The subcommands. Each returns its exit status, or throws.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "app/console.hpp"
#include "overwave/bench.hpp"
#include "overwave/plot.hpp"
#include "overwave/runtime.hpp"

namespace overwave::app {

enum class Command {
  print_text,
  run,
  grid,
  converge,
  stability,
  helmholtz,
  modes,
  plot,
  bench,
  info
};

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
  int mode_count = 10;
  double near = 0;
  PlotOptions plot;
  BenchOptions bench;
  std::vector<std::string> compared;  ///< two files, or none
};

/// Throws InputError.
Arguments parse_arguments(int count, const char* const* words);

inline constexpr int exit_done = 0;
inline constexpr int exit_failed = 1;
inline constexpr int exit_bad_input = 2;
inline constexpr int exit_stopped = 3;

int run_command(const Arguments& arguments, Console& console);
int grid_command(const Arguments& arguments, Console& console);
int converge_command(const Arguments& arguments, Console& console);
int stability_command(const Arguments& arguments, Console& console);
int plot_command(const Arguments& arguments, Console& console);
int helmholtz_command(const Arguments& arguments, Console& console);
int modes_command(const Arguments& arguments, Console& console);
int bench_command(const Arguments& arguments, Console& console);
int info_command(const Runtime& runtime, Console& console);

/// The options that the commands share. They print the plan and the progress.
RunOptions run_options(const Arguments& arguments, Console& console);

/// From now on SIGTERM, SIGINT and SIGUSR1 only ask for a stop. Another SIGINT, two seconds or
/// more after the first, ends the process.
void catch_stop_signals();

bool stop_signal_caught();

}  // namespace overwave::app
