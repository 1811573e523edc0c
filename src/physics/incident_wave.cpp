#include "physics/incident_wave.hpp"

#include <algorithm>
#include <cmath>

#include "core/weights.hpp"
#include "physics/function_formulas.hpp"
#include "physics/layered_wave.hpp"

namespace overwave {
namespace {

// The wave is written once for numbers and for formulas. Each is a `Value`, and has these.
double choose_by_sign(double a, double if_negative, double otherwise) {
  return a < 0 ? if_negative : otherwise;
}
Formula choose_by_sign(const Formula& a, const Formula& if_negative, const Formula& otherwise) {
  return if_less(a, 0, if_negative, otherwise);
}

double signal_at(const IncidentWave& wave, double t) { return value_at(*wave.signal.function, t); }
Formula signal_at(const IncidentWave& wave, const Formula& t) {
  return signal_formula(wave.signal.function).where({{Variable::t, t}});
}

/// The component of v - from along the wave's direction.
template <class Value>
Value along_wave(const IncidentWave& wave, const std::array<Value, 3>& v, const Vec3& from = {}) {
  Value sum = wave.direction[0] * (v[0] - from[0]);
  for (const int axis : {1, 2}) {
    if (wave.direction[axis] != 0) sum = sum + wave.direction[axis] * (v[axis] - from[axis]);
  }
  return sum;
}

template <class Value>
Value delay_at(const IncidentWave& wave, const std::array<Value, 3>& x) {
  return along_wave(wave, x, wave.start) / wave.speed;
}

template <class Value>
Value pulse(const IncidentWave& wave, const Value& t) {
  return choose_by_sign(t, 0, signal_at(wave, t));
}

/// The first or second derivative of the pulse, to fourth order. By default the differences span
/// eighths of a cell.
template <class Value>
Value pulse_derivative(const IncidentWave& wave, const Value& t, int order) {
  const double h = order == 2 && wave.step ? *wave.step : wave.cell / (8 * wave.speed);
  Value sum = 0;
  for (int n = -2; n <= 2; ++n) sum = sum + centred_weight(4, order, n) * pulse(wave, t + n * h);
  return sum / std::pow(h, order);
}

/// a u + b du/dn of a pulse.
template <class Value>
Value pulse_on_wall(const IncidentWave& wave, double a, double b, const std::array<Value, 3>& x,
                    const std::array<Value, 3>& normal, const Value& t) {
  const Value local = t - delay_at(wave, x);
  Value own = a == 0 ? Value(0) : a * pulse(wave, local);
  if (b == 0) return own;
  const Value slope = b * along_wave(wave, normal) / wave.speed;
  return own - slope * pulse_derivative(wave, local, 1);
}

/// Rises from 0 to 1 over `duration`, with every derivative continuous.
FunctionPtr switched_on(const FunctionPtr& function, double duration) {
  if (duration == 0) return function;
  const auto value = [=](const Vec3& x, const Vec3& n, double t) {
    return t <= 0 ? 0 : function->value(x, n, t) * smooth_rise(t / duration);
  };
  const Formula s = Formula::variable(Variable::t) / duration;
  const Formula rise = 1 / (1 + Formula(Op::exp, 1 / s - 1 / (1 - s)));
  return with_formula(moving_function(value, function->origin()),
                      if_less(0, s, if_less(s, 1, rise, 1), 0) * formula_of(function));
}

/// The amplitude of a u + b du/dn of a harmonic wave.
std::complex<double> phasor(const IncidentWave& wave, double a, double b, const Vec3& x,
                            const Vec3& normal) {
  const Function& signal = *wave.signal.function;
  const double omega = *signal.frequency();
  const auto plane = [&](const Vec3& place) {
    return signal.amplitude({}, {}) * std::polar(1.0, omega * delay_at(wave, place));
  };
  if (wave.layered) {
    return plane(wave.layered->layers().corner()) * wave.layered->on_wall(a, b, x, normal);
  }
  return std::complex(a, b * omega / wave.speed * dot(wave.direction, normal)) * plane(x);
}

/// The same for a wave that meets no layers, as a formula in time too.
Formula plane_wave_formula(const IncidentWave& wave, double a, double b) {
  const double omega = *wave.signal.function->frequency();
  const std::complex<double> amplitude = wave.signal.function->amplitude({}, {});
  const Formula phase =
      omega * (delay_at(wave, vector_variable(Variable::x)) - Formula::variable(Variable::t)) +
      std::arg(amplitude);
  Formula own = a * std::abs(amplitude) * Formula(Op::cos, phase);
  if (b == 0) return own;
  return own - b * omega / wave.speed * std::abs(amplitude) *
                   along_wave(wave, vector_variable(Variable::nx)) * Formula(Op::sin, phase);
}

}  // namespace

Vec3 OpenBox::at(const Vec3& fractions) const {
  Vec3 d;
  for (int axis = 0; axis < dimension; ++axis) {
    d[axis] = (fractions[axis] - 0.5) * (shape.max[axis] - shape.min[axis]);
  }
  const double cosine = std::cos(shape.rotate * pi / 180);
  const double sine = std::sin(shape.rotate * pi / 180);
  return 0.5 * (shape.min + shape.max) +
         Vec3(cosine * d[0] - sine * d[1], sine * d[0] + cosine * d[1], d[2]);
}

Vec3 OpenBox::upstream_corner(const Vec3& direction) const {
  Vec3 corner;
  for (int axis = 0; axis < dimension; ++axis)
    corner[axis] = dot(edge(axis), direction) < 0 ? 1 : 0;
  return at(corner);
}

bool OpenBox::all_round() const {
  return std::count(absorbs.begin(), absorbs.end(), true) == std::ptrdiff_t{2} * dimension;
}

namespace {

std::optional<OpenBox> open_box(const GridSpec& grid, const Problem& problem) {
  const int dimension = problem.domain.dimension;
  const auto* shape = std::get_if<BoxSpec>(&grid.shape);
  if (shape == nullptr) return std::nullopt;
  OpenBox box{*shape, dimension, {}};
  for (int face = 0; face < 2 * dimension; ++face) {
    const auto named =
        grid.walls.find("xyz"[face / 2] + std::string(face % 2 == 0 ? "min" : "max"));
    const auto wall = named == grid.walls.end() ? grid.every_side : named->second;
    box.absorbs[face] = wall && problem.boundary(*wall).is_open() && !shape->periodic[face / 2];
  }
  return box.absorbs == std::array<bool, 6>{} ? std::nullopt : std::optional(box);
}

}  // namespace

std::optional<OpenBox> open_box(const Problem& problem) {
  for (const GridSpec& grid : problem.domain.grids) {
    if (const auto box = open_box(grid, problem)) return box;
  }
  return std::nullopt;
}

Vec3 bloch_phases(const Problem& problem) {
  Vec3 phases;
  const auto& wave = problem.incident;
  const std::optional<OpenBox> box = wave ? open_box(problem) : std::nullopt;
  for (int axis = 0; box && axis < box->dimension; ++axis) {
    const double delay = dot(box->edge(axis), wave->direction) / wave->speed;
    const double phase =
        std::remainder(wave->signal.function->frequency().value_or(0) * delay, 2 * pi);
    if (box->shape.periodic[axis] && std::abs(phase) >= 1e-6) phases[axis] = phase;
  }
  return phases;
}

FunctionPtr IncidentWave::on_wall(double a, double b) const {
  const IncidentWave wave = *this;
  if (const std::optional<double> omega = signal.function->frequency()) {
    const auto shape = [=](const Vec3& x, const Vec3& n) { return phasor(wave, a, b, x, n); };
    const FunctionPtr steady = harmonic_function(shape, *omega, origin);
    return switched_on(layered ? steady : with_formula(steady, plane_wave_formula(wave, a, b)),
                       ramp);
  }
  const auto value = [=](const Vec3& x, const Vec3& n, double t) {
    return pulse_on_wall<double>(wave, a, b, x, n, t);
  };
  return with_formula(moving_function(value, signal.function->origin()),
                      pulse_on_wall(wave, a, b, vector_variable(Variable::x),
                                    vector_variable(Variable::nx), Formula::variable(Variable::t)));
}

FunctionPtr IncidentWave::added_to_output() const {
  if (total) return field();
  if (!layered) return nullptr;
  IncidentWave plane = *this;
  plane.layered = nullptr;
  return sum_of(field(), -1, plane.field());
}

Forcing IncidentWave::contrast_forcing(const FunctionPtr& c) const {
  if (!c) return {};
  const IncidentWave wave = *this;
  const auto contrast = [=](const Vec3& x, const Vec3& n) {
    const double own = wave.layered ? wave.layered->layers().speed_at(x) : wave.speed;
    return std::pow(c->value(x, n, 0) / own, 2) - 1;
  };
  if (const std::optional<double> omega = signal.function->frequency()) {
    const auto shape = [=](const Vec3& x, const Vec3& n) {
      return -*omega * *omega * contrast(x, n) * phasor(wave, 1, 0, x, n);
    };
    return harmonic_scattering(shape);
  }
  return pulse_scattering(nullptr, harmonic_function(contrast, 0, c->origin()));
}

std::complex<double> IncidentWave::amplitude(const Vec3& x) const {
  return phasor(*this, 1, 0, x, {});
}

Forcing IncidentWave::harmonic_scattering(const Amplitude& shape) const {
  Forcing forcing =
      harmonic_forcing(harmonic_function(shape, *signal.function->frequency(), origin));
  for (Product& term : forcing.products) term.signal = switched_on(term.signal, ramp);
  return forcing;
}

Forcing IncidentWave::pulse_scattering(const FunctionPtr& slope, const FunctionPtr& bend) const {
  const IncidentWave wave = *this;
  const auto term = [&](const FunctionPtr& shape, int order) {
    const auto value = [=](const Vec3& x, const Vec3& n, double t) {
      const double derivative = pulse_derivative(wave, t - delay_at(wave, x), order);
      return derivative == 0 ? 0 : shape->value(x, n, 0) * derivative;
    };
    const Formula local =
        Formula::variable(Variable::t) - delay_at(wave, vector_variable(Variable::x));
    return with_formula(
        moving_function(value, signal.function->origin()),
        Formula(Op::chain, shape_formula(shape), pulse_derivative(wave, local, order)));
  };
  if (!slope) return {{}, term(bend, 2), bend};
  const auto size = [=](const Vec3& x, const Vec3& n) {
    return std::abs(bend->value(x, n, 0)) +
           std::abs(slope->value(x, n, 0)) * wave.cell / wave.speed;
  };
  return {{}, sum_of(term(bend, 2), 1, term(slope, 1)), harmonic_function(size, 0, bend->origin())};
}

}  // namespace overwave
