// What summary.json holds, as plain values. They are the same on every rank.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace overwave {

enum class Status {
  running,
  done,
  stopped,  ///< early and on purpose, with a checkpoint
  failed
};

struct GridSummary {
  std::string name;
  std::string family;  ///< the name of its [[grid]] table, which copies share
  bool implicit = false;
  std::vector<int> cells;                                ///< by axis, without the added lines
  std::vector<std::pair<std::string, int>> lines_added;  ///< by overlapping side
  std::int64_t active_points = 0;
  double cfl = 0;
  bool self_adjoint = false;  ///< its operator; otherwise the paper's
};

/// One copy of a [[body]], as it is placed.
struct BodySummary {
  std::string name;
  double volume = 0, area = 0;  ///< in 2D, the area and the length
  std::int64_t facets = 0;
};

struct SolverSummary {
  std::string method;
  std::string preconditioner;
  double mean_iterations = 0;
};

/// One run of a convergence study.
struct LevelSummary {
  double j = 0;
  double spacing = 0;
  std::int64_t points = 0;
  std::int64_t steps = 0;
  double dt = 0;
  double max_error = 0;
  std::optional<double> rate;  ///< from the level before
  double seconds = 0;
};

enum class Verdict {
  stable,    ///< no mode grows by 1e-6 in a step
  unstable,  ///< one does
  undecided  ///< none was found, but the search did not converge
};

/// The fastest growth under a case's time step.
struct StabilitySummary {
  Verdict verdict = Verdict::undecided;
  bool converged = false;
  double amplification = 1;         ///< the largest factor of a step that was found
  double amplification_bound = 1;   ///< larger ones are ruled out
  double growth_rate = 0;           ///< per unit time
  std::optional<double> frequency;  ///< angular; unset if no single mode was found
  std::string grid;                 ///< where the mode is largest
  std::vector<double> position;
  std::string remedy;      ///< empty unless unstable
  bool symmetric = false;  ///< the step is, so a bound on its real eigenvalues settles the verdict
};

/// A time-harmonic solve. Residuals are 2-norms, relative to those of u = 0.
struct HelmholtzSummary {
  double omega = 0;
  int periods = 0;                           ///< of each iteration
  int iterations = 0;                        ///< of GMRES
  std::optional<double> iteration_residual;  ///< of WaveHoltz, which the tolerance bounds
  std::optional<double> residual;            ///< of the discrete Helmholtz equation
  std::optional<double>
      resonance_gap;  ///< relative, to the nearest natural frequency that was seen
};

struct ModeSummary {
  double omega = 0;
  double residual = 0;  ///< in the discrete eigenvalue problem, relative to the eigenvalue
};

struct Summary {
  Status status = Status::running;
  std::string message;  ///< why it stopped or failed
  std::string case_name;
  std::string title;

  std::string backend;
  int ranks = 1;
  int threads = 1;

  int dimension = 0;
  int order = 0;
  std::int64_t points = 0;           ///< all nodes, used or not
  std::int64_t active_points = 0;    ///< discretisation points
  std::int64_t implicit_points = 0;  ///< those of them on implicit grids
  std::int64_t interpolation_points = 0;
  std::vector<GridSummary> grids;

  double dt = 0;
  double explicit_dt = 0;  ///< the step of an all-explicit run
  std::int64_t planned_steps = 0;

  // Unset where nothing was stepped, or where a failure left no value.
  std::optional<std::int64_t> steps;  ///< from t = 0
  std::optional<std::int64_t> restart_step;
  std::optional<double> time, max_abs, max_error, energy_initial, energy_final;
  std::optional<SolverSummary> solver;

  std::vector<std::pair<std::string, double>> seconds;  ///< by phase, of the slowest rank
  std::int64_t peak_memory_bytes = 0;                   ///< of the largest rank
  std::vector<std::string> notes, warnings;

  std::vector<LevelSummary> levels;  ///< of a convergence study; the rest is of its last level
  std::optional<StabilitySummary> stability;
  std::optional<HelmholtzSummary> helmholtz;
  std::vector<BodySummary> bodies;
  std::vector<ModeSummary> modes;  ///< rising
};

/// The time that a phase took, or zero if there was no such phase.
inline double seconds_in(const Summary& summary, const std::string& phase) {
  for (const auto& [name, seconds] : summary.seconds) {
    if (name == phase) return seconds;
  }
  return 0;
}

}  // namespace overwave
