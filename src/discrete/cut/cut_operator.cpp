#include "discrete/cut/cut_operator.hpp"

#include <algorithm>
#include <cmath>
#include <complex>

#include "physics/incident_wave.hpp"
#include "physics/time_harmonic.hpp"

namespace overwave {
namespace {

template <class Member>
FoundProbe find_probe(const Discretisation& discrete, Member probes, const Vec3& x) {
  for (auto grid = static_cast<int>(discrete.grids.size()) - 1; grid >= 0; --grid) {
    const CutOperator* cut = discrete.grids[grid].cut.get();
    if (cut == nullptr) continue;
    if (const auto found = (cut->*probes).find(x); found != (cut->*probes).end())
      return std::pair(&found->second, grid);
  }
  return std::nullopt;
}

struct PlacedFunction {
  FunctionPtr function;
  Vec3 position, normal;
  double weight;
};

/// It is harmonic if all its terms are, at one frequency.
FunctionPtr sum_in_time(const std::vector<PlacedFunction>& terms) {
  if (terms.empty()) return nullptr;
  const Function& first = *terms.front().function;
  const auto is_alike = [&](const PlacedFunction& term) {
    return term.function->frequency() == first.frequency();
  };
  if (first.frequency() && std::all_of(terms.begin(), terms.end(), is_alike)) {
    std::complex<double> sum = 0;
    for (const auto& [function, position, normal, weight] : terms)
      sum += weight * function->amplitude(position, normal);
    return harmonic_signal(sum, *first.frequency(), first.origin());
  }
  const auto value = [terms](const Vec3& /*x*/, const Vec3& /*normal*/, double t) {
    double sum = 0;
    for (const auto& [function, position, normal, weight] : terms)
      sum += weight * function->value(position, normal, t);
    return sum;
  };
  return moving_function(value, first.origin());
}

}  // namespace

FunctionPtr function_of(const CutDatum& datum, const Discretisation& discrete) {
  const Problem& problem = discrete.problem;
  if (datum.kind == CutDatum::wall) return problem.boundaries[datum.number].data;
  if (datum.kind == CutDatum::incident)
    return problem.incident ? problem.incident->field() : nullptr;
  if (!problem.excitation) return nullptr;
  const Excitation& drives = *problem.excitation;
  if (datum.kind == CutDatum::forcing)
    return drives.stated_forcing.value_or(drives.forcing).whole();
  const PointSource& source = drives.sources[datum.number];
  if (!source.sheet) return source.signal.function;
  if (harmonic_settings(problem) != nullptr)
    return time_derivative(source.signal.function, discrete.plan.dt);
  return signal_rate(source, discrete.plan.dt, problem.time.end);
}

bool drives_a_cut(const Discretisation& discrete, int source) {
  return std::any_of(discrete.grids.begin(), discrete.grids.end(), [&](const DiscreteGrid& grid) {
    return grid.cut &&
           std::any_of(grid.cut->data.begin(), grid.cut->data.end(), [&](const CutDatum& datum) {
             return datum.kind == CutDatum::source && datum.number == source;
           });
  });
}

FoundProbe find_cut_source(const Discretisation& discrete, const Vec3& x) {
  return find_probe(discrete, &CutOperator::sources, x);
}

FoundProbe find_cut_receiver(const Discretisation& discrete, const Vec3& x) {
  return find_probe(discrete, &CutOperator::receivers, x);
}

/// Near a body the total field is interpolated, since only that obeys the wall's condition.
FunctionPtr added_to_receiver(const Discretisation& discrete, const Vec3& x) {
  const Problem& problem = discrete.problem;
  std::vector<PlacedFunction> terms;
  if (const FunctionPtr added = field_added_to_output(problem)) terms.push_back({added, x, {}, 1});
  const FoundProbe found = find_cut_receiver(discrete, x);
  if (!found) return sum_in_time(terms);
  for (const auto& [datum, weight] : found->first->data)
    terms.push_back({function_of(datum, discrete), datum.position, datum.normal, weight});
  if (const FunctionPtr wave = problem.incident ? problem.incident->field() : nullptr) {
    terms.push_back({wave, x, {}, -1});
    for (const auto& [unknown, weight] : found->first->unknowns)
      terms.push_back({wave, discrete.grids[found->second].position(unknown.node), {}, weight});
  }
  return sum_in_time(terms);
}

/// With the term in dt^4, a step is stable while dt^2 times the stiffest eigenvalue is under 12.
/// Without it, that eigenvalue stands in place of the one that the order 4 has in a plain box.
double cut_rate(const CutOperator& cut, const Accuracy& accuracy, double wave_rate) {
  if (accuracy.time == 4) return std::max(wave_rate, std::sqrt(cut.stiffest / 11.9));
  const double excess = cut.stiffest - second_difference_symbol(4, pi) * wave_rate * wave_rate;
  return std::sqrt(wave_rate * wave_rate +
                   std::max(excess, 0.0) / second_difference_symbol(accuracy.space, pi));
}

}  // namespace overwave
