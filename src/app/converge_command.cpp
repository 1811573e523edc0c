#include <fmt/core.h>

#include "app/commands.hpp"
#include "app/report.hpp"
#include "overwave/convergence.hpp"

namespace overwave::app {
namespace {

std::string level_table(const std::vector<LevelSummary>& levels) {
  constexpr const char* row = "  {:>5}  {:>9}  {:>12}  {:>8}  {:>9}  {:>5}  {:>11}\n";
  std::string text =
      fmt::format(row, "j", "spacing", "points", "steps", "max error", "rate", "time");
  for (const LevelSummary& level : levels) {
    text += fmt::format(
        row, level.j, fmt::format("{:.4g}", level.spacing), count_text(level.points),
        count_text(level.steps), fmt::format("{:.3e}", level.max_error),
        level.rate ? fmt::format("{:.2f}", *level.rate) : "", duration_text(level.seconds));
  }
  return text;
}

}  // namespace

int converge_command(const Arguments& arguments, Console& console) {
  const Case wave_case = Case::from_file(arguments.case_file, arguments.overrides);
  RunOptions options = run_options(arguments, console);
  options.on_start = [&](const Summary& study) {
    if (study.levels.empty()) console.print(heading(study));
    console.print(fmt::format("  level {} of {}: {} points, {} steps\n", study.levels.size() + 1,
                              arguments.levels.size(), count_text(study.points),
                              count_text(study.planned_steps)));
    console.warn(study.warnings);
    console.start_progress(false);
  };
  const Summary study = converge(wave_case, arguments.levels, options);
  console.print("\n" + level_table(study.levels) + "\n" +
                report_line("results", output_folder(wave_case, options)));
  return exit_done;
}

}  // namespace overwave::app
