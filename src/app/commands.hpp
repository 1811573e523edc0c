// The subcommands. Each returns its exit status, or throws.
#pragma once

#include "app/arguments.hpp"
#include "app/console.hpp"
#include "overwave/runtime.hpp"

namespace overwave::app {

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
int bench_command(const Arguments& arguments, Console& console);
int info_command(const Runtime& runtime, Console& console);

/// The options that the commands share. They print the plan and the progress.
RunOptions run_options(const Arguments& arguments, Console& console);

}  // namespace overwave::app
