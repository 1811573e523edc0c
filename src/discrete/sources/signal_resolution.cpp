#include "discrete/sources/source_weights.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <unsupported/Eigen/FFT>
#include <vector>

#include "geometry/absorbing_layer.hpp"
#include "physics/excitation.hpp"
#include "physics/time_harmonic.hpp"

namespace overwave {
namespace {

/// In cycles a sample: where the spectrum falls for good below 5% of its peak. The second half of
/// the samples is faded out.
double band_edge(std::vector<double> samples) {
  const std::size_t count = samples.size();
  for (std::size_t n = 0; n < count; ++n) {
    const double left = std::min(1.0, 2 - 2 * static_cast<double>(n) / static_cast<double>(count));
    samples[n] *= std::pow(std::sin(pi / 2 * left), 2);
  }
  std::size_t length = 1;
  while (length < 2 * count) length *= 2;
  samples.resize(length);
  std::vector<std::complex<double>> spectrum;
  Eigen::FFT<double>().fwd(spectrum, samples);
  double peak = 0;
  for (const std::complex<double>& part : spectrum) peak = std::max(peak, std::abs(part));
  std::size_t last = length / 2;
  while (last > 0 && std::abs(spectrum[last]) <= 0.05 * peak) --last;
  return static_cast<double>(last) / static_cast<double>(length);
}

std::vector<double> samples_of(const Function& signal, double step, std::size_t count, double end) {
  std::vector<double> samples(count);
  for (std::size_t n = 0; n < count; ++n) {
    samples[n] = checked_value(signal, static_cast<double>(n) * step, end);
  }
  return samples;
}

}  // namespace

double highest_frequency(const Function& signal, double step, double end) {
  if (const std::optional<double> omega = signal.frequency()) return *omega / (2 * pi);
  constexpr double most_samples = 32768;
  // A run that ends inside a pulse would make it look sharper than it is, so look further.
  const auto count = static_cast<std::size_t>(std::clamp(2 * end / step, 512.0, most_samples));
  return band_edge(samples_of(signal, step, count, end)) / step;
}

double bulk_cell(const Discretisation& discrete) {
  double cell = 0;
  for (std::size_t n = 0; n < discrete.grids.size(); ++n) {
    const DiscreteGrid& grid = discrete.grids[n];
    const IndexSet& points = discrete.overset.masks[n].discretisation;
    if (points.empty() || !grid.is_box()) continue;
    cell = std::max(cell, cell_size(grid, to_vec3(stated_nodes(grid).lo)));
  }
  return cell;
}

double shortest_wavelength(const Discretisation& discrete, const Function& signal, const Vec3& x,
                           double cell) {
  const Problem& problem = discrete.problem;
  const double speed = problem.medium.speed_at(x);
  if (!(speed > 0)) return 0;
  if (const std::optional<double> omega = signal.frequency()) {
    return *omega == 0 ? 0 : 2 * pi * speed / std::abs(*omega);
  }
  // The signal's slope is used, so that a long plateau does not hide a sharp front.
  std::vector<double> slopes = samples_of(signal, cell / (2 * speed), 2048, problem.time.end);
  std::adjacent_difference(slopes.begin(), slopes.end(), slopes.begin());
  const double cycles = band_edge(std::move(slopes));
  return cycles > 0 ? cell / (2 * cycles) : 0;
}

std::optional<std::string> coarse_signal(const Discretisation& discrete, const Function& signal,
                                         const Vec3& x, double cell) {
  const Problem& problem = discrete.problem;
  const double speed = problem.medium.speed_at(x);
  const double crossing = std::max(cell, bulk_cell(discrete)) / speed;
  // WaveHoltz has no error in time.
  const bool by_steps = discrete.plan.dt > crossing && harmonic_settings(problem) == nullptr;
  const double period = 1 / highest_frequency(signal, crossing / 4, problem.time.end);
  const double points = period / (by_steps ? discrete.plan.dt : crossing);
  const int fewest = problem.scheme.order == 2 ? 20 : problem.scheme.order == 4 || by_steps ? 7 : 3;
  if (!(points < fewest)) return std::nullopt;
  return fmt::format(
      "{} has only {:.2g} {} at its highest frequency, {:.3g}, and order {} needs about {}. Lower "
      "{}{}",
      signal.origin(), points, by_steps ? "steps per period" : "points per wavelength", 1 / period,
      problem.scheme.order, fewest, by_steps ? "the time step" : "domain.spacing",
      signal.frequency() ? "" : ", or smooth the signal");
}

}  // namespace overwave
