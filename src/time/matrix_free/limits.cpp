#include "time/matrix_free/limits.hpp"

#include <algorithm>
#include <cmath>

#include "discrete/node_roles.hpp"

namespace overwave {
namespace {

// A step is stable while the eigenvalues z of the slowed Laplacian are under 12, and a CFL number C
// gives z = 16 C^2 / 3. The added mass leaves at most 2.7 more than the other axes give alone, so
// these keep z under 10.
constexpr double most_sideways_cfl = 1.17, most_plain_cfl = 1.3;

/// A Robin wall pulls on all the stiff cells as one, which are about c dt thick. This bounds a / b
/// times that.
constexpr double most_spring = 0.25;

Index3 along(int axis, int by) { return shifted(Index3{}, axis, by); }

}  // namespace

bool can_be_matrix_free(const DiscreteGrid& grid) {
  return grid.dimension > 1 && !grid.is_box() && !grid.layer &&
         (grid.self_adjoint() || grid.mapping->orthogonal());
}

double skew_factor(const DiscreteGrid& grid, const Metric& metric) {
  return grid.mapping->orthogonal() ? 1 : 1 + (grid.dimension - 1) * metric.skew(grid.dimension);
}

IndexSet inner_line_nodes(const DiscreteGrid& grid, const GridMask& mask, int axis) {
  return advanced_nodes(grid, mask) & mask.discretisation.shifted(along(axis, 1)) &
         mask.discretisation.shifted(along(axis, -1));
}

int line_axis(const DiscreteGrid& grid, const GridMask& mask) {
  int axis = -1;
  double thinnest = 0;
  for (int face = 0; face < 2 * grid.dimension; ++face) {
    if (grid.boundary(face) == nullptr) continue;
    const int k = face / 2;
    const IndexSet wall = mask.discretisation.clipped(grid.nodes.face(k, face % 2));
    for (const Span& span : wall.spans()) {
      const double product = metric_at(*grid.mapping, to_vec3(span.first())).product(k, k);
      if (product <= thinnest) continue;
      thinnest = product;
      axis = k;
    }
  }
  return axis;
}

LineLimit line_limit(const DiscreteGrid& grid, const GridMask& mask) {
  const int axis = line_axis(grid, mask);
  if (axis < 0) return {};
  const IndexSet inner = inner_line_nodes(grid, mask, axis);
  double rate = 0;
  const auto consider = [&](const Index3& node, bool slowed) {
    const Metric metric = metric_at(*grid.mapping, to_vec3(node));
    const double speed = std::sqrt(squared_speed(grid, node));
    double sum = 0;
    for (int face = 0; face < 2 * grid.dimension; ++face) {
      const Boundary* wall = grid.boundary(face);
      if (wall == nullptr || wall->b == 0 || depth_beyond(grid, face, node) != 0) continue;
      rate = std::max(rate, speed * wall->a / wall->b / most_spring);
      if (face / 2 == axis) slowed = inner.contains(shifted(node, axis, 1 - face % 2 * 2));
    }
    for (int k = 0; k < grid.dimension; ++k) sum += k == axis && slowed ? 0 : metric.product(k, k);
    rate = std::max(rate, speed * std::sqrt(sum * skew_factor(grid, metric)) /
                              (slowed ? most_sideways_cfl : most_plain_cfl));
  };
  for (const Span& span : inner.spans()) {
    const int step = grid.repeats(0) ? span.length() : 1;
    for (Index3 node = span.first(); node[0] < span.end; node[0] += step) consider(node, true);
  }
  for_each_node(advanced_nodes(grid, mask) - inner,
                [&](const Index3& node) { consider(node, false); });
  return {axis, 1 / rate};
}

}  // namespace overwave
