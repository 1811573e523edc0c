// Transducers as weights on nodes.
#include <fmt/format.h>

#include <unordered_map>

#include "discrete/cut/cut_operator.hpp"
#include "discrete/node_roles.hpp"
#include "discrete/sources/source_weights.hpp"
#include "geometry/absorbing_layer.hpp"
#include "overset/bounds.hpp"
#include "overset/reach.hpp"

namespace overwave {
namespace {

constexpr const char* inwards = "Move it, or widen the box. Check the units of its diameter.";

InputError refusal(const PointSource& source, const char* cause, const Vec3& x,
                   const char* remedy) {
  return {source.origin,
          fmt::format("the transducer {} at {}", cause, describe_position(x, source.coordinates)),
          remedy};
}

/// The grid that holds the middle of a transducer, and its points on that grid.
struct PlacedSheet {
  int grid;
  std::vector<SheetPoint> points;
};

PlacedSheet place_sheet(const Discretisation& discrete, const PointFinder& finder,
                        const PointSource& source) {
  const FoundProbe probe = find_cut_source(discrete, source.position);
  const Donor block = probe ? Donor() : finder.block_at(source.position).value();
  const int number = probe ? probe->second : block.grid;
  const DiscreteGrid& grid = discrete.grids[number];
  if (is_wider_than(source, grid))
    throw refusal(source, "is wider than the domain", source.position, inwards);
  return {number, source.points(grid.dimension,
                                grid.cut ? box_cell(grid)
                                         : cell_size(grid, to_vec3(block.corner) + block.index))};
}

}  // namespace

double box_cell(const DiscreteGrid& box) { return cell_size(box, to_vec3(stated_nodes(box).lo)); }

bool is_wider_than(const PointSource& source, const DiscreteGrid& grid) {
  return source.sheet && grid.dimension > 1 &&
         source.sheet->diameter > 2.01 * bounds_of(grid).radius();
}

void check_sheet(const Discretisation& discrete, const PointFinder& finder,
                 const PointSource& source) {
  const char* apart = "Keep it about 8 cells clear of overlaps, or give that wall as a [[body]].";
  const auto [number, points] = place_sheet(discrete, finder, source);
  const DiscreteGrid& grid = discrete.grids[number];
  std::vector<Index3> nearest;
  for (const auto& [x, area] : points) {
    if (const FoundProbe probe = find_cut_source(discrete, x)) {
      if (probe->first->in_fluid) continue;
      throw refusal(source, "reaches into a body", x, "Move it onto the wall, or clear of it.");
    }
    const std::optional<Donor> block = finder.block_at(x);
    if (!block) throw refusal(source, "reaches outside the domain", x, inwards);
    if (block->grid != number) throw refusal(source, "crosses an overlap", x, apart);
    const Vec3 index = to_vec3(block->corner) + block->index;
    if (in_layer(grid, index)) throw refusal(source, "reaches outside the domain", x, inwards);
    Index3& node = nearest.emplace_back();
    for (int k = 0; k < grid.dimension; ++k) node[k] = static_cast<int>(std::lround(index[k]));
    node = grid.wrapped(node);
  }
  const GridMask& mask = discrete.overset.masks[number];
  const IndexSet near = within_grid(
      grid, cube_reach(grid, IndexSet(nearest), discrete.overset.order_on(number) / 2 + 2));
  for_each_node(near - mask.discretisation, [&](const Index3& node) {
    throw refusal(source, "is too near an overlap", grid.position(node), apart);
  });
}

SourceWeights sheet_weights(const Discretisation& discrete, const PointFinder& finder,
                            const PointSource& source) {
  const Medium& medium = discrete.problem.medium;
  const PlacedSheet sheet = place_sheet(discrete, finder, source);
  const int number = sheet.grid;
  const DiscreteGrid& grid = discrete.grids[number];
  const bool by_mass = medium.relative_modulus(source.position) > 0;
  std::unordered_map<std::int64_t, std::pair<Index3, double>> shares;
  for (const SheetPoint& point : sheet.points) {
    const Vec3& x = point.position;
    if (find_cut_source(discrete, x)) continue;
    const double strength =
        source.strength(point, medium.speed_at(x)) / (by_mass ? medium.relative_modulus(x) : 1);
    for_each_donor_node(
        grid, finder.block_at(x).value(), discrete.overset.order_on(number) + 1,
        [&](const Index3& node, double share) {
          shares.try_emplace(grid.nodes.offset(node), node, 0.0).first->second.second +=
              strength * share;
        });
  }
  SourceWeights weights;
  for (const auto& [offset, share] : shares)
    add_share(discrete, number, share.first, share.second, by_mass, weights);
  return weights;
}

}  // namespace overwave
