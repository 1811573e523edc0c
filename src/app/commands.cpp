// The commands that only call the library and print its report.
#include "app/commands.hpp"

#include <fmt/core.h>
#include <fmt/format.h>
#include <fmt/ranges.h>

namespace overwave::app {

RunOptions run_options(const Arguments& arguments, Console& console) {
  RunOptions options;
  options.folder = arguments.folder;
  options.restart = arguments.restart;
  options.overwrite = arguments.overwrite;
  options.on_start = [&console](const Summary& summary) {
    console.print(heading(summary) + plan_report(summary));
    console.warn(summary.warnings);
    console.start_progress(true);
  };
  options.on_progress = [&console](const Progress& progress) { console.show(progress); };
  options.on_warning = [&console](const std::string& warning) { console.warn({warning}); };
  return options;
}

int run_command(const Arguments& arguments, Console& console) {
  const Case wave_case = Case::from_file(arguments.case_file, arguments.overrides);
  RunOptions options = run_options(arguments, console);
  options.stop_requested = stop_signal_caught;
  const Summary summary = run(wave_case, options);
  console.end_progress();
  console.warn(summary.warnings);
  console.print(result_report(summary, output_folder(wave_case, options)));
  if (summary.status == Status::done) return exit_done;

  console.alert(
      fmt::format("stopped at step {} of {}, t = {:.6g}: {}\n"
                  "  A checkpoint is written. To continue, give the same command with --restart.\n",
                  *summary.steps, summary.planned_steps, *summary.time, summary.message));
  return exit_stopped;
}

int grid_command(const Arguments& arguments, Console& console) {
  const Case wave_case = Case::from_file(arguments.case_file, arguments.overrides);
  const RunOptions options = run_options(arguments, console);
  const Summary summary = write_grid(wave_case, options);
  console.print(result_report(summary, output_folder(wave_case, options)));
  return exit_done;
}

int plot_command(const Arguments& arguments, Console& console) {
  const PlotReport report = plot(arguments.plot);
  console.warn(report.warnings);
  console.print(fmt::format("wrote {} in {}\n", fmt::join(report.files, ", "), report.folder));
  return exit_done;
}

int bench_command(const Arguments& arguments, Console& console) {
  if (!arguments.compared.empty()) {
    console.print(compare_benchmarks(arguments.compared[0], arguments.compared[1]));
    return exit_done;
  }
  BenchOptions options = arguments.bench;
  options.on_line = [&console](const std::string& line) { console.print(line); };
  bench(options, run_options(arguments, console));
  return exit_done;
}

int info_command(const Runtime& runtime, Console& console) {
  const BuildInfo info = build_info();
  std::string text = "overwave " + version() + "\n";
  text += report_line("back end", info.backend);
  text += report_line("threads", std::to_string(info.threads));
  text += report_line("ranks", std::to_string(runtime.ranks()));
  for (const auto& [library, release] : info.libraries) text += report_line(library, release);
  console.print(text);
  return exit_done;
}

}  // namespace overwave::app
