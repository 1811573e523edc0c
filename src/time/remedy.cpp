#include "time/remedy.hpp"

#include <fmt/core.h>

#include <cmath>

namespace overwave {
namespace {

/// Across a cell. A mode with less has over ten points to a wavelength.
constexpr double smooth_phase = 0.6;

/// A cause that holds wherever the mode lies, or nothing.
std::string fault_of_grid(const Discretisation& discrete, std::size_t number) {
  const DiscreteGrid& grid = discrete.grids[number];
  const SchemeSpec& scheme = discrete.problem.scheme;
  const double cfl = discrete.plan.cfl[number];
  if (cfl > 1 && !discrete.plan.implicit[number]) {
    return fmt::format(R"(Grid "{}" is explicit at CFL {:.3g}. Lower time.cfl or time.dt to bring )"
                       "it below 1, or step it implicitly.",
                       grid.name, cfl);
  }
  if (cfl > 1 && !stable_at_any_step(scheme.order, scheme.alpha2, scheme.alpha4)) {
    return "scheme.alpha2 and scheme.alpha4 are too small for long steps. Return them to 1/4 and "
           "1/12.";
  }
  for (int face = 0; face < 2 * grid.dimension; ++face) {
    const Boundary* wall = grid.boundary(face);
    if (wall == nullptr || wall->a * wall->b >= 0) continue;
    return fmt::format(R"(The Robin wall {} of grid "{}" feeds energy in, so the true solution )"
                       "may grow too. Give a and b the same sign.",
                       grid.sides[face / 2][face % 2].name, grid.name);
  }
  return "";
}

}  // namespace

double least_alpha4(double alpha2) {
  return alpha2 / 4 - 1.0 / 48 + 8.0 / 9 * std::pow(std::max(0.25 - alpha2, 0.0), 2);
}

bool stable_at_any_step(int order, double alpha2, double alpha4) {
  return order == 2 ? alpha2 >= 0.25 : alpha2 >= 1.0 / 12 && alpha4 >= least_alpha4(alpha2);
}

std::string remedy_for_growth(const Discretisation& discrete, int grid, double frequency) {
  for (std::size_t number = 0; number < discrete.grids.size(); ++number) {
    if (std::string fault = fault_of_grid(discrete, number); !fault.empty()) return fault;
  }
  const UpwindSpec& upwind = discrete.problem.scheme.upwind;
  const UpwindSpec usual;
  if (upwind.type == UpwindType::none) {
    return R"(Overlapping and curved grids need damping. Set scheme.upwind.type = "corrector".)";
  }
  if (upwind.corrections < usual.corrections || upwind.safety != usual.safety ||
      upwind.coefficient != usual.coefficient ||
      upwind.reach.value_or(*usual.reach) < usual.reach) {
    return "Return [scheme.upwind] to its defaults: two corrections, safety 0.9, the local "
           "coefficient and a reach of 8.";
  }
  const double spacing = discrete.problem.domain.spacing.value_or(HUGE_VAL);
  if (frequency * spacing < smooth_phase * discrete.problem.medium.speed) {
    for (const DiscreteGrid& other : discrete.grids) {
      if (other.mapping->orthogonal()) continue;
      return fmt::format(R"(The mode is smooth, so upwinding cannot damp it. Refine grid "{}", or )"
                         "make its lines cross at right angles. If the run is short, ignore it.",
                         other.name);
    }
    return fmt::format(
        "The mode is smooth, so upwinding hardly damps it. Set scheme.upwind.corrections = {}, or "
        "halve domain.spacing. If the run is short, ignore it.",
        4 * upwind.corrections);
  }
  return fmt::format(R"(Set scheme.upwind.corrections = {} and lower time.cfl by a third. If the )"
                     R"(mode stays, give grid "{}" square cells at its walls and overlaps.)",
                     2 * upwind.corrections, discrete.grids[grid].name);
}

}  // namespace overwave
