// Transducers as weights on nodes.
#include <fmt/format.h>

#include <unordered_map>

#include "discrete/node_roles.hpp"
#include "discrete/sources/source_weights.hpp"
#include "overset/bounds.hpp"
#include "overset/reach.hpp"

namespace overwave {
namespace {

double cell_at(const Discretisation& discrete, const PointFinder& finder, const Vec3& x) {
  const Donor block = finder.block_at(x).value();
  return cell_size(discrete.grids[block.grid], to_vec3(block.corner) + block.index);
}

}  // namespace

void check_sheet(const Discretisation& discrete, const PointFinder& finder,
                 const PointSource& source) {
  const int dimension = discrete.overset.dimension;
  const auto refusal = [&](const char* cause, const Vec3& x, const char* remedy) {
    return InputError(
        source.origin,
        fmt::format("the transducer {} at {}", cause, describe_position(x, dimension)), remedy);
  };
  const char* inwards = "Move it, or widen the box. Check the units of its diameter.";
  const char* apart = "Keep it about 8 cells clear of overlaps and of bodies with walls.";
  const int number = finder.block_at(source.position).value().grid;
  const DiscreteGrid& grid = discrete.grids[number];
  if (dimension > 1 && source.sheet->diameter > 2.01 * bounds_of(grid).radius())
    throw refusal("is wider than the domain", source.position, inwards);
  std::vector<Index3> nearest;
  for (const SheetPoint& point :
       source.points(dimension, cell_at(discrete, finder, source.position))) {
    const std::optional<Donor> block = finder.block_at(point.position);
    if (!block) throw refusal("reaches outside the domain", point.position, inwards);
    if (block->grid != number) throw refusal("crosses an overlap", point.position, apart);
    const Vec3 index = to_vec3(block->corner) + block->index;
    if (in_layer(grid, index)) throw refusal("reaches outside the domain", point.position, inwards);
    Index3& node = nearest.emplace_back();
    for (int k = 0; k < dimension; ++k) node[k] = static_cast<int>(std::lround(index[k]));
    node = grid.wrapped(node);
  }
  const GridMask& mask = discrete.overset.masks[number];
  const IndexSet near = within_grid(
      grid, cube_reach(grid, IndexSet(nearest), discrete.overset.order_on(number) / 2 + 2));
  for_each_node((near - mask.discretisation) | (near & mask.cut), [&](const Index3& node) {
    throw refusal("is too near an overlap or a body", grid.position(node), apart);
  });
}

SourceWeights sheet_weights(const Discretisation& discrete, const PointFinder& finder,
                            const PointSource& source) {
  const Medium& medium = discrete.problem.medium;
  const int number = finder.block_at(source.position).value().grid;
  const DiscreteGrid& grid = discrete.grids[number];
  const bool by_mass = medium.relative_modulus(source.position) > 0;
  std::unordered_map<std::int64_t, std::pair<Index3, double>> shares;
  for (const auto& [x, area] :
       source.points(grid.dimension, cell_at(discrete, finder, source.position))) {
    const double strength =
        2 * medium.speed_at(x) * area / (by_mass ? medium.relative_modulus(x) : 1);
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
