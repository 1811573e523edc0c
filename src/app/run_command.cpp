#include <fmt/core.h>

#include "app/commands.hpp"
#include "app/report.hpp"
#include "app/signals.hpp"

namespace overwave::app {

int run_command(const Arguments& arguments, Console& console) {
  const Case wave_case = Case::from_file(arguments.case_file, arguments.overrides);
  RunOptions options = run_options(arguments, console);
  options.stop_requested = stop_signal_caught;
  const Summary summary = run(wave_case, options);
  console.end_progress();
  console.print(result_report(summary, output_folder(wave_case, options)));
  if (summary.status == Status::done) return exit_done;

  console.alert(
      fmt::format("stopped at step {} of {}, t = {:.6g}: {}\n"
                  "  A checkpoint is written. To continue, give the same command with --restart.\n",
                  *summary.steps, summary.planned_steps, *summary.time, summary.message));
  return exit_stopped;
}

}  // namespace overwave::app
