#include <fmt/core.h>

#include <chrono>

#include "app/commands.hpp"
#include "app/report.hpp"
#include "app/signals.hpp"
#include "overwave/helmholtz.hpp"

namespace overwave::app {
namespace {

std::string iteration_report(const Summary& summary) {
  const HelmholtzSummary& found = *summary.helmholtz;
  std::string text =
      report_line("WaveHoltz", fmt::format("{} iterations to a residual of {:.2g}; {} steps in all",
                                           found.iterations, *found.iteration_residual,
                                           count_text(*summary.steps)));
  if (!found.residual) return text;
  return text + report_line("residual", fmt::format("{:.2g} in the discrete Helmholtz equation",
                                                    *found.residual));
}

}  // namespace

int helmholtz_command(const Arguments& arguments, Console& console) {
  using Clock = std::chrono::steady_clock;
  const Case wave_case = Case::from_file(arguments.case_file, arguments.overrides);
  RunOptions options = run_options(arguments, console);
  options.stop_requested = stop_signal_caught;
  Clock::time_point shown = Clock::now();
  bool any_shown = false;
  const Summary summary = helmholtz(wave_case, options, [&](int iterations, double residual) {
    if (iterations % 10 != 0 && Clock::now() - shown < std::chrono::seconds(5)) return;
    console.print(fmt::format("  iteration {:<4}  residual {:.2e}\n", iterations, residual));
    shown = Clock::now();
    any_shown = true;
  });
  console.print((any_shown ? "\n" : "") + iteration_report(summary) +
                result_report(summary, output_folder(wave_case, options)));
  if (summary.status == Status::done) return exit_done;

  console.alert(
      fmt::format("stopped after {} iterations: {}\n"
                  "  A checkpoint is written. To continue, give the same command with --restart.\n",
                  summary.helmholtz->iterations, summary.message));
  return exit_stopped;
}

}  // namespace overwave::app
