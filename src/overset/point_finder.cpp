
#include <algorithm>
#include <cmath>

#include "geometry/absorbing_layer.hpp"
#include "overset/assembly.hpp"

namespace overwave {
namespace {

/// What speaks against a block: how far the point is off its centre, and its interpolation points.
/// Infinite if it holds an unused node or one in a matched layer, or would extrapolate.
double penalty(const OversetGrid& overset, const Donor& block) {
  const ComponentGrid& grid = overset.grids[block.grid];
  const GridMask& mask = overset.masks[block.grid];
  const int order = overset.order_on(block.grid);
  double off_centre = 0;
  IndexBox nodes{block.corner, shifted(block.corner, {1, 1, 1})};
  for (int axis = 0; axis < grid.dimension; ++axis) {
    const double off = std::abs(block.index[axis] - 0.5 * order);
    if (off > 0.5 * order + 2 * wall_tolerance) return HUGE_VAL;
    off_centre += std::max(0.0, off - 0.501);
    nodes.hi[axis] += order;
  }
  const IndexBox smooth = unmatched_nodes(grid);
  double worst = 0;
  for_each_node(nodes, [&](const Index3& unwrapped) {
    const Index3 node = grid.wrapped(unwrapped);
    if (!smooth.contains(node)) worst = HUGE_VAL;
    if (worst == HUGE_VAL || mask.discretisation.contains(node)) return;
    worst = mask.fringe.contains(node) ? 100 : HUGE_VAL;
  });
  return off_centre + worst;
}

/// The blocks that hold a location, the centred one first.
std::vector<Donor> blocks_round(const OversetGrid& overset, const Location& at) {
  const int order = overset.order_on(at.grid);
  const int half = order / 2;
  IndexBox moves;
  for (int axis = 0; axis < overset.dimension; ++axis) moves.hi[axis] = order + 1;
  std::vector<Donor> blocks;
  for_each_node(moves, [&](const Index3& move) {
    Donor block{{}, at.grid, {}, {}};
    for (int axis = 0; axis < overset.dimension; ++axis) {
      const int by = move[axis] > half ? half - move[axis] : move[axis];
      block.corner[axis] = nearest_line(at.index[axis]) - half + by;
      block.index[axis] = at.index[axis] - block.corner[axis];
    }
    block.corner = overset.grids[at.grid].wrapped(block.corner);
    blocks.push_back(block);
  });
  return blocks;
}

}  // namespace

PointFinder::PointFinder(const OversetGrid& overset)
    : overset_(overset),
      finder_(overset.grids, overset.periods),
      shifts_(image_shifts(overset.periods)) {}

std::vector<Location> PointFinder::locations(const Vec3& x) const {
  std::vector<Location> found;
  finder_.locate(x, found);
  return found;
}

std::optional<Donor> PointFinder::block_at(const Vec3& x) const {
  std::optional<Donor> best;
  double least = HUGE_VAL;
  for (const Location& at : locations(x)) {
    for (const Donor& block : blocks_round(overset_, at)) {
      const double cost = penalty(overset_, block);
      if (cost == 0) return block;
      if (cost >= least - 1e-9) continue;
      least = cost;
      best = block;
    }
  }
  return best;
}

std::vector<int> PointFinder::grids_near(const Vec3& x, double radius) const {
  const Vec3 reach(radius, radius, radius);
  std::vector<int> grids;
  for (const Vec3& shift : shifts_) {
    const std::vector<int> more = finder_.near({x + shift - reach, x + shift + reach});
    grids.insert(grids.end(), more.begin(), more.end());
  }
  std::sort(grids.begin(), grids.end());
  grids.erase(std::unique(grids.begin(), grids.end()), grids.end());
  return grids;
}

IndexSet PointFinder::nodes_near(int grid, const IndexSet& set, const Vec3& x,
                                 double radius) const {
  const ComponentGrid& owner = overset_.grids[grid];
  std::vector<Index3> nodes;
  std::vector<IndexSet> parts{set};
  while (!parts.empty()) {
    const IndexSet part = std::move(parts.back());
    parts.pop_back();
    if (part.size() <= 64) {
      for_each_node(part, [&](const Index3& node) {
        if (norm(separation(x, owner.position(node))) <= radius) nodes.push_back(node);
      });
      continue;
    }
    const Bounds bounds = bounds_of(owner, part.bounds());
    const auto reaches = [&](const Vec3& shift) { return bounds.distance(x + shift) <= radius; };
    if (std::none_of(shifts_.begin(), shifts_.end(), reaches)) continue;
    for (const IndexBox& half : halves_of(part.bounds())) parts.push_back(part.clipped(half));
  }
  return IndexSet(nodes);
}

Vec3 PointFinder::separation(const Vec3& x, const Vec3& y) const {
  Vec3 d = y - x;
  for (const Vec3& period : overset_.periods) {
    d = d - std::round(dot(d, period) / dot(period, period)) * period;
  }
  return d;
}

double cell_size(const ComponentGrid& grid, const Vec3& index) {
  const Frame tangents = grid.mapping->tangents(index);
  double longest = 0;
  for (int axis = 0; axis < grid.dimension; ++axis) {
    longest = std::max(longest, norm(tangents[axis]));
  }
  return longest;
}

}  // namespace overwave
