#include "discrete/media/losses.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "physics/time_harmonic.hpp"

namespace overwave {
namespace {

double highest_loss(const Discretisation& discrete) {
  double highest = 0;
  for (const MediumSurvey& survey : discrete.surveys) highest = std::max(highest, survey.loss);
  return highest;
}

/// The real or the imaginary part of chi at the frequency of WaveHoltz, times a factor.
ByLevel<double> harmonic_part(const Problem& problem, std::complex<double> factor) {
  const std::complex<double> g = problem.medium.law.index_change(problem.helmholtz->omega);
  return {(2.0 * g * factor).real(), (g * g * factor).real()};
}

void add_to(ByLevel<double>& sum, double factor, const ByLevel<double>& more) {
  sum = {sum.linear + factor * more.linear, sum.square + factor * more.square};
}

/// At one frequency a mass and a damping are exact, and need no memory.
LossStep<double> harmonic_loss(const Discretisation& discrete) {
  const double phase = discrete.problem.helmholtz->omega * discrete.plan.dt;
  const double sine = std::sin(2 * pi / static_cast<double>(discrete.plan.steps));
  LossStep<double> step{harmonic_part(discrete.problem, 1),
                        harmonic_part(discrete.problem, {0, -phase * phase / sine})};
  add_to(step.inertia, 0.5, step.damping);
  return step;
}

/// A step makes any change of mass act tan(x) / x times too strongly, with x = omega dt / 2. That
/// is undone at the law's own frequency, if the step resolves it.
LossStep<double> relaxing_loss(const Relaxation& relaxation, double omega, double dt) {
  const double x = omega * dt / 2, scale = x > 0 && x < 0.5 ? x / std::tan(x) : 1;
  LossStep<double> step;
  add_to(step.inertia, scale, relaxation.instant);
  for (const auto& [time, strength] : relaxation.terms) {
    const double rate = step.rates[step.terms] = dt / (2 * time + dt);
    add_to(step.inertia, scale * rate, strength);
    add_to(step.strengths[step.terms++], 2 * scale * rate, strength);
  }
  return step;
}

}  // namespace

void fit_losses(Discretisation& discrete) {
  const Problem& problem = discrete.problem;
  const double highest = highest_loss(discrete);
  if (highest == 0) return;
  if (harmonic_settings(problem) == nullptr) {
    discrete.relaxation = fit_relaxation(problem.medium.law, highest);
    const double middle = problem.medium.law.omega / (2 * pi);
    discrete.notes.push_back(
        fmt::format("{} relaxation terms follow the attenuation to {:.1f}%, at frequencies from "
                    "{:.3g} to {:.3g}",
                    discrete.relaxation.terms.size(), 100 * discrete.relaxation.error,
                    middle / std::sqrt(10), middle * std::sqrt(10)));
    return;
  }
  discrete.relaxation.instant = harmonic_part(problem, 1);
  if (highest * problem.medium.law.index_change(problem.helmholtz->omega).real() > -0.5 &&
      discrete.relaxation.instant.at(highest) > -0.9)
    return;
  throw InputError(problem.medium.law.origin, "is so large at helmholtz.omega that no wave travels",
                   "Check its units, which are dB a unit of length, and attenuation_frequency.");
}

void plan_losses(Discretisation& discrete) {
  Losses losses;
  bool any = highest_loss(discrete) > 0;
  if (any) {
    losses.step = harmonic_settings(discrete.problem) != nullptr
                      ? harmonic_loss(discrete)
                      : relaxing_loss(discrete.relaxation, discrete.problem.medium.law.omega,
                                      discrete.plan.dt);
  }
  for (const LossStage stage : loss_stages) {
    losses.walls[static_cast<int>(stage)] = wall_ports(discrete, losses.step, stage);
    any = any || losses.ports(stage).count() > 0;
  }
  if (any) discrete.losses = std::make_shared<Losses>(std::move(losses));
}

void add_losses(const Discretisation& discrete, int grid, const Index3& node, Stencil& row) {
  if (!discrete.losses) return;
  row.front().value += discrete.weights(grid).forcing *
                       discrete.losses->step.inertia.at(loss_level(discrete.grids[grid], node));
  const WallPorts& ports = discrete.losses->ports(LossStage::implicit);
  const auto found = ports.numbers.find({grid, node, -1});
  if (found == ports.numbers.end()) return;
  for (auto n = ports.forcing.starts[found->second]; n < ports.forcing.starts[found->second + 1];
       ++n) {
    const int port = ports.forcing.columns[n];
    Stencil reading;
    for (auto m = ports.reading.starts[port]; m < ports.reading.starts[port + 1]; ++m)
      reading.push_back(
          {std::get<Index3>(ports.nodes[ports.reading.columns[m]]), ports.reading.weights[m]});
    add(row, reading, ports.forcing.weights[n] * ports.laws[ports.law_of[port]].inertia());
  }
}

}  // namespace overwave
