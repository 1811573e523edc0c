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

/// The lines between the surface and the sides, which its centred differences read.
constexpr int margin = 2;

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
  return stated_nodes(box).grown(box.dimension, -margin);
}

/// One face of the surface, with u and du/dn at its nodes.
struct Face {
  int axis, side;
  IndexBox nodes;
  std::vector<Complex> value, slope;
};

/// Each rank adds the lines that it owns.
Face gather_face(const Discretisation& discrete, const Stepper& stepper, int number, int axis,
                 int side, const Communicator& world) {
  const DiscreteGrid& box = discrete.grids[number];
  const IndexBox nodes = enclosed_nodes(box).face(axis, side);
  Face face{axis, side, nodes, std::vector<Complex>(nodes.size()),
            std::vector<Complex>(nodes.size())};
  const double cell = norm(box.mapping->tangents(to_vec3(nodes.lo))[axis]);
  world.together([&] {
    for (const int patch : discrete.partition.of_grid[number]) {
      if (discrete.partition.patches[patch].rank != world.rank()) continue;
      for (int line = -margin; line <= margin; ++line) {
        const int by = side == 0 ? -line : line;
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
          if (line == 0) face.value[at] = u;
          face.slope[at] += centred_weight(2 * margin, 1, line) / cell * u;
        });
      }
    }
  });
  for (std::vector<Complex>* values : {&face.value, &face.slope}) {
    world.sum(reinterpret_cast<double*>(values->data()), 2 * static_cast<int>(values->size()));
  }
  return face;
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
void integrate(const DiscreteGrid& box, const Face& face, double k, FarField& pattern,
               const Communicator& world) {
  const Edge rows = edge_of(box, face.nodes, face.axis == 0 ? 1 : 0);
  const Edge columns = edge_of(box, face.nodes, face.axis == 2 ? 1 : 2);
  const Vec3 across = box.mapping->tangents(to_vec3(face.nodes.lo))[face.axis];
  const Vec3 normal = ((face.side == 0 ? -1 : 1) / norm(across)) * across;
  const Vec3 corner = box.position(face.nodes.lo);
  const std::size_t first = world.rank(), ranks = world.size(), count = pattern.values.size();
#pragma omp parallel for
  for (std::size_t n = first; n < count; n += ranks) {
    const double theta = pattern.theta(n) * pi / 180;
    const double phi = pattern.phi(n) * pi / 180;
    const Vec3 wavevector =
        k * Vec3(std::sin(phi) * std::cos(theta), std::sin(phi) * std::sin(theta), std::cos(phi));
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
    pattern.values[n] += sum * std::polar(1.0, -dot(wavevector, corner));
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
  const IndexBox inner = enclosed_nodes(box).grown(d, -margin - 1);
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
    if (forcing) largest = std::max(largest, std::abs(forcing->amplitude(x, {})));
  });
  if (!even)
    return "the wave speed and the density must be constant, with no loss, on the box's outer five "
           "lines";
  bool driven = rim > 1e-3 * peak;
  for (std::size_t n = 0; problem.excitation && n < problem.excitation->sources.size(); ++n) {
    const Vec3 index =
        box.mapping->locate(problem.excitation->sources[n].position - box.offset).value();
    for (int axis = 0; axis < d; ++axis) {
      driven = driven || index[axis] < inner.lo[axis] + margin ||
               index[axis] > inner.end(axis, 1) - margin;
    }
  }
  return driven ? "the forcing or a source reaches the box's outer lines" : "";
}

FarField far_field(const Discretisation& discrete, const Stepper& stepper,
                   const Communicator& world) {
  const int number = open_grid(discrete);
  const DiscreteGrid& box = discrete.grids[number];
  const HelmholtzSpec& settings = *discrete.problem.helmholtz;
  const bool solid = box.dimension == 3;
  FarField pattern;
  pattern.longitudes = settings.far_field.value_or(solid ? 72 : 360);
  if (solid) pattern.latitudes = 2 * std::max(1, pattern.longitudes / 4) + 1;
  pattern.values.resize(static_cast<std::size_t>(pattern.longitudes) * pattern.latitudes);

  const double k =
      settings.omega / discrete.problem.medium.speed_at(box.position(stated_nodes(box).lo));
  for (int face = 0; face < 2 * box.dimension; ++face) {
    integrate(box, gather_face(discrete, stepper, number, face / 2, face % 2, world), k, pattern,
              world);
  }
  world.sum(reinterpret_cast<double*>(pattern.values.data()),
            2 * static_cast<int>(pattern.values.size()));
  // The far field of Green's function.
  const Complex green = solid ? 1 / (4 * pi) : std::polar(1 / std::sqrt(8 * pi * k), pi / 4);
  for (Complex& value : pattern.values) value *= green;
  return pattern;
}

}  // namespace overwave
