#include "studies/spectra.hpp"

#include <fmt/format.h>
#include <algorithm>

#include "discrete/sources/source_weights.hpp"
#include "geometry/bodies/body.hpp"
#include "physics/incident_wave.hpp"
#include "time/case_probes.hpp"

namespace overwave {
namespace {

template <class Value>
Vector at_every_step(const Discretisation& discrete, const Value& value) {
  Vector samples(discrete.plan.steps + 1);
  for (std::size_t n = 0; n < samples.size(); ++n)
    samples[n] = value(static_cast<double>(n) * discrete.plan.dt);
  return samples;
}

Vector samples_of(const Discretisation& discrete, const PointSource& source) {
  return at_every_step(
      discrete, [&](double t) { return source.rise(t) * value_at(*source.signal.function, t); });
}

Vec3 place_of_shortest_waves(const Discretisation& discrete) {
  const DiscreteGrid& grid = discrete.grids.front();
  return slowest_place(discrete).value_or(grid.position(stated_nodes(grid).lo));
}

/// Keeps the place at which a function of space and time is strongest.
class StrongestPlace {
 public:
  explicit StrongestPlace(const Discretisation& discrete) : discrete_(discrete) {}

  void look(const FunctionPtr& function, const Vec3& x, const Vec3& normal) {
    double sum = 0;
    // The times crowd towards the start, where a pulse is.
    for (int n = 1; n <= 64; ++n)
      sum +=
          std::abs(function->value(x, normal, discrete_.problem.time.end * std::pow(n / 64.0, 3)));
    if (!(sum > most_)) return;
    most_ = sum;
    function_ = function;
    x_ = x;
    normal_ = normal;
  }

  std::optional<Drive> drive() const {
    if (!function_) return std::nullopt;
    return Drive{
        function_->origin() + " at " + describe_position(x_, discrete_.overset.dimension),
        at_every_step(discrete_, [&](double t) { return function_->value(x_, normal_, t); })};
  }

 private:
  const Discretisation& discrete_;
  double most_ = 0;
  FunctionPtr function_;
  Vec3 x_, normal_;
};

void look_at_walls(const Discretisation& discrete, std::size_t number, StrongestPlace& place) {
  const DiscreteGrid& grid = discrete.grids[number];
  for (int face = 0; face < 2 * grid.dimension; ++face) {
    const Boundary* wall = grid.boundary(face);
    if (wall == nullptr || !wall->data) continue;
    const IndexSet nodes =
        discrete.overset.masks[number].discretisation.clipped(grid.nodes.face(face / 2, face % 2));
    std::int64_t count = 0;
    for_each_node(nodes, [&](const Index3& node) {
      if (count++ % (nodes.size() / 4000 + 1) != 0) return;
      const Vec3 across = grid.mapping->tangents(to_vec3(node))[face / 2];
      place.look(wall->data, grid.position(node),
                 ((face % 2 == 0 ? -1 : 1) / norm(across)) * across);
    });
  }
}

}  // namespace

std::vector<Complex> transforms_of(const Vector& rows, std::size_t columns, double dt, double omega,
                                   int stride) {
  std::vector<Complex> sums(columns);
  const Complex turn = std::polar(1.0, omega * stride * dt);
  Complex factor = stride * dt;
  for (std::size_t first = 0; first < rows.size(); first += stride * columns, factor *= turn) {
    const Complex weight = first == 0 ? factor / 2.0 : factor;
    for (std::size_t n = 0; n < columns; ++n) sums[n] += weight * rows[first + n];
  }
  return sums;
}

void refuse_uncarried(const Discretisation& discrete, double frequency, const std::string& origin) {
  const double speed = discrete.problem.medium.speed_at(place_of_shortest_waves(discrete));
  const double most = 1 / (3 * std::max(bulk_cell(discrete) / speed, discrete.plan.dt));
  if (frequency <= most) return;
  throw InputError(origin,
                   fmt::format("the grid cannot carry {:.6g} cycles a unit of time: above {:.3g} a "
                               "wave has fewer than 3 points or steps",
                               frequency, most),
                   "Lower domain.spacing, or check the frequency's units.");
}

std::optional<std::string> coarse_frequency(const Discretisation& discrete, double frequency,
                                            const std::string& origin) {
  return coarse_signal(discrete, *harmonic_signal(1, 2 * pi * frequency, origin),
                       place_of_shortest_waves(discrete), bulk_cell(discrete));
}

std::optional<Drive> driving_signal(const Discretisation& discrete) {
  const Problem& problem = discrete.problem;
  if (const auto& wave = problem.incident) {
    return Drive{wave->origin, at_every_step(discrete, [&](double t) {
                   return wave->rise(t) * value_at(*wave->signal.function, t);
                 })};
  }
  if (problem.excitation && !problem.excitation->sources.empty()) {
    const PointSource& source = problem.excitation->sources.front();
    return Drive{source.origin, samples_of(discrete, source)};
  }
  StrongestPlace place(discrete);
  const FunctionPtr forcing = problem.excitation ? problem.excitation->forcing.whole() : nullptr;
  for (std::size_t number = 0; number < discrete.grids.size(); ++number) {
    if (!forcing) look_at_walls(discrete, number, place);
    if (forcing)
      for_spread_nodes(
          discrete, number, [&](const Vec3& x) { place.look(forcing, x, {}); }, 2e4);
  }
  for (std::size_t n = 0;
       !place.drive() && discrete.overset.bodies && n < discrete.overset.bodies->list.size(); ++n) {
    for (const Boundary& wall : problem.boundaries) {
      const std::vector<Vec3>& vertices = discrete.overset.bodies->list[n].surface.vertices;
      for (std::size_t vertex = 0; wall.data && vertex < vertices.size();
           vertex += vertices.size() / 4000 + 1)
        place.look(wall.data, vertices[vertex], Vec3(1));
    }
  }
  return place.drive();
}

int transform_stride(const Discretisation& discrete, const Drive& drive, const Vector& omegas) {
  constexpr std::size_t most_sources = 8;
  const double dt = discrete.plan.dt;
  const Problem& problem = discrete.problem;
  if (problem.initial.u || problem.initial.ut || problem.initial.random_seed) return 1;
  std::vector<Vector> signals{drive.samples};
  for (std::size_t n = 0;
       problem.excitation && n < std::min(problem.excitation->sources.size(), most_sources); ++n)
    signals.push_back(samples_of(discrete, problem.excitation->sources[n]));
  const auto keeps = [&](int stride) {
    return std::all_of(omegas.rbegin(), omegas.rend(), [&](double omega) {
      return omega * stride * dt < 2.5 &&
             std::all_of(signals.begin(), signals.end(), [&](const Vector& signal) {
               const Complex whole = transforms_of(signal, 1, dt, omega)[0];
               return std::abs(transforms_of(signal, 1, dt, omega, stride)[0] - whole) <=
                      1e-5 * std::abs(whole);
             });
    });
  };
  int stride = 16;
  while (stride > 1 && !keeps(stride)) --stride;
  return stride;
}

}  // namespace overwave
