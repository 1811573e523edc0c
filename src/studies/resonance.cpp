#include "studies/waveholtz.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "overset/bounds.hpp"
#include "overset/open_sides.hpp"
#include "physics/incident_wave.hpp"
#include "physics/time_harmonic.hpp"
#include "studies/dense.hpp"

namespace overwave {
namespace {

/// The edges of the domain's bounding box, in wavelengths.
Vec3 edges_in_waves(const Discretisation& discrete) {
  const Bounds bounds = bounds_of(stated_part(discrete.overset).grids);
  const double wavelength = discrete.problem.medium.speed * discrete.problem.helmholtz->period();
  return (1 / wavelength) * (bounds.max - bounds.min);
}

/// omega over the mean distance between natural frequencies there, by Weyl's law.
double modal_density(const Discretisation& discrete) {
  const int d = discrete.overset.dimension;
  const Vec3 edges = edges_in_waves(discrete);
  double density = d == 1 ? 2 : d == 2 ? 2 * pi : 4 * pi;
  for (int axis = 0; axis < d; ++axis) density *= edges[axis];
  return density;
}

/// The relative change of a mode's frequency in space for one of its phase in a step.
double dispersion(const Discretisation& discrete) {
  const std::vector<bool>& implicit = discrete.plan.implicit;
  const bool all_implicit = std::find(implicit.begin(), implicit.end(), false) == implicit.end();
  const double factor = all_implicit ? discrete.plan.scheme.implicit_step.forcing : 1;
  const double half = pi / static_cast<double>(discrete.plan.steps);
  return half / std::tan(half) * (2 - factor) / factor;
}

}  // namespace

int periods_of_a_pass(const Discretisation& discrete) {
  if (const std::optional<int> periods = discrete.problem.helmholtz->periods) return *periods;
  // In an open domain a pass should let a wave leave. In a closed one it should be so long that
  // few modes get through the filter, whose width is 2 omega / periods.
  const double wanted =
      open_box(discrete.problem) ? norm(edges_in_waves(discrete)) / 2 : modal_density(discrete) / 4;
  return static_cast<int>(std::clamp(std::ceil(wanted), 2.0, 1000.0));
}

std::optional<double> resonance_gap(const WaveHoltz& solver, const Discretisation& discrete,
                                    int periods) {
  const int size = solver.cycle_length();
  if (size == 0) return std::nullopt;
  Matrix matrix(size, size);
  for (int column = 0; column < size; ++column) {
    for (int row = 0; row < std::min(column + 2, size); ++row) {
      matrix(row, column) = solver.hessenberg(row, column);
    }
  }
  std::optional<double> gap;
  for (const Complex& value : eigenvalues(matrix, size)) {
    if (std::abs(value) > 0.5) continue;
    const Complex last = hessenberg_eigenvector(matrix, size, value).back();
    if (std::abs(solver.hessenberg(size, size - 1) * last) > 0.3 * std::abs(value)) continue;
    // Near omega, a pass of length T multiplies a mode by exp(i (frequency - omega) T / 2).
    const double apart = dispersion(discrete) * std::abs(std::log(1.0 - value)) / (pi * periods);
    gap = std::min(gap.value_or(apart), apart);
  }
  return gap;
}

std::optional<std::string> resonance_warning(const Discretisation& discrete, double gap) {
  const double near =
      open_box(discrete.problem) ? 1e-3 : std::clamp(0.1 / modal_density(discrete), 1e-3, 0.012);
  if (gap > near) return std::nullopt;
  const HelmholtzSpec& settings = *discrete.problem.helmholtz;
  return fmt::format(
      "{}: omega = {:.9g} is near a resonance: a natural frequency of the grid lies within a "
      "relative {:.2g} of it. That magnifies the field, and the grid's error still more. Move "
      "omega, or check the result on a finer grid",
      settings.origin, settings.omega, gap);
}

}  // namespace overwave
