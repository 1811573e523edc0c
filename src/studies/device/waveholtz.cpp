#include <cmath>
#include <optional>
#include <set>

#include "discrete/device/field_sums.hpp"
#include "geometry/absorbing_layer.hpp"
#include "physics/incident_wave.hpp"
#include "studies/device/bloch_cell.hpp"
#include "studies/waveholtz.hpp"
#include "time/device/monitor.hpp"

namespace overwave {

/// Moves complex amplitudes into and out of the stepper of a time-harmonic problem, and measures
/// them. An amplitude is a vector of the real parts, slot by slot, and then the imaginary ones.
/// Only advanced points count, and other slots hold zero. Methods are collective, and all of them
/// overwrite the stepper's field.
class HarmonicField {
 public:
  explicit HarmonicField(Stepper& stepper);

  /// Of an amplitude on this rank. Not collective.
  int size() const { return 2 * slots_; }

  /// Makes the stepper's levels those of Re(u e^{-i omega t}) at a step, counted from t = 0.
  void load(ConstField u, std::int64_t step = 0, bool driven = true);

  /// The reverse of `load` at a whole number of periods.
  void unload(Field u) const;

  /// Steps from u for some periods, and sets the result to the part that has the frequency omega.
  /// Unless it is `driven`, this is linear in u.
  void filter(ConstField u, int periods, bool driven, Field result);

  /// The length of L u + omega^2 u + f over the stated domain.
  double helmholtz_residual(ConstField u);

  /// The largest |u + weight function| over the stated domain. The function may be null.
  double max_abs(ConstField u, double weight, const FunctionPtr& function);

  /// Makes the stepper's two levels the real and imaginary parts of u + weight function, or the
  /// other way round if `swapped`. Interpolation and wall points are filled too.
  void show(ConstField u, double weight, const FunctionPtr& function, bool swapped);

  /// Null without a Bloch phase.
  const BlochCell* bloch() const { return bloch_ ? &*bloch_ : nullptr; }

  /// As `show`, for u alone, continued across the seams next to a zone of the Bloch cell.
  void show_round(ConstField u, int zone, bool swapped);

 private:
  template <class T>
  FieldPair<T> parts_of(Values<T> u) const {
    return {slice(u, 0, slots_), slice(u, slots_, slots_)};
  }
  FieldPair<double> levels() const;
  PairWeights to_parts() const;
  WeightedPair change_of(ConstField u, std::int64_t step) const;
  void residual_at(ConstField u, std::int64_t step, bool driven, const AnyField& result);
  FieldPair<double> residual(ConstField u, bool driven);
  FieldPair<double> bloch_residual(ConstField u, bool driven);
  void pass(ConstField u, int periods, bool driven, ConstField forcing, Field result);
  BlochCell::Map periodic_operator();

  Integrator& integrator_;
  Monitor& monitor_;
  const DeviceGrid& grid_;
  const Communicator& world_;
  int slots_;
  std::int64_t period_;  ///< in steps
  double theta_;         ///< the phase of a step
  IterationSpace advanced_, implicit_, shown_, stated_advanced_, stated_shown_;
  std::optional<SpatialOperator> operator_;
  AnyField real_, imag_;  ///< workspace
  std::optional<BlochCell> bloch_;
  IterationSpace explicit_;
  Array<double> periodic_, left_out_;
};

HarmonicField::HarmonicField(Stepper& stepper)
    : integrator_(stepper.integrator()),
      monitor_(stepper.monitor()),
      grid_(integrator_.grid),
      world_(integrator_.world),
      slots_(grid_.layout.size()),
      period_(grid_.discrete.plan.steps),
      theta_(2 * pi / static_cast<double>(period_)) {
  const DeviceGrid& grid = grid_;
  world_.together([&] {
    advanced_ = grid.nodes_and_extras(grid.advanced);
    const Region implicit =
        grid.select(grid.advanced, [&](int n) { return bool(grid.discrete.plan.implicit[n]); });
    implicit_ = grid.nodes(implicit);
    shown_ = grid.nodes_and_extras(grid.shown);
    stated_advanced_ = grid.nodes(grid.advanced & grid.stated());
    stated_shown_ = grid.nodes(grid.shown & grid.stated());
    operator_.emplace(grid, grid.advanced - grid.cut, grid.levels, grid.discrete.overset.order,
                      false);
    real_ = zero_field("overwave::harmonic_real", slots_, false);
    imag_ = zero_field("overwave::harmonic_imag", slots_, false);
    if (norm(bloch_phases(grid.discrete.problem)) == 0) return;
    bloch_.emplace(grid);
    for (Array<double>* array : {&periodic_, &left_out_})
      *array = zero_array("overwave::bloch_parts", size());
    explicit_ = grid.nodes_and_extras(grid.advanced - implicit);
  });
  if (bloch_) bloch_->check_reach(periodic_operator(), world_);
}

FieldPair<double> HarmonicField::levels() const {
  return {integrator_.state().current.as<double>(), integrator_.state().previous.as<double>()};
}

/// From U(0) = real and U(-1) = real cos(theta) - imag sin(theta).
PairWeights HarmonicField::to_parts() const {
  return {{1, 0}, {1 / std::tan(theta_), -1 / std::sin(theta_)}};
}

void HarmonicField::load(ConstField u, std::int64_t step, bool driven) {
  const double now = theta_ * static_cast<double>(step);
  const PairWeights phases{{std::cos(now), std::sin(now)},
                           {std::cos(now - theta_), std::sin(now - theta_)}};
  mix_pair<false>(grid_.space, advanced_, phases, parts_of(u), levels());
  // A period later, since step 0 has a formula of its own.
  integrator_.resume(period_ + step, driven);
  integrator_.layers().recall(integrator_.state(), theta_);
}

void HarmonicField::unload(Field u) const {
  Kokkos::deep_copy(grid_.space, u, 0);
  mix_pair<false>(grid_.space, advanced_, to_parts(), levels(), parts_of(u));
}

/// U(n+1) - U(n-1) of the wave that has the amplitude u.
WeightedPair HarmonicField::change_of(ConstField u, std::int64_t step) const {
  const double now = theta_ * static_cast<double>(step % period_);
  const double rise = 2 * std::sin(theta_);
  return {parts_of(u), -rise * std::sin(now), rise * std::cos(now)};
}

/// A Bloch wave is stepped without its phase, as a periodic w. What that leaves out of the
/// equation, data included, is of first order, and drives the pass as a forcing does.
void HarmonicField::filter(ConstField u, int periods, bool driven, Field result) {
  if (!bloch_) return pass(u, periods, driven, {}, result);
  const Field w = periodic_, rest = left_out_;
  const FieldPair<double> whole = bloch_residual(u, driven);
  bloch_->turn(-1, {whole.first, whole.second}, 0, parts_of(rest));
  bloch_->turn(-1, parts_of(u), 0, parts_of(w));
  mix_pair<true>(grid_.space, advanced_, {{-1, 0}, {0, -1}}, residual(w, false), parts_of(rest));
  pass(w, periods, false, rest, result);
  bloch_->turn(1, parts_of(ConstField(result)), 0, parts_of(result));
}

void HarmonicField::pass(ConstField u, int periods, bool driven, ConstField forcing, Field result) {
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
  load(u, 0, driven);
  if (driven) monitor_.accept();
  Kokkos::deep_copy(grid_.space, result, 0);
  for (std::int64_t n = 0; n <= last; ++n) {
    // Upwinding damps only what differs from u's own wave, and so leaves the fixed point alone.
    StepInputs inputs{driven, change_of(u, n - 1)};
    if (forcing.size() > 0) {
      inputs.subtract_term = [&](const AnyField& previous) {
        const double now = theta_ * static_cast<double>(n - 1);
        for (const auto& [nodes, factor] :
             {std::pair{&explicit_, 1.0},
              {&implicit_, grid_.discrete.plan.scheme.implicit_step.forcing}})
          subtract_pair(grid_.space, *nodes,
                        {parts_of(forcing), factor * std::cos(now), factor * std::sin(now)},
                        previous.as<double>());
      };
    }
    if (n > 0) integrator_.step(inputs);
    // One pass serves two steps.
    if (n % 2 != 0 && n < last) continue;
    const double fresh = n % 2 == 0 ? 1 : 0;
    const PairWeights weights{{weight(n), fresh * weight(n - 1)},
                              {imaginary(n), fresh * imaginary(n - 1)}};
    mix_pair<true>(grid_.space, advanced_, weights, levels(), parts_of(result));
  }
  if (driven) monitor_.check();
}

/// dt^2 (L U + omega^2 U + f) at a step.
void HarmonicField::residual_at(ConstField u, std::int64_t step, bool driven,
                                const AnyField& result) {
  const State& state = integrator_.state();
  load(u, step, driven);
  const WallData* data = driven ? &integrator_.wall_data() : nullptr;
  combine(grid_.space, advanced_, 2 * std::cos(theta_) - 2, state.current, 0, state.current,
          result);
  operator_->apply(state.current, result);
  if (CutStep* cut = integrator_.cut())
    cut->update(state.current, result, 0, blend(data, {{state.step}}));
  if (StepLosses* losses = integrator_.losses())
    losses->subtract_harmonic(state, data, theta_, result);
  // The forcing's terms are subtracted, and on implicit grids they carry a factor.
  const double factor = grid_.discrete.plan.scheme.implicit_step.forcing;
  set_zero(grid_.space, advanced_, state.previous);
  for (const auto& term : integrator_.forcing()) {
    if (!driven) break;
    term->prepare(state, nullptr);
    term->subtract_from(state.previous);
  }
  integrator_.layers().prepare(state, nullptr);
  integrator_.layers().subtract_from(state.previous);
  combine(grid_.space, implicit_, 1 / factor, state.previous, 0, state.previous, state.previous);
  combine(grid_.space, advanced_, 1, result, -1, state.previous, result);
}

FieldPair<double> HarmonicField::residual(ConstField u, bool driven) {
  const std::int64_t quarter = period_ / 4;
  const double phase = theta_ * static_cast<double>(quarter);
  residual_at(u, 0, driven, real_);
  residual_at(u, quarter, driven, imag_);
  combine(grid_.space, advanced_, 1 / std::sin(phase), imag_, -1 / std::tan(phase), real_, imag_);
  return {real_.as<double>(), imag_.as<double>()};
}

BlochCell::Map HarmonicField::periodic_operator() {
  return [this](ConstField u, Field result) {
    mix_pair<false>(grid_.space, advanced_, {{1, 0}, {0, 1}}, residual(u, false), parts_of(result));
  };
}

FieldPair<double> HarmonicField::bloch_residual(ConstField u, bool driven) {
  const ConstField seam = bloch_->correction(periodic_operator(), u);
  FieldPair<double> left = residual(u, driven);
  mix_pair<true>(grid_.space, advanced_, {{1, 0}, {0, 1}}, parts_of(seam), left);
  return left;
}

double HarmonicField::helmholtz_residual(ConstField u) {
  const FieldPair<double> left = bloch_ ? bloch_residual(u, true) : residual(u, true);
  return std::sqrt(world_.sum(squared_modulus(grid_.space, stated_advanced_, left))) /
         std::pow(grid_.discrete.plan.dt, 2);
}

double HarmonicField::max_abs(ConstField u, double weight, const FunctionPtr& function) {
  show(u, weight, function, false);
  return world_.max(max_modulus(grid_.space, stated_shown_, levels()));
}

void HarmonicField::show_round(ConstField u, int zone, bool swapped) {
  show(u, 1, nullptr, false);
  bloch_->unwrap_round(zone, levels());
  if (swapped) mix_pair<false>(grid_.space, shown_, {{0, 1}, {1, 0}}, levels(), levels());
}

void HarmonicField::show(ConstField u, double weight, const FunctionPtr& function, bool swapped) {
  load(u);
  mix_pair<false>(grid_.space, shown_, to_parts(), levels(), levels());
  if (function) {
    const auto amplitude = [&](int number, const Index3& node) {
      const DiscreteGrid& grid = grid_.discrete.grids[number];
      return stated_nodes(grid).contains(node) ? function->amplitude(grid.position(node), {}) : 0;
    };
    for (const AnyField* part : {&real_, &imag_}) set_zero(grid_.space, shown_, *part);
    world_.together([&] { grid_.fill(amplitude, function->origin(), real_, imag_); });
    mix_pair<true>(grid_.space, shown_, {{weight, 0}, {0, weight}},
                   FieldPair<double>{real_.as<double>(), imag_.as<double>()}, levels());
  }
  if (swapped) mix_pair<false>(grid_.space, shown_, {{0, 1}, {1, 0}}, levels(), levels());
}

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
                [this](ConstField x, Field result) { copy_vector(space, x, result); }}} {
    world.together([&] {
      u = zero_array("overwave::amplitude", field.size());
      best = uninitialised<double>("overwave::best_amplitude", field.size());
      gmres.emplace(field.size(), restart);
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

std::vector<std::complex<double>> WaveHoltz::values_at(const std::vector<Vec3>& points,
                                                       const Stepper& stepper) {
  HarmonicField& field = iteration_->field;
  const auto zone_of = [&](const Vec3& x) {
    return field.bloch() != nullptr ? field.bloch()->zone_of(x) : 0;
  };
  std::set<int> zones;
  for (const Vec3& x : points) zones.insert(zone_of(x));
  PointSampler sampler(stepper, points, stepper.integrator().world);
  std::vector<std::complex<double>> values(points.size());
  for (const int zone : zones) {
    for (const bool imaginary : {false, true}) {
      field.bloch() != nullptr ? field.show_round(iteration_->u, zone, imaginary)
                               : field.show(iteration_->u, 1, nullptr, imaginary);
      sampler.take();
      const std::vector<double>& samples = sampler.collect();
      for (std::size_t n = 0; n < points.size(); ++n) {
        if (zone_of(points[n]) == zone)
          imaginary ? values[n].imag(samples[n]) : values[n].real(samples[n]);
      }
    }
  }
  return values;
}

void WaveHoltz::show(Part current, const FunctionPtr& added) {
  iteration_->field.show(iteration_->u, 1, added, current == Part::imaginary);
}

}  // namespace overwave
