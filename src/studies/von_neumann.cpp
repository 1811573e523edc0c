#include "studies/paper_studies.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace overwave {
namespace {

/// Of a^2 - 2 b a + c = 0.
double larger_root(double b, double c) {
  const double discriminant = b * b - c;
  return discriminant <= 0 ? std::sqrt(c) : std::abs(b) + std::sqrt(discriminant);
}

}  // namespace

double amplification(const FourierScheme& scheme, const std::vector<double>& phases) {
  // The symbols of -dt^2 L2, of -dt^2 L4, and of nu dt Q / 2.
  double second = 0, fourth = 0, damping = 0;
  const double total = std::accumulate(scheme.cfl.begin(), scheme.cfl.end(), 0.0);
  for (std::size_t axis = 0; axis < phases.size(); ++axis) {
    const double sine = std::pow(std::sin(phases[axis] / 2), 2);
    const double cfl = scheme.cfl[axis];
    second += 4 * cfl * cfl * sine;
    fourth += 4 * cfl * cfl * sine * (1 + sine / 3);
    damping += scheme.strength * cfl / total * sine * (scheme.order == 2 ? sine : sine * sine);
  }
  // left (a - 2 + 1 / a) = -right
  const double square = second * second;
  const double left = scheme.order == 2 ? 1 + scheme.alpha2 * second
                                        : 1 + scheme.alpha2 * fourth + scheme.alpha4 * square;
  const double right = scheme.order == 2 ? second : fourth + (scheme.alpha2 - 1.0 / 12) * square;
  if (scheme.upwind == UpwindType::monolithic) {
    return larger_root((left - right / 2) / (left + damping), (left - damping) / (left + damping));
  }
  const double kept =
      scheme.upwind == UpwindType::none ? 1 : std::pow(1 - damping, scheme.corrections);
  return larger_root(kept * (1 - right / (2 * left)), 2 * kept - 1);
}

double largest_amplification(const FourierScheme& scheme, int samples) {
  const double crowding = std::log(10 + *std::max_element(scheme.cfl.begin(), scheme.cfl.end()));
  std::vector<double> choices;
  for (int n = 0; n < samples; ++n) {
    choices.push_back(pi * std::expm1(crowding * n / (samples - 1)) / std::expm1(crowding));
  }
  std::vector<double> phases(scheme.cfl.size());
  double largest = 1;
  for (long mode = 1; mode < std::lround(std::pow(samples, phases.size())); ++mode) {
    long digits = mode;
    for (double& phase : phases) {
      phase = choices[digits % samples];
      digits /= samples;
    }
    largest = std::max(largest, amplification(scheme, phases));
  }
  return largest;
}

}  // namespace overwave
