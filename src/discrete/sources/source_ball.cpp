#include "discrete/sources/source_ball.hpp"

#include <algorithm>
#include <cmath>

#include "discrete/media/edges.hpp"
#include "discrete/node_roles.hpp"
#include "discrete/sources/source_weights.hpp"
#include "geometry/absorbing_layer.hpp"
#include "overset/reach.hpp"

namespace overwave {
namespace {

double middle_cell(const DiscreteGrid& grid) {
  const IndexBox& nodes = stated_nodes(grid);
  return cell_size(grid, 0.5 * (to_vec3(nodes.lo) + to_vec3(shifted(nodes.hi, {-1, -1, -1}))));
}

/// The nodes round which the step is not symmetric: interpolation points, and the walls that are no
/// mirrors.
IndexSet irregular_nodes(const DiscreteGrid& grid, const GridMask& mask) {
  IndexSet nodes = mask.fringe;
  for (int face = 0; face < 2 * grid.dimension; ++face) {
    const Boundary* wall = grid.boundary(face);
    if (wall == nullptr || wall->is_open() || is_mirror(grid, face)) continue;
    nodes = nodes | mask.discretisation.clipped(grid.nodes.face(face / 2, face % 2));
  }
  return nodes;
}

/// The largest cell at x or at an irregular node that is near x, as counted in that node's own
/// cells. None if there is no such node.
std::optional<double> irregular_cell(const Discretisation& discrete, const PointFinder& finder,
                                     const Vec3& x) {
  // The edge of the damped band along an overlap is irregular too.
  const double near = 8.0001 + std::clamp(discrete.problem.scheme.upwind.reach.value_or(0), 8, 56);
  constexpr double coarsest_neighbour = 16;
  double at_source = 0;
  for (const Location& at : finder.locations(x)) {
    at_source = std::max(at_source, cell_size(discrete.grids[at.grid], at.index));
  }
  std::optional<double> largest;
  for (const int number : finder.grids_near(x, near * coarsest_neighbour * at_source)) {
    const DiscreteGrid& grid = discrete.grids[number];
    const IndexSet irregular = irregular_nodes(grid, discrete.overset.masks[number]);
    const double radius = near * std::max(at_source, middle_cell(grid));
    for_each_node(finder.nodes_near(number, irregular, x, radius), [&](const Index3& node) {
      const Vec3 index = grid.layer ? grid.layer->foot(to_vec3(node)) : to_vec3(node);
      const double cell = cell_size(grid, index);
      if (norm(finder.separation(x, grid.position(node))) > near * cell) return;
      largest = std::max(largest.value_or(at_source), cell);
    });
  }
  return largest;
}

/// It is 1 over the inner third of the radius. A sudden cut would leave a source of its own.
double taper(double distance, double radius) {
  const double left = std::clamp(1.5 * (1 - distance / radius), 0.0, 1.0);
  return left * left * left * (10 + left * (6 * left - 15));
}

/// Adds each copy of these nodes that is within `radius` of x.
void add_sites(const Discretisation& discrete, const IndexSet& nodes, const Vec3& x, double radius,
               BallPart& part) {
  const std::vector<Vec3>& periods = discrete.overset.periods;
  IndexBox copies;
  for (std::size_t n = 0; n < periods.size(); ++n) {
    copies.lo[n] = -static_cast<int>(std::lround(radius / norm(periods[n])));
    copies.hi[n] = 1 - copies.lo[n];
  }
  for_each_node(nodes, [&](const Index3& node) {
    const Site nearest = nearest_site(discrete, part.grid, node, x);
    for_each_node(copies, [&](const Index3& further) {
      const Site site{part.grid, node, shifted(nearest.copy, further)};
      const double share = taper(norm(position_of(discrete, site) - x), radius);
      if (share > 0) part.sites.emplace_back(site, share);
    });
  });
}

}  // namespace

Vec3 shift_of(const Discretisation& discrete, const Index3& copy) {
  const std::vector<Vec3>& periods = discrete.overset.periods;
  Vec3 shift;
  for (std::size_t n = 0; n < periods.size(); ++n) shift = shift + copy[n] * periods[n];
  return shift;
}

Vec3 position_of(const Discretisation& discrete, const Site& site) {
  return discrete.grids[site.grid].position(site.node) + shift_of(discrete, site.copy);
}

Site nearest_site(const Discretisation& discrete, int grid, const Index3& node, const Vec3& x) {
  const std::vector<Vec3>& periods = discrete.overset.periods;
  Site site{grid, node, {}};
  for (std::size_t n = 0; n < periods.size(); ++n) {
    const double along = dot(x - discrete.grids[grid].position(node), periods[n]);
    site.copy[n] = static_cast<int>(std::lround(along / dot(periods[n], periods[n])));
  }
  return site;
}

std::optional<SourceBall> ball_round(const Discretisation& discrete, const PointFinder& finder,
                                     const PointSource& source) {
  const Vec3& x = source.position;
  const std::optional<double> cell = irregular_cell(discrete, finder, x);
  if (!cell) return std::nullopt;
  // What the taper leaves out goes as (cell / radius)^4, so a radius that follows the wavelength
  // keeps the order. Much further out the singular terms would be far larger than the field itself,
  // and so would the errors that the scheme makes on them.
  const double wavelength = shortest_wavelength(discrete, *source.signal.function, x, *cell);
  const double most = discrete.overset.dimension == 3 ? 20 : 48;
  const double radius = *cell * std::clamp(std::round(wavelength / *cell), 10.0, most);
  // The singular field knows nothing of a body that is cut out of a box, nor of a density.
  const double clear = radius + 4 * *cell;
  for (const int grid : finder.grids_near(x, clear)) {
    const GridMask& mask = discrete.overset.masks[grid];
    if (!finder.nodes_near(grid, mask.cut, x, clear).empty()) return std::nullopt;
    if (discrete.grids[grid].dense &&
        !steep_densities(discrete.grids[grid],
                         finder.nodes_near(grid, mask.discretisation, x, clear), 1 + 1e-6)
             .empty())
      return std::nullopt;
  }
  return SourceBall{x, *cell, radius};
}

std::vector<BallPart> parts_of(const Discretisation& discrete, const PointFinder& finder,
                               const SourceBall& ball) {
  std::vector<BallPart> parts;
  for (const int number : finder.grids_near(ball.center, ball.radius)) {
    const DiscreteGrid& grid = discrete.grids[number];
    const GridMask& mask = discrete.overset.masks[number];
    BallPart& part = parts.emplace_back(BallPart{number, {}});
    const auto add = [&](const IndexSet& nodes, double radius) {
      add_sites(discrete, finder.nodes_near(number, nodes, ball.center, radius), ball.center,
                radius, part);
    };
    const IndexSet advanced = advanced_nodes(grid, mask);
    const double share = 2 * middle_cell(grid) / ball.cell;
    if (!grid.is_box() || share > 0.9) {
      add(advanced, ball.radius);
      continue;
    }
    // A much finer box needs the whole radius only where it reads the coarser grid.
    const int reach = 2 * halo_width(discrete.overset.order);
    const IndexSet fringe = finder.nodes_near(number, mask.fringe, ball.center, ball.radius);
    const IndexSet rim = within_grid(grid, cube_reach(grid, fringe, reach));
    add(advanced & rim, ball.radius);
    add(advanced - rim, share * ball.radius);
  }
  return parts;
}

bool is_mirror(const DiscreteGrid& grid, int face) {
  const Boundary* wall = grid.boundary(face);
  return wall != nullptr && !wall->is_open() && grid.is_box() &&
         (wall->b == 0 || (wall->a == 0 && !grid.relative_speed));
}

}  // namespace overwave
