#include "stepping/waveholtz.hpp"

#include <cmath>

#include "linear/gmres.hpp"
#include "stepping/harmonic_field.hpp"

namespace overwave {

struct WaveHoltz::State {
  State(Stepper& stepper, int pass_periods, int restart, const Communicator& world)
      : field(stepper, world), periods(pass_periods), system{world, field.size(), {}, {}} {
    system.matrix = [this, &stepper](ConstField x, Field result) {
      stepper.mute(true);
      field.filter(x, periods, result);
      stepper.mute(false);
      combine_vectors(Space(), 1, x, -1, result);
    };
    system.preconditioner = [](ConstField x, Field result) {
      Kokkos::deep_copy(Space(), result, x);
    };
    world.together([&] {
      u = swept_array("overwave::amplitude", field.size());
      best = uninitialised<double>("overwave::best_amplitude", field.size());
      gmres.emplace(field.size(), restart, 2);
    });
  }

  HarmonicField field;
  int periods;
  KrylovSystem system;
  Array<double> u, best;
  std::optional<Gmres> gmres;
  bool in_cycle = false;
};

WaveHoltz::WaveHoltz(Stepper& stepper, int periods, int restart, const Communicator& world)
    : state_(std::make_unique<State>(stepper, periods, restart, world)) {}

WaveHoltz::~WaveHoltz() = default;

double WaveHoltz::start_cycle() {
  State& s = *state_;
  s.field.filter(s.u, s.periods, s.gmres->residual());
  combine_vectors(Space(), -1, s.u, 1, s.gmres->residual());
  s.in_cycle = true;
  return s.gmres->start(s.system);
}

double WaveHoltz::iterate() {
  state_->gmres->iterate(state_->system);
  return state_->gmres->left();
}

int WaveHoltz::cycle_length() const { return state_->gmres->count(); }

double WaveHoltz::hessenberg(int row, int column) const {
  return state_->gmres->hessenberg(row, column);
}

void WaveHoltz::finish_cycle() {
  state_->gmres->add_correction(state_->u);
  state_->in_cycle = false;
}

void WaveHoltz::accept_pass() {
  combine_vectors(Space(), 1, state_->gmres->residual(), 1, state_->u);
  state_->in_cycle = false;
}

void WaveHoltz::store() {
  State& s = *state_;
  Kokkos::deep_copy(Space(), s.best, s.u);
  if (s.in_cycle) s.gmres->add_correction(s.best);
  s.field.load(s.best);
}

void WaveHoltz::restore() { state_->field.unload(state_->u); }

double WaveHoltz::length() const { return std::sqrt(state_->system.dot(state_->u, state_->u)); }

double WaveHoltz::helmholtz_residual() { return state_->field.helmholtz_residual(state_->u); }

double WaveHoltz::max_abs(double weight, const FunctionPtr& function) {
  return state_->field.max_abs(state_->u, weight, function);
}

void WaveHoltz::show(Part current, const FunctionPtr& added) {
  state_->field.show(state_->u, 1, added, current == Part::imaginary);
}

}  // namespace overwave
