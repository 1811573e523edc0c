#include <fmt/format.h>

#include <cmath>

#include "app/commands.hpp"
#include "app/report.hpp"
#include "overwave/error.hpp"
#include "overwave/stability.hpp"

namespace overwave::app {
namespace {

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
      "verdict", found.verdict == Verdict::stable ? "stable: no mode grows by 1e-6 in a step"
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
    text += report_line("mode",
                        fmt::format(R"(angular frequency {:.4g}, largest at ({:.3g}) in grid "{}")",
                                    *found.frequency, fmt::join(found.position, ", "), found.grid));
  }
  if (!found.remedy.empty()) text += report_line("remedy", found.remedy);
  return text + report_line("search", fmt::format("{} steps in {}", count_text(*summary.steps),
                                                  duration_text(seconds_in(summary, "stepping"))));
}

}  // namespace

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

}  // namespace overwave::app
