#include "time/matrix_free/choice.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "discrete/self_adjoint/choice.hpp"
#include "discrete/stiffness.hpp"
#include "physics/time_harmonic.hpp"
#include "time/matrix_free/polynomial.hpp"

namespace overwave {
namespace {

/// Forgives rounding in a step that was itself taken from a limit.
constexpr double leeway = 1 + 1e-9;

/// Line solves need the self-adjoint operator, whose rows at a wall have several times the error of
/// the paper's. Wall cells that are thin enough to give this CFL number make up for that.
constexpr double least_line_cfl = 3;

}  // namespace

MatrixFree MatrixFreeChoice::asked() const {
  const SolverMethod method = discrete_.problem.solver.method;
  return method == SolverMethod::lines        ? MatrixFree::lines
         : method == SolverMethod::polynomial ? MatrixFree::polynomial
                                              : MatrixFree::none;
}

std::string MatrixFreeChoice::obstacle(const std::vector<int>& grids) const {
  if (harmonic_settings(discrete_.problem) != nullptr) return "overwave helmholtz cannot use it";
  if (discrete_.problem.scheme.tunes_paper_step())
    return "it has no alpha2, alpha4 or monolithic upwinding";
  for (const int number : grids) {
    const DiscreteGrid& grid = discrete_.grids[number];
    const auto absorbs = [](const std::optional<Boundary>& wall) {
      return wall && wall->admittance;
    };
    if (grid.dense || grid.survey.loss > 0 ||
        std::any_of(grid.boundaries.begin(), grid.boundaries.end(), absorbs))
      return fmt::format(R"(grid "{}" has a varying density, a loss or an impedance wall)",
                         grid.name);

    // The ghosts of such a wall give the paper's operator complex eigenvalues, and are not damped.
    if (!grid.self_adjoint() && !stiff_wall_nodes(grid, discrete_.overset.masks[number]).empty()) {
      return fmt::format(
          R"(grid "{}" has a Robin wall with a h / b over 1, and the paper's operator)", grid.name);
    }
    if (can_be_matrix_free(grid)) continue;
    return fmt::format(R"(grid "{}" is implicit, and only curved grids in 2D and 3D can take it. )"
                       "They must be orthogonal or self-adjoint, and have no absorbing side",
                       grid.name);
  }
  return "";
}

const LineLimit& MatrixFreeChoice::line_limit(int grid) const {
  const auto [known, fresh] = line_limits_.try_emplace(grid);
  const DiscreteGrid& own = discrete_.grids[grid];
  const GridMask& mask = discrete_.overset.masks[grid];
  if (fresh && (own.self_adjoint() || can_turn_self_adjoint(discrete_.problem, own, mask)))
    known->second = overwave::line_limit(own, mask);
  return known->second;
}

double MatrixFreeChoice::largest_rate(const std::vector<int>& grids) const {
  double rate = 0;
  for (const int grid : grids) rate = std::max(rate, rates_[grid]);
  return rate;
}

double MatrixFreeChoice::longest_step(MatrixFree type, const std::vector<int>& grids) const {
  const Problem& problem = discrete_.problem;
  // A grid alone keeps the matrix with which it conserves an energy.
  const bool by_default = problem.solver.method == SolverMethod::automatic &&
                          problem.solver.preconditioner == PreconditionerType::automatic &&
                          problem.domain.rules > GridRules::keep_paper &&
                          !(discrete_.grids.size() == 1 && discrete_.grids[0].self_adjoint());
  if ((!by_default && type != asked()) || !obstacle(grids).empty()) return 0;
  if (type == MatrixFree::polynomial) return most_polynomial_cfl / largest_rate(grids);
  double step = HUGE_VAL;
  for (const int grid : grids)
    step = std::min(step, line_limit(grid).longest_step / problem.medium.speed);
  const auto self_adjoint = [&](int grid) { return discrete_.grids[grid].self_adjoint(); };
  const bool suits = step * largest_rate(grids) >= least_line_cfl ||
                     std::all_of(grids.begin(), grids.end(), self_adjoint);
  return suits || type == asked() ? step : 0;
}

MatrixFree MatrixFreeChoice::choose(const std::vector<int>& grids, double dt,
                                    double matrix_time) const {
  if (asked() != MatrixFree::none) return asked();
  MatrixFree best = MatrixFree::none;
  double lowest = matrix_time;
  for (const MatrixFree type : {MatrixFree::lines, MatrixFree::polynomial}) {
    const double cost = time(type, grids, dt, nullptr);
    if (cost >= lowest || dt > leeway * longest_step(type, grids)) continue;
    best = type;
    lowest = cost;
  }
  return best;
}

void MatrixFreeChoice::check(const std::vector<int>& grids, double dt) const {
  if (asked() == MatrixFree::none) return;
  const double longest = longest_step(asked(), grids);
  if (dt <= leeway * longest) return;
  std::string cause = obstacle(grids);
  const std::string& name = discrete_.grids[grids.front()].name;
  if (cause.empty() && longest == 0) {
    cause = fmt::format(
        R"(grid "{}" or one that it overlaps has no wall for lines to cross, or cannot )"
        "take the self-adjoint operator, which they need",
        name);
  } else if (cause.empty()) {
    cause = fmt::format(R"(on grid "{}" that is stable only for steps up to {:.3g}, and the step )"
                        "is {:.3g}",
                        name, longest, dt);
  }
  throw InputError(discrete_.problem.solver.method_origin,
                   fmt::format(R"(is "{}", but {})",
                               asked() == MatrixFree::lines ? "lines" : "polynomial", cause),
                   longest > 0 ? R"(Shorten the step, or use "auto".)" : R"(Use "auto".)");
}

double MatrixFreeChoice::time(MatrixFree type, const std::vector<int>& grids, double dt,
                              const GpuPrices* gpu) const {
  const DiscreteGrid& grid = discrete_.grids[grids.front()];
  // Of one Laplacian with its constraints. The other passes of a step come to about three more.
  const double stencil =
      gpu != nullptr ? 12.0 * (2 * grid.dimension + 4) / gpu->bytes : 2 * grid.dimension;
  const double pass = (grid.kind() == GridKind::skewed ? 3
                       : grid.self_adjoint()           ? 1.5
                                                       : 1) *
                      stencil;
  return 3 * stencil + pass * passes(type, grids, dt);
}

int MatrixFreeChoice::passes(MatrixFree type, const std::vector<int>& grids, double dt) const {
  return type == MatrixFree::lines ? 1 : polynomial_degree(dt * largest_rate(grids)) - 1;
}

int MatrixFreeChoice::launches(MatrixFree type, const std::vector<int>& grids, double dt) const {
  return type == MatrixFree::lines ? 2 : 3 * passes(type, grids, dt) - 1;
}

}  // namespace overwave
