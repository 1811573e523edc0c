#include "studies/far_field.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "discrete/cut/cut_operator.hpp"
#include "geometry/absorbing_layer.hpp"
#include "physics/incident_wave.hpp"
#include "physics/time_harmonic.hpp"

namespace overwave {
namespace {

/// Gregory's rule of fourth order, by the lines from an end.
constexpr std::array<double, 3> end_weights{3. / 8, 7. / 6, 23. / 24};

/// The grid that absorbs on all its sides; negative if there is none.
int open_grid(const Discretisation& discrete) {
  const auto found =
      std::find_if(discrete.grids.begin(), discrete.grids.end(), [](const auto& grid) {
        bool open = true;
        for (int face = 0; face < 2 * grid.dimension; ++face) {
          open = open && grid.boundary(face) != nullptr && grid.boundary(face)->is_open();
        }
        return open;
      });
  return found == discrete.grids.end() ? -1 : static_cast<int>(found - discrete.grids.begin());
}

IndexBox enclosed_nodes(const DiscreteGrid& box) {
  return stated_nodes(box).grown(box.dimension, -surface_margin);
}

/// Each rank adds the lines that it owns.
void gather_face(const Discretisation& discrete, const Stepper& stepper, SurfaceFace& face,
                 const Communicator& world) {
  const int number = face.grid, axis = face.axis;
  const IndexBox& nodes = face.nodes;
  world.together([&] {
    for (const int patch : discrete.partition.of_grid[number]) {
      if (discrete.partition.patches[patch].rank != world.rank()) continue;
      for (int by = -surface_margin; by <= surface_margin; ++by) {
        const IndexBox own =
            intersection({shifted(nodes.lo, axis, by), shifted(nodes.hi, axis, by)},
                         discrete.partition.patches[patch].nodes);
        if (own.empty()) continue;
        Vector real(own.size()), imag(own.size());
        stepper.field(Level::current).read(patch, own, real.data());
        stepper.field(Level::previous).read(patch, own, imag.data());
        for_each_node(own, [&](const Index3& node) {
          const Complex u(real[own.offset(node)], imag[own.offset(node)]);
          const std::int64_t at = nodes.offset(shifted(node, axis, -by));
          if (by == 0) face.value[at] = u;
          face.slope[at] += face.slope_weight(by) * u;
        });
      }
    }
  });
  for (std::vector<Complex>* values : {&face.value, &face.slope}) {
    world.sum(reinterpret_cast<double*>(values->data()), 2 * static_cast<int>(values->size()));
  }
}

/// Along one axis of a face: each node's way from the first, and the length that it stands for.
struct Edge {
  std::vector<Vec3> offsets;
  Vector weights;

  std::vector<Complex> factors(const Vec3& wavevector) const {
    std::vector<Complex> all;
    for (std::size_t n = 0; n < weights.size(); ++n) {
      all.push_back(std::polar(weights[n], -dot(wavevector, offsets[n])));
    }
    return all;
  }
};

Edge edge_of(const DiscreteGrid& box, const IndexBox& nodes, int axis) {
  const int count = nodes.extent(axis);
  if (count == 1) return {{Vec3()}, {1}};
  Edge edge;
  for (int n = 0; n < count; ++n) {
    const Index3 node = shifted(nodes.lo, axis, n);
    const std::size_t from_end = std::min(n, count - 1 - n);
    edge.offsets.push_back(box.position(node) - box.position(nodes.lo));
    edge.weights.push_back((from_end < end_weights.size() ? end_weights[from_end] : 1) *
                           norm(box.mapping->tangents(to_vec3(node))[axis]));
  }
  return edge;
}

/// Adds the integral of (u dE/dn - E du/dn) with E = exp(-i k direction . x), for each direction
/// of this rank. On a box E is a product, so a direction takes few exponentials.
void integrate(const DiscreteGrid& box, const SurfaceFace& face, double k,
               const std::vector<Vec3>& directions, std::vector<Complex>& values,
               const Communicator& world) {
  const Edge rows = edge_of(box, face.nodes, face.axis == 0 ? 1 : 0);
  const Edge columns = edge_of(box, face.nodes, face.axis == 2 ? 1 : 2);
  const Vec3 across = box.mapping->tangents(to_vec3(face.nodes.lo))[face.axis];
  const Vec3 normal = ((face.side == 0 ? -1 : 1) / norm(across)) * across;
  const Vec3 corner = box.position(face.nodes.lo);
  const std::size_t first = world.rank(), ranks = world.size(), count = directions.size();
#pragma omp parallel for
  for (std::size_t n = first; n < count; n += ranks) {
    const Vec3 wavevector = k * directions[n];
    const std::vector<Complex> inner = rows.factors(wavevector);
    const Complex rate(0, -dot(wavevector, normal));
    Complex sum = 0;
    std::size_t at = 0;
    for (const Complex& outer : columns.factors(wavevector)) {
      Complex value = 0, slope = 0;
      for (const Complex& factor : inner) {
        value += factor * face.value[at];
        slope += factor * face.slope[at++];
      }
      sum += outer * (rate * value - slope);
    }
    values[n] += sum * std::polar(1.0, -dot(wavevector, corner));
  }
}

}  // namespace

double FarField::theta(std::size_t n) const {
  return 360.0 * static_cast<double>(n % longitudes) / longitudes;
}

double FarField::phi(std::size_t n) const {
  const std::size_t row = n / longitudes;
  return latitudes == 1 ? 90 : 180.0 * static_cast<double>(row) / (latitudes - 1);
}

std::string far_field_obstacle(const Discretisation& discrete) {
  const int number = open_grid(discrete);
  if (discrete.overset.dimension == 1 || number < 0) {
    return "it needs a 2D or 3D box that absorbs on every side";
  }
  const DiscreteGrid& box = discrete.grids[number];
  const int d = box.dimension;
  const IndexBox inner = enclosed_nodes(box).grown(d, -surface_margin - 1);
  const IndexSet band = IndexSet(stated_nodes(box)) - IndexSet(inner);
  const IndexSet cut(box.cut ? box.cut->cells : IndexBox{{}, {}});
  if (inner.empty() || !(band - discrete.overset.masks[number].discretisation).empty() ||
      !(band & cut).empty()) {
    return "the box's outer five lines must be clear of other grids and of bodies";
  }
  const Problem& problem = discrete.problem;
  const double outside = problem.medium.speed_at(box.position(stated_nodes(box).lo));
  const double density = problem.medium.density_at(box.position(stated_nodes(box).lo));
  const FunctionPtr forcing = problem.excitation ? problem.excitation->forcing.whole() : nullptr;
  bool even = true;
  double rim = 0, peak = 0;
  for_each_node(stated_nodes(box), [&](const Index3& node) {
    const bool outer = !inner.contains(node);
    const Vec3 x = box.position(node);
    if (outer)
      even = even && std::abs(problem.medium.speed_at(x) / outside - 1) < 1e-3 &&
             std::abs(problem.medium.density_at(x) / density - 1) < 1e-3 &&
             problem.medium.loss_at(x) < 1e-7;
    double& largest = outer ? rim : peak;
    if (!forcing) return;
    if (forcing->frequency()) largest = std::max(largest, std::abs(forcing->amplitude(x, {})));
    for (int n = 0; !forcing->frequency() && !problem.incident && n < 8; ++n)
      largest = std::max(largest,
                         std::abs(forcing->value(x, {}, std::ldexp(0.93 * problem.time.end, -n))));
  });
  if (!even)
    return "the wave speed and the density must be constant, with no loss, on the box's outer five "
           "lines";
  bool driven = rim > 1e-3 * peak;
  for (std::size_t n = 0; problem.excitation && n < problem.excitation->sources.size(); ++n) {
    for (const Vec3& x : problem.excitation->sources[n].outline(d)) {
      const Vec3 index = box.mapping->locate(x - box.offset).value();
      for (int axis = 0; axis < d; ++axis) {
        driven = driven || index[axis] < inner.lo[axis] + surface_margin ||
                 index[axis] > inner.end(axis, 1) - surface_margin;
      }
    }
  }
  return driven ? "the forcing or a source reaches the box's outer lines" : "";
}

std::vector<Vec3> FarField::directions() const {
  std::vector<Vec3> all;
  for (std::size_t n = 0; n < values.size(); ++n) {
    const double round = theta(n) * pi / 180, down = phi(n) * pi / 180;
    all.emplace_back(std::sin(down) * std::cos(round), std::sin(down) * std::sin(round),
                     std::cos(down));
  }
  return all;
}

FarField blank_pattern(int dimension, int longitudes) {
  const int latitudes = dimension == 3 ? 2 * std::max(1, longitudes / 4) + 1 : 1;
  return {longitudes, latitudes,
          std::vector<Complex>(static_cast<std::size_t>(longitudes) * latitudes)};
}

double SurfaceFace::slope_weight(int by) const {
  return centred_weight(2 * surface_margin, 1, side == 0 ? -by : by) / cell;
}

std::vector<SurfaceFace> surface_faces(const Discretisation& discrete) {
  const int number = open_grid(discrete);
  const DiscreteGrid& box = discrete.grids[number];
  std::vector<SurfaceFace> faces;
  for (int face = 0; face < 2 * box.dimension; ++face) {
    const IndexBox nodes = enclosed_nodes(box).face(face / 2, face % 2);
    const std::vector<Complex> zeros(nodes.size());
    faces.push_back({number, face / 2, face % 2,
                     norm(box.mapping->tangents(to_vec3(nodes.lo))[face / 2]), nodes, zeros,
                     zeros});
  }
  return faces;
}

std::vector<Complex> far_field_of(const Discretisation& discrete,
                                  const std::vector<SurfaceFace>& faces, double omega,
                                  const std::vector<Vec3>& directions, const Communicator& world) {
  const DiscreteGrid& box = discrete.grids[faces.front().grid];
  const double k = omega / discrete.problem.medium.speed_at(box.position(stated_nodes(box).lo));
  std::vector<Complex> values(directions.size());
  for (const SurfaceFace& face : faces) integrate(box, face, k, directions, values, world);
  world.sum(reinterpret_cast<double*>(values.data()), 2 * static_cast<int>(values.size()));
  // The far field of Green's function.
  const Complex green =
      box.dimension == 3 ? 1 / (4 * pi) : std::polar(1 / std::sqrt(8 * pi * k), pi / 4);
  for (Complex& value : values) value *= green;
  return values;
}

FarField far_field(const Discretisation& discrete, const Stepper& stepper,
                   const Communicator& world) {
  const HelmholtzSpec& settings = *discrete.problem.helmholtz;
  const int dimension = discrete.overset.dimension;
  std::vector<SurfaceFace> faces = surface_faces(discrete);
  for (SurfaceFace& face : faces) gather_face(discrete, stepper, face, world);
  FarField pattern =
      blank_pattern(dimension, settings.far_field.value_or(dimension == 3 ? 72 : 360));
  pattern.values = far_field_of(discrete, faces, settings.omega, pattern.directions(), world);
  return pattern;
}

}  // namespace overwave
