#include "overwave/convergence.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "io/pictures/pictures.hpp"
#include "io/result_pictures.hpp"
#include "library/job.hpp"
#include "library/spec_of.hpp"
#include "overwave/simulation.hpp"

namespace overwave {
namespace {

/// Every level's case is read before any is run, so that a mistake shows at once.
std::vector<Case> cases_of_levels(const Case& wave_case, std::vector<double> levels) {
  const CaseSpec& spec = spec_of(wave_case);
  if (!spec.exact) {
    throw InputError(spec.file, "a convergence study needs an exact solution",
                     "Add an [exact] table.");
  }
  if (!wave_case.parameter("j")) {
    throw InputError(spec.file, "a convergence study needs a parameter j",
                     "Add j = 2 to [parameters], and use it: spacing = \"0.1 / j\".");
  }
  const bool positive =
      std::all_of(levels.begin(), levels.end(), [](double j) { return std::isfinite(j) && j > 0; });
  if (positive) std::sort(levels.begin(), levels.end());
  if (!positive || levels.empty() ||
      std::adjacent_find(levels.begin(), levels.end()) != levels.end()) {
    throw InputError("--levels", "the levels must be positive and all different",
                     "For example: --levels 2,4,8.");
  }
  std::vector<Case> cases;
  for (const double j : levels) cases.push_back(wave_case.with({fmt::format("j={}", j)}));
  return cases;
}

LevelSummary level_summary(const Case& level_case, const Summary& run,
                           const std::vector<LevelSummary>& coarser) {
  LevelSummary level;
  level.j = *level_case.parameter("j");
  level.spacing = spec_of(level_case).domain.spacing.value_or(1 / level.j);
  level.points = run.points;
  level.steps = run.planned_steps;
  level.dt = run.dt;
  level.max_error = *run.max_error;
  level.seconds = seconds_in(run, "total");
  if (coarser.empty()) return level;

  // Against the spacing, which need not be proportional to 1 / j, unless j acts through `cells`.
  const LevelSummary& before = coarser.back();
  if (level.spacing >= before.spacing && level.points > before.points)
    level.spacing = before.spacing * before.j / level.j;
  const double rate =
      std::log(before.max_error / level.max_error) / std::log(before.spacing / level.spacing);
  if (std::isfinite(rate)) level.rate = rate;
  return level;
}

std::string table_of(const std::vector<LevelSummary>& levels) {
  std::string text = "j,spacing,points,steps,dt,max_error,rate,seconds\n";
  for (const LevelSummary& level : levels) {
    text += fmt::format("{},{},{},{},{},{},{},{:.3f}\n", level.j, level.spacing, level.points,
                        level.steps, level.dt, level.max_error,
                        level.rate ? fmt::format("{}", *level.rate) : "", level.seconds);
  }
  return text;
}

void draw_levels(const Summary& summary, const std::string& title, const Path& path) {
  std::vector<double> spacings;
  std::vector<double> errors;
  for (const LevelSummary& level : summary.levels) {
    spacings.push_back(level.spacing);
    errors.push_back(level.max_error);
  }
  draw_convergence(spacings, errors, summary.order, title, path.string());
}

/// Sets up a level. `study` then describes it, and still holds the levels before it.
Simulation start_level(const Case& level_case, const RunOptions& options, Summary& study) {
  Simulation simulation(level_case, options.communicator);
  Summary start = simulation.summary();
  if (!study.levels.empty() && start.points == study.points && start.dt == study.dt) {
    throw InputError(spec_of(level_case).file,
                     fmt::format("j = {} and j = {} give the same grid and step",
                                 study.levels.back().j, *level_case.parameter("j")),
                     "Make the grid depend on j: spacing = \"0.1 / j\".");
  }
  start.levels = study.levels;
  start.max_abs = start.max_error = start.energy_final = std::nullopt;
  study = start;
  if (options.on_start) options.on_start(study);
  return simulation;
}

void finish_level(const Case& level_case, Simulation simulation, const RunOptions& options,
                  Summary& study) {
  while (!simulation.finished()) {
    simulation.step();
    if (options.on_progress) {
      options.on_progress({simulation.steps_taken(), study.planned_steps, simulation.time()});
    }
  }
  Summary end = simulation.summary();
  end.levels = study.levels;
  end.levels.push_back(level_summary(level_case, end, study.levels));
  study = end;
}

}  // namespace

Summary converge(const Case& wave_case, std::vector<double> levels, const RunOptions& options) {
  require_files(options, "converge");
  const std::vector<Case> cases = cases_of_levels(wave_case, std::move(levels));
  const Job job("converge", {"convergence.csv", "convergence.png"}, wave_case, options);
  Summary study;
  Simulation first = start_level(cases.front(), options, study);
  job.begin(study);

  const auto finish_and_record = [&](const Case& level_case, Simulation simulation) {
    finish_level(level_case, std::move(simulation), options, study);
    on_root(job.world(),
            [&] { replace_file(job.folder() / "convergence.csv", table_of(study.levels)); });
  };
  const auto run_levels = [&] {
    finish_and_record(cases.front(), std::move(first));
    for (auto level_case = cases.begin() + 1; level_case != cases.end(); ++level_case) {
      finish_and_record(*level_case, start_level(*level_case, options, study));
    }
    const CaseSpec& spec = spec_of(wave_case);
    if (spec.output.pictures) {
      on_root(job.world(),
              [&] { draw_levels(study, picture_title(spec), job.folder() / "convergence.png"); });
    }
    return study;
  };
  return job.complete(run_levels, [&] { return study; });
}

}  // namespace overwave
