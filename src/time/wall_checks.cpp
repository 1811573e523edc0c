#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <set>
#include <string>

#include "overset/bounds.hpp"
#include "time/input_checks.hpp"

namespace overwave {
namespace {

/// The first node of a wall at which the cells are thin, and skewed by 45 degrees at an aspect of
/// 3, or by 30 degrees at one of 10.
std::optional<Index3> thin_skewed_node(const DiscreteGrid& grid, const GridMask& mask, int face) {
  const int axis = face / 2;
  std::optional<Index3> found;
  const IndexSet wall = mask.discretisation.clipped(grid.nodes.face(axis, face % 2));
  for_each_node(wall, [&](const Index3& node) {
    const Metric metric = metric_at(*grid.mapping, to_vec3(node));
    for (int k = 0; k < grid.dimension && !found; ++k) {
      const double across = std::sqrt(metric.product(axis, axis));
      const double along = std::sqrt(metric.product(k, k));
      const double sine = std::abs(metric.product(axis, k)) / (across * along);
      const double aspect = std::max(across / along, along / across);
      if ((aspect >= 3 && sine > 0.7) || (aspect >= 10 && sine > 0.5)) found = node;
    }
  });
  return found;
}

std::optional<std::string> doubtful_wall(const Discretisation& discrete, int number, int face) {
  const DiscreteGrid& grid = discrete.grids[number];
  // A box is equally stiff all along its walls.
  if (grid.is_box() && discrete.plan.implicit[number] && discrete.plan.cfl[number] > 1000) {
    return fmt::format(
        "is stepped at CFL {:.0f}, where rounding error limits the accuracy. Lower "
        "the time step",
        discrete.plan.cfl[number]);
  }
  if (grid.kind() != GridKind::skewed || grid.self_adjoint()) return std::nullopt;
  const std::optional<Index3> node = thin_skewed_node(grid, discrete.overset.masks[number], face);
  if (!node) return std::nullopt;
  return fmt::format(
      "has thin, skewed cells at {}, which can be inaccurate or unstable. Check the case with "
      R"(overwave stability, or set scheme.operator = "self-adjoint")",
      describe_position(grid.position(*node), grid.dimension));
}

}  // namespace

void check_walls(Discretisation& discrete) {
  std::set<int> warned;
  for (std::size_t n = 0; n < discrete.grids.size(); ++n) {
    const DiscreteGrid& grid = discrete.grids[n];
    for (int face = 0; face < 2 * grid.dimension && warned.count(grid.family) == 0; ++face) {
      const Boundary* wall = grid.boundary(face);
      if (wall == nullptr || wall->is_open() || wall->b == 0) continue;
      const std::optional<std::string> doubt = doubtful_wall(discrete, static_cast<int>(n), face);
      if (!doubt) continue;
      discrete.warnings.push_back(fmt::format(
          R"({}: the {} wall {} of grid "{}" {})", grid.origin, wall->a == 0 ? "Neumann" : "Robin",
          grid.sides[face / 2][face % 2].name, grid.name, *doubt));
      warned.insert(grid.family);
    }
  }
}

}  // namespace overwave
