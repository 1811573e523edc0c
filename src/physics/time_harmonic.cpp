#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "core/stencils.hpp"
#include "overwave/error.hpp"
#include "physics/incident_wave.hpp"
#include "physics/pulse.hpp"
#include "physics/time_harmonic.hpp"

namespace overwave {
namespace {

InputError not_harmonic(const Function& function, double omega) {
  return {function.origin(),
          fmt::format("it depends on time, but not as a wave of helmholtz.omega = {:.12g}", omega),
          "Give the amplitude, without t, or write a * cos(omega * t) + b * sin(omega * t)."};
}

/// Places about the origin at many scales, and in each box and on its sides. A case may be of any
/// size, and far from the origin.
std::vector<Vec3> probe_places(const Domain& domain) {
  constexpr int count = 256;
  constexpr std::size_t most_grids = 16;
  const auto scattered = [](int n) {
    return Vec3(std::sin(1.1 * n), std::sin(2.3 * n), std::sin(3.7 * n));
  };
  std::vector<Vec3> places(count);
  for (int n = 0; n < count; ++n) places[n] = std::ldexp(1.0, n % 12 - 6) * scattered(n);
  for (std::size_t grid = 0; grid < std::min(domain.grids.size(), most_grids); ++grid) {
    const auto* box = std::get_if<BoxSpec>(&domain.grids[grid].shape);
    for (int n = 0; box != nullptr && n < count; ++n) {
      Vec3 fractions = scattered(n);
      for (double& part : fractions) part = std::clamp(0.5 + 0.6 * part, 0.0, 1.0);
      places.push_back(OpenBox{*box, domain.dimension, {}}.at(fractions));
    }
  }
  return places;
}

/// Throws unless the function is Re(amplitude e^{-i omega t}) at a spread of places and times.
void check_harmonic(const Function& function, const Function& harmonic, const Domain& domain) {
  const double omega = *harmonic.frequency();
  double size = 0;
  double mismatch = 0;
  int n = 0;
  for (const Vec3& x : probe_places(domain)) {
    const Vec3 normal(std::cos(n), std::sin(n));
    const double t = 0.37 * n++ / omega;
    const double value = function.value(x, normal, t);
    const double error = std::abs(value - harmonic.value(x, normal, t));
    if (!std::isfinite(error)) continue;
    size = std::max(size, std::abs(value));
    mismatch = std::max(mismatch, error);
  }
  if (mismatch > 1e-6 * size) throw not_harmonic(function, omega);
}

/// A function without t is an amplitude, and one with t must be harmonic already.
FunctionPtr at_frequency(const FunctionPtr& function, const Problem& problem) {
  if (!function) return nullptr;
  const double omega = problem.helmholtz->omega;
  if (const std::optional<double> own = function->frequency()) {
    if (own != 0.0 && std::abs(*own - omega) > 1e-8 * omega) throw not_harmonic(*function, omega);
    return harmonic_function(
        [=](const Vec3& x, const Vec3& n) { return function->amplitude(x, n); }, omega,
        function->origin());
  }
  const auto amplitude = [=](const Vec3& x, const Vec3& n) {
    return std::complex(function->value(x, n, 0), function->value(x, n, pi / (2 * omega)));
  };
  FunctionPtr harmonic = harmonic_function(amplitude, omega, function->origin());
  check_harmonic(*function, *harmonic, problem.domain);
  // A pulse that misses every probe would pass for zero.
  if (as_pulse(function) != nullptr && harmonic->amplitude({}, {}) == 0.0) {
    throw not_harmonic(*function, omega);
  }
  return harmonic;
}

std::shared_ptr<const Excitation> harmonic_excitation(const Problem& problem) {
  const HelmholtzSpec& settings = *problem.helmholtz;
  const double omega = settings.omega;
  Excitation excitation = problem.excitation ? *problem.excitation : Excitation();
  Forcing& forcing = excitation.forcing;
  for (Product& term : forcing.products) term.signal = at_frequency(term.signal, problem);
  forcing.rest = at_frequency(forcing.rest, problem);
  FunctionPtr f = sum_of(at_frequency(settings.f, problem), 1, forcing.whole());
  if (const FunctionPtr imaginary = at_frequency(settings.f_imag, problem)) {
    const auto turned = [=](const Vec3& x, const Vec3& n) {
      return std::complex(0.0, 1.0) * imaginary->amplitude(x, n);
    };
    f = sum_of(f, 1, harmonic_function(turned, omega, imaginary->origin()));
  }
  forcing = harmonic_forcing(f);
  for (PointSource& source : excitation.sources) {
    source.signal.function = at_frequency(source.signal.function, problem);
  }
  if (!f && excitation.sources.empty()) return nullptr;
  return std::make_shared<Excitation>(std::move(excitation));
}

void choose_scheme(Problem& problem, const HelmholtzSpec& settings) {
  SchemeSpec& scheme = problem.scheme;
  if (scheme.precision == Precision::single_words) {
    problem.warnings.push_back(
        problem.file +
        ": WaveHoltz needs double precision, and uses it in spite of scheme.precision");
  }
  scheme.precision = Precision::double_words;
  // At 1/4 the stiffest modes would sit on a double root. More slows the short waves of implicit
  // grids, which brings them nearer to omega and lets them grow in an overlap.
  scheme.alpha2 = 0.26;
  scheme.alpha4 = 0;
  // Only corrections can spare the wave that is sought. A second would hold the short waves so
  // close to the iterate's own that a pass could hardly change them.
  if (scheme.upwind.type != UpwindType::none) {
    scheme.upwind.type = UpwindType::corrector;
    scheme.upwind.corrections = 1;
  }

  // GMRES needs each pass to be linear, to well within its tolerance.
  problem.solver.tolerance =
      std::min(problem.solver.tolerance, std::max(settings.tolerance / 100, 1e-14));

  problem.time.end = settings.period();
  const auto asked = std::count_if(scheme.implicit_grids.begin(), scheme.implicit_grids.end(),
                                   [](const auto& grid) { return grid.second; });
  const bool all_implicit = scheme.stepping == Stepping::implicit_steps ||
                            (scheme.stepping == Stepping::spie &&
                             static_cast<std::size_t>(asked) == problem.domain.grids.size());
  const bool usual = problem.time.cfl == usual_cfl(scheme.order);
  if (settings.steps_per_period) {
    problem.time.dt = settings.period() / *settings.steps_per_period;
  } else if (all_implicit && !problem.time.dt && usual) {
    problem.time.dt = settings.period() / 10;
  }
  // WaveHoltz has no error in time, so at every order it steps as near to the limit as order 4.
  if (usual) problem.time.cfl = usual_cfl(4);
  problem.time.cfl_with_implicit.reset();
  problem.time.cfl *= explicit_limit(accuracy_of(problem));
}

}  // namespace

Problem time_harmonic(Problem problem) {
  if (!problem.helmholtz) {
    throw InputError(problem.file, "the case has no [helmholtz] table",
                     "Add one, with omega and the forcing's amplitude f.");
  }
  HelmholtzSpec settings = *problem.helmholtz;
  for (Boundary& wall : problem.boundaries) wall.data = at_frequency(wall.data, problem);
  problem.exact = at_frequency(problem.exact, problem);
  problem.initial = {};
  problem.excitation = harmonic_excitation(problem);
  if (problem.incident) {
    IncidentWave wave = *problem.incident;
    wave.signal.function = at_frequency(wave.signal.function, problem);
    wave.ramp = 0;
    problem.incident = std::make_shared<IncidentWave>(std::move(wave));
  }
  settings.active = true;
  problem.helmholtz = std::make_shared<HelmholtzSpec>(std::move(settings));
  choose_scheme(problem, *problem.helmholtz);
  return problem;
}

}  // namespace overwave
