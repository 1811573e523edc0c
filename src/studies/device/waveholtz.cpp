#include "studies/waveholtz.hpp"

#include <cmath>

#include "linear/device/gmres.hpp"
#include "studies/device/harmonic_field.hpp"

namespace overwave {

struct WaveHoltz::Iteration {
  Iteration(Stepper& stepper, int pass_periods, int restart, const Communicator& world)
      : space(stepper.integrator().grid.space),
        field(stepper),
        periods(pass_periods),
        system{space,
               {world, field.size(),
                [this](ConstField x, Field result) {
                  field.filter(x, periods, false, result);
                  axpby(space, 1, x, -1, result);
                }},
               {world, field.size(),
                [this](ConstField x, Field result) { Kokkos::deep_copy(space, result, x); }}} {
    world.together([&] {
      u = zero_array("overwave::amplitude", field.size());
      best = uninitialised<double>("overwave::best_amplitude", field.size());
      gmres.emplace(field.size(), restart, 2);
    });
  }

  Space space;
  HarmonicField field;
  int periods;
  KrylovSystem system;  ///< I - F, with no preconditioner
  Array<double> u, best;
  std::optional<Gmres> gmres;
  bool in_cycle = false;
};

WaveHoltz::WaveHoltz(Stepper& stepper, int periods, int restart, const Communicator& world)
    : iteration_(std::make_unique<Iteration>(stepper, periods, restart, world)) {}

WaveHoltz::~WaveHoltz() = default;

double WaveHoltz::start_cycle() {
  Iteration& s = *iteration_;
  s.field.filter(s.u, s.periods, true, s.gmres->residual());
  axpby(iteration_->space, -1, s.u, 1, s.gmres->residual());
  s.in_cycle = true;
  return s.gmres->start(s.system);
}

double WaveHoltz::iterate() {
  iteration_->gmres->iterate(iteration_->system);
  return iteration_->gmres->left();
}

int WaveHoltz::cycle_length() const { return iteration_->gmres->count(); }

double WaveHoltz::hessenberg(int row, int column) const {
  return iteration_->gmres->hessenberg(row, column);
}

void WaveHoltz::finish_cycle() {
  iteration_->gmres->add_correction(iteration_->space, iteration_->u);
  iteration_->in_cycle = false;
}

void WaveHoltz::accept_pass() {
  axpby(iteration_->space, 1, iteration_->gmres->residual(), 1, iteration_->u);
  iteration_->in_cycle = false;
}

void WaveHoltz::store() {
  Iteration& s = *iteration_;
  Kokkos::deep_copy(s.space, s.best, s.u);
  if (s.in_cycle) s.gmres->add_correction(iteration_->space, s.best);
  s.field.load(s.best);
}

void WaveHoltz::restore() { iteration_->field.unload(iteration_->u); }

double WaveHoltz::length() const {
  return std::sqrt(iteration_->system.dot(iteration_->u, iteration_->u));
}

double WaveHoltz::helmholtz_residual() {
  return iteration_->field.helmholtz_residual(iteration_->u);
}

double WaveHoltz::max_abs(double weight, const FunctionPtr& function) {
  return iteration_->field.max_abs(iteration_->u, weight, function);
}

void WaveHoltz::show(Part current, const FunctionPtr& added) {
  iteration_->field.show(iteration_->u, 1, added, current == Part::imaginary);
}

}  // namespace overwave
