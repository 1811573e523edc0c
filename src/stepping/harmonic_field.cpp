#include "stepping/harmonic_field.hpp"

#include <cmath>

#include "geometry/absorbing_layer.hpp"
#include "stepping/field_sums.hpp"
#include "stepping/time_scheme.hpp"

namespace overwave {

HarmonicField::HarmonicField(Stepper& stepper, const Communicator& world)
    : stepper_(stepper),
      inside_(stepper.parts()),
      world_(world),
      slots_(inside_.grid.layout.size()),
      period_(inside_.grid.problem.plan.steps),
      theta_(2 * pi / static_cast<double>(period_)) {
  const DeviceGrid& grid = inside_.grid;
  world.together([&] {
    advanced_ = grid.runs(grid.advanced);
    implicit_ = grid.runs(grid.implicit);
    shown_ = grid.runs(grid.shown);
    stated_advanced_ = grid.runs(grid.advanced & grid.stated());
    stated_shown_ = grid.runs(grid.shown & grid.stated());
    predictor_.emplace(grid, grid.advanced);
    real_ = swept_field("overwave::harmonic_real", slots_, false);
    imag_ = swept_field("overwave::harmonic_imag", slots_, false);
  });
}

FieldPair<double> HarmonicField::levels() const {
  return {inside_.fields.current.as<double>(), inside_.fields.previous.as<double>()};
}

/// From U(0) = real and U(-1) = real cos(theta) - imag sin(theta).
PairWeights HarmonicField::to_parts() const {
  return {{1, 0}, {1 / std::tan(theta_), -1 / std::sin(theta_)}};
}

void HarmonicField::load(ConstField u, std::int64_t step) {
  const double now = theta_ * static_cast<double>(step);
  const PairWeights phases{{std::cos(now), std::sin(now)},
                           {std::cos(now - theta_), std::sin(now - theta_)}};
  mix_pair<false>(Space(), advanced_, phases, parts_of(u), levels());
  // A period later, since step 0 has a formula of its own.
  stepper_.resume(period_ + step);
}

void HarmonicField::unload(Field u) const {
  Kokkos::deep_copy(Space(), u, 0);
  mix_pair<false>(Space(), advanced_, to_parts(), levels(), parts_of(u));
}

/// Upwinding damps only what differs from u's own wave, and so leaves the fixed point alone.
void HarmonicField::step_beside(ConstField u, std::int64_t step) {
  const double now = theta_ * static_cast<double>(step % period_);
  const double rise = 2 * std::sin(theta_);
  if (inside_.corrector != nullptr) {
    inside_.corrector->spare({parts_of(u), -rise * std::sin(now), rise * std::cos(now)});
  }
  stepper_.step();
}

void HarmonicField::filter(ConstField u, int periods, Field result) {
  const std::int64_t last = periods * period_;
  // The trapezoid rule for (2 / T) times the integral of (cos(omega t) - 1/4) U.
  const auto weight = [&](std::int64_t n) {
    const double share = n < 0 || n > last ? 0 : n == 0 || n == last ? 1 : 2;
    return share * (std::cos(theta_ * static_cast<double>(n % period_)) - 0.25) /
           static_cast<double>(last);
  };
  // Both levels are filtered alike, so U(n) weighs w(n) in the one and w(n + 1) in the other.
  const PairWeights parts = to_parts();
  const auto imaginary = [&](std::int64_t n) {
    return parts.of_second[0] * weight(n) + parts.of_second[1] * weight(n + 1);
  };
  load(u);
  Kokkos::deep_copy(Space(), result, 0);
  for (std::int64_t n = 0; n <= last; ++n) {
    if (n > 0) step_beside(u, n - 1);
    // One pass serves two steps.
    if (n % 2 != 0 && n < last) continue;
    const double fresh = n % 2 == 0 ? 1 : 0;
    const PairWeights weights{{weight(n), fresh * weight(n - 1)},
                              {imaginary(n), fresh * imaginary(n - 1)}};
    mix_pair<true>(Space(), advanced_, weights, levels(), parts_of(result));
  }
}

/// dt^2 (L U + omega^2 U + f) at a step.
void HarmonicField::residual_at(ConstField u, std::int64_t step, const AnyField& result) {
  const Fields& fields = inside_.fields;
  const auto scale_implicit = [&](double factor) {
    combine(implicit_, factor, fields.previous, 0, fields.previous, fields.previous);
  };
  load(u, step);
  combine(advanced_, 2 * std::cos(theta_), fields.current, 0, fields.current, fields.previous);
  predictor_->advance(fields);
  if (inside_.drive != nullptr) {
    // On implicit grids the forcing carries a factor.
    const double factor = harmonic_factor(inside_.grid.problem, true);
    inside_.drive->move_to(period_ + step, fields);
    scale_implicit(factor);
    inside_.drive->add(every_point, 1, fields.previous);
    scale_implicit(1 / factor);
  }
  copy_points(advanced_, fields.previous, result);
}

double HarmonicField::helmholtz_residual(ConstField u) {
  const std::int64_t quarter = period_ / 4;
  const double phase = theta_ * static_cast<double>(quarter);
  residual_at(u, 0, real_);
  residual_at(u, quarter, imag_);
  combine(advanced_, 1 / std::sin(phase), imag_, -1 / std::tan(phase), real_, imag_);
  const FieldPair<double> residual{real_.as<double>(), imag_.as<double>()};
  return std::sqrt(world_.sum(squared_modulus(Space(), stated_advanced_, residual))) /
         std::pow(inside_.grid.problem.plan.dt, 2);
}

double HarmonicField::max_abs(ConstField u, double weight, const FunctionPtr& function) {
  show(u, weight, function, false);
  return world_.max(max_modulus(Space(), stated_shown_, levels()));
}

void HarmonicField::show(ConstField u, double weight, const FunctionPtr& function, bool swapped) {
  load(u);
  mix_pair<false>(Space(), shown_, to_parts(), levels(), levels());
  if (function) {
    const auto amplitude = [&](int number, const Index3& node) {
      const ComponentGrid& grid = inside_.grid.problem.overset.grids[number];
      return stated_nodes(grid).contains(node) ? function->amplitude(grid.position(node), {}) : 0;
    };
    world_.together([&] { inside_.grid.fill(amplitude, function->origin(), real_, imag_); });
    mix_pair<true>(Space(), shown_, {{weight, 0}, {0, weight}},
                   FieldPair<double>{real_.as<double>(), imag_.as<double>()}, levels());
  }
  if (swapped) mix_pair<false>(Space(), shown_, {{0, 1}, {1, 0}}, levels(), levels());
}

}  // namespace overwave
