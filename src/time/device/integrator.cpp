#include "time/device/integrator.hpp"

#include <algorithm>
#include <utility>

#include "discrete/device/field_sums.hpp"

namespace overwave {

/// One step of SPIE, the paper's (30). It works in place: `previous` holds U(n-1) at first and
/// U(n+1) from the explicit update on, until the two levels change places.
void Integrator::step(const StepInputs& inputs) {
  const std::int64_t n = state_.step;
  const WallData* data = prepare_data(inputs.driven);
  if (n == 0) return first_step(data);
  remember_previous(data);
  subtract_damping(data);

  // (30a): U(n+1) = 2 U(n) - U(n-1) + K U(n) + the terms. On implicit grids this is the right side.
  predict(inputs, blend(data, {{n}}));

  // (30b): implicit grids solve for their second differences, given those of the explicit ones.
  solve(blend(data, {{n}}), blend(data, {{n + 1}, {n, -2}, {n - 1}}));

  // (30c): U(n+1) -= Q (U(n+1) - U(n-1)), as many times as there are corrections.
  if (corrector_) correct(data, inputs.undamped);

  // Interpolation (69), the walls' conditions and the halos complete U(n+1).
  close_step(blend(data, {{n + 1}}));
  measure_work(data);
}

/// The paper's (55) and (64). With A and K the two sides of the scheme, U(1) = U(0) + dt u_t +
/// A^-1 K (U(0)/2 + dt u_t/6). That is an undamped step from two other levels, so the same kernels
/// and matrix serve.
void Integrator::first_step(const WallData* data) {
  const DataLevels start = blend(data, {{0, 0.5}, {0, 1.0 / 6, true}});
  // U(0) waits on the host, so that the device never holds a third level.
  HostCopy initial;
  clock.time(PhaseClock::advance, [&] {
    world.together([&] { initial = HostCopy(state_.current); });
    const IterationSpace advanced = grid.nodes_and_extras(grid.advanced);
    with_precision(grid.single(), [&](auto real) {
      const FieldPair<decltype(real)> levels{state_.current.as(real), state_.previous.as(real)};
      mix_pair<false>(grid.space, advanced, {{2.0 / 3, -1.0 / 6}, {-2.0 / 3, 2.0 / 3}}, levels,
                      levels);
    });
    constraints_->apply(state_.current, start);
    wait_for(grid.space);
  });
  remember_previous(data);
  predict({data != nullptr, {}}, start);
  solve(start, blend(data, {{1}, {0, -1}, {0, -1, true}}));
  close_step(blend(data, {{1}}));
  initial.write_to(state_.previous);
  measure_work(data);
}

/// Returns the wall data of the step, or null if there is none.
const WallData* Integrator::prepare_data(bool driven) {
  if (!driven) return nullptr;
  clock.time(PhaseClock::wall_data, [&] {
    data_->move_to(state_.step + 1);
    for (const auto& term : forcing_) term->prepare(state_, data_.get());
  });
  return data_.get();
}

void Integrator::remember_previous(const WallData* data) {
  if (losses_) clock.time(PhaseClock::advance, [&] { losses_->prepare(state_, data); });
  if (!implicit_ && !second_pass_) return;
  clock.time(implicit_phase_, [&] {
    with_precision(grid.single(), [&](auto real) {
      using Real = decltype(real);
      launch(
          "overwave::remember_previous", grid.space,
          implicit_ ? implicit_->remembering<Real>(state_) : IndexTask<Extrapolation<Real>>{},
          second_pass_ ? second_pass_->remembering<Real>(state_) : PointTask<Extrapolate<Real>>{},
          corrector_ ? corrector_->remembering_solved(state_.previous.as(real))
                     : PointTask<Copy<Real, Real>>{});
    });
  });
}

void Integrator::subtract_damping(const WallData* data) {
  if (damping_.empty()) return;
  clock.time(PhaseClock::upwind, [&] {
    for (const auto& term : damping_) term->prepare(state_, data);
    for (const auto& term : damping_) term->subtract_from(state_.previous);
  });
}

void Integrator::predict(const StepInputs& inputs, const DataLevels& now) {
  clock.time(PhaseClock::advance, [&] {
    if (corrector_) corrector_->remember_explicit(state_.previous);
    if (inputs.subtract_term) inputs.subtract_term(state_.previous);
    if (inputs.driven) {
      meter_->follow(ForcingStage::before_terms, state_.previous);
      for (const auto& term : forcing_) term->subtract_from(state_.previous);
      meter_->follow(ForcingStage::after_terms, state_.previous);
    }
    if (state_.step > 0) absorb();
    if (losses_) losses_->before_update(state_.previous);
    operator_->advance(state_.current, state_.previous,
                       corrector_ ? corrector_->change() : AnyField());
    if (cut_) cut_->update(state_.current, state_.previous, 1, now);
    if (losses_) losses_->after_update(state_);
    bulk_.begin(state_, state_.step > 0 && state_.step % 2 == 0 ? peaks_ : PeakArrays());
  });
}

/// The layers' memories start with the second step, from the field of the first.
void Integrator::absorb() {
  layers_->prepare(state_, nullptr);
  layers_->subtract_from(state_.previous);
}

void Integrator::solve(const DataLevels& now, const DataLevels& second_difference) {
  if (!implicit_ && !second_pass_) return;
  clock.time(implicit_phase_, [&] {
    if (implicit_) implicit_->solve(state_, now, second_difference);
    if (second_pass_) second_pass_->finish(state_.previous, second_difference);
    if (losses_) losses_->after_solves(state_.previous);
  });
}

void Integrator::correct(const WallData* data, const std::optional<WeightedPair>& undamped) {
  const std::int64_t n = state_.step;
  clock.time(PhaseClock::upwind, [&] {
    corrector_->correct(state_.previous, blend(undamped ? nullptr : data, {{n + 1}, {n - 1, -1}}),
                        undamped);
    for (const auto& term : forcing_) {
      if (data != nullptr) term->add_after_upwinding(state_.previous);
    }
  });
}

void Integrator::close_step(const DataLevels& next) {
  clock.time(PhaseClock::closure, [&] {
    constraints_->renew_data(state_.previous, next);
    constraints_->start(state_.previous);
  });
  clock.time(PhaseClock::advance, [&] { bulk_.finish(); });
  clock.time(PhaseClock::closure, [&] { constraints_->finish(state_.previous); });
  std::swap(state_.current, state_.previous);
  ++state_.step;
}

void Integrator::measure_work(const WallData* data) {
  if (data != nullptr) clock.time(PhaseClock::checks, [&] { meter_->finish_step(state_, *data); });
}

void Integrator::look_ahead(const std::function<void()>& look) {
  HostCopy current, previous;
  world.together([&] {
    current = HostCopy(state_.current);
    previous = HostCopy(state_.previous);
  });
  step({false, {}});
  look();
  // Callers may hold the addresses of the levels.
  std::swap(state_.current, state_.previous);
  current.write_to(state_.current);
  previous.write_to(state_.previous);
  resume(0);
}

void Integrator::resume(std::int64_t steps, bool driven) {
  state_.step = steps;
  if (implicit_) implicit_->resume();
  const WallData* data = driven ? data_.get() : nullptr;
  if (driven) data_->move_to(steps);
  constraints_->apply(state_.current, blend(data, {{steps}}));
  constraints_->apply(state_.previous,
                      steps == 0 ? blend(data, {{0}, {0, -1, true}}) : blend(data, {{steps - 1}}));
}

}  // namespace overwave
