// The commands that drive a study, and print its findings.
#include <fmt/core.h>
#include <fmt/format.h>

#include <chrono>
#include <cmath>

#include "app/commands.hpp"
#include "overwave/convergence.hpp"
#include "overwave/error.hpp"
#include "overwave/helmholtz.hpp"
#include "overwave/modes.hpp"
#include "overwave/stability.hpp"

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

/// "1 + 2.5e-07".
std::string factor_text(double factor) {
  if (factor == 1 || std::abs(factor - 1) > 0.1) return fmt::format("{:.4g}", factor);
  return fmt::format("1 {} {:.2e}", factor < 1 ? '-' : '+', std::abs(factor - 1));
}

std::string growth_in_run(double factor, const Summary& summary) {
  const double growth = std::pow(factor, summary.planned_steps);
  return fmt::format("{} in the run's {} steps",
                     growth < 1e100 ? fmt::format("{:.3g} times", growth) : "over 1e100 times",
                     count_text(summary.planned_steps));
}

std::string verdict_report(const Summary& summary) {
  const StabilitySummary& found = *summary.stability;
  std::string text = report_line(
      "verdict",
      found.symmetric
          ? "stable: the step is symmetric, and a Lanczos bound proves that no mode grows"
      : found.verdict == Verdict::stable ? "stable: no mode grows by 1e-6 in a step"
      : found.verdict == Verdict::unstable
          ? "unstable: a mode grows " + growth_in_run(found.amplification, summary)
          : "no growth found, but the search did not converge");
  text += report_line("factor", fmt::format("{} a step, a growth rate of {:.3g} per unit time",
                                            factor_text(found.amplification), found.growth_rate));
  if (!found.converged) {
    text += report_line("at most", fmt::format("{} a step, or {}; more --steps narrow this",
                                               factor_text(found.amplification_bound),
                                               growth_in_run(found.amplification_bound, summary)));
  }
  if (found.frequency) {
    text += report_line(
        "mode", fmt::format(R"(angular frequency {:.4g}, largest at ({:.10g}) in grid "{}")",
                            *found.frequency, fmt::join(found.position, ", "), found.grid));
  }
  if (!found.remedy.empty()) text += report_line("remedy", found.remedy);
  return text + report_line("search", fmt::format("{} steps in {}", count_text(*summary.steps),
                                                  duration_text(seconds_in(summary, "stepping"))));
}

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

int stability_command(const Arguments& arguments, Console& console) {
  RunOptions options = run_options(arguments, console);
  if (!arguments.study.empty()) {
    console.print(stability_study(arguments.study, options));
    return exit_done;
  }
  if (arguments.case_file.empty()) {
    throw InputError("", "a CASE or --study is needed", "See: overwave stability --help");
  }
  const Case wave_case = Case::from_file(arguments.case_file, arguments.overrides);
  options.on_start = [&, print_plan = options.on_start](const Summary& summary) {
    print_plan(summary);
    console.start_progress(false);
  };
  const Summary summary = stability(wave_case, options, arguments.steps);
  console.end_progress();
  console.print(verdict_report(summary) +
                report_line("results", output_folder(wave_case, options)));
  return exit_done;
}

int modes_command(const Arguments& arguments, Console& console) {
  std::vector<std::string> overrides = arguments.overrides;
  overrides.emplace_back(any_end);
  const Case wave_case = Case::from_file(arguments.case_file, overrides);
  RunOptions options = run_options(arguments, console);
  options.on_start = [&](const Summary& plan) {
    console.print(heading(plan) + report_line("points", count_text(plan.active_points)));
    console.warn(plan.warnings);
  };
  options.on_progress = {};
  const Summary summary = modes(wave_case, arguments.mode_count, arguments.near, options);
  constexpr const char* row = "  {:>5}  {:>14}  {:>14}  {:>9}\n";
  std::string text = "\n" + fmt::format(row, "mode", "omega", "frequency", "residual");
  for (std::size_t n = 0; n < summary.modes.size(); ++n) {
    const auto& [omega, residual] = summary.modes[n];
    text += fmt::format(row, n, fmt::format("{:.9g}", omega),
                        fmt::format("{:.9g}", omega / (2 * M_PI)), fmt::format("{:.1e}", residual));
  }
  console.print(text + "\n" +
                report_line("search", fmt::format("{} steps in {}", count_text(*summary.steps),
                                                  duration_text(seconds_in(summary, "stepping")))) +
                report_line("results", output_folder(wave_case, options)));
  console.warn(summary.warnings);
  return exit_done;
}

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
