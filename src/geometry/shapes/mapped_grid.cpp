// The mapping is sampled at the nodes and then treated as a Plot3D block. So it needs no
// derivatives, no inverse and no values beyond its sides, and is checked for folds and cuts.
#include "geometry/shapes/shapes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "geometry/plot3d/plot3d_grid.hpp"
#include "overwave/user_mapping.hpp"

namespace overwave {
namespace {

NodeTable sample_mapping(const GridSpec& spec, const UserMapping& mapping, const IndexBox& nodes) {
  NodeTable table{mapping.dimension, nodes, {}, {}};
  table.points.reserve(nodes.size());
  for_each_node(nodes, [&](const Index3& node) {
    Vec3 r;
    for (int axis = 0; axis < table.dimension; ++axis)
      r[axis] = 1.0 * node[axis] / nodes.end(axis, 1);
    const UserMapping::Point x = mapping.position(r);
    table.points.emplace_back(x[0], x[1], table.dimension == 3 ? x[2] : 0);
    if (std::isfinite(norm(table.points.back()))) return;
    throw grid_error(spec,
                     fmt::format("its mapping is not finite at r = ({}, {}, {})", r[0], r[1], r[2]),
                     "Define it for all r from 0 to 1, the ends included.");
  });
  return table;
}

/// Without `cells`, an axis gets so many that about none is longer than the spacing.
GridDraft draft_mapped(const GridSpec& spec, const UserMapping& mapping, const Domain& domain) {
  constexpr int probes = 32;
  GridDraft draft{start_grid(spec, mapping.dimension), {}, {}};
  IndexBox nodes;
  std::fill_n(nodes.hi.begin(), mapping.dimension, probes + 1);
  const NodeTable coarse = sample_mapping(spec, mapping, nodes);
  for (int axis = 0; axis < mapping.dimension; ++axis) {
    double longest = 0;
    for_each_node(IndexBox{{}, shifted(nodes.hi, axis, -1)}, [&](const Index3& node) {
      longest = std::max(longest, norm(coarse[shifted(node, axis, 1)] - coarse[node]));
    });
    const Division division = divide_axis(spec, domain, mapping.dimension, axis, probes * longest);
    draft.cells[axis] = division.cells ? *division.cells
                                       : std::max(cells_across(division.length, *division.spacing),
                                                  least_cells + 1.0);
  }
  return draft;
}

}  // namespace

ComponentGrid build_mapped_grid(const GridSpec& spec, const MappedSpec& mapped,
                                const Domain& domain, Geometry& report) {
  const UserMapping& mapping = *mapped.mapping;
  const IndexBox nodes = finish_grid(spec, draft_mapped(spec, mapping, domain)).nodes;
  NodeBlock block{spec,
                  "its mapping",
                  sample_mapping(spec, mapping, nodes),
                  {},
                  std::string("ijk", mapping.dimension)};
  prepare_block(block, std::nullopt, report);
  std::vector<std::string> side_names;
  ComponentGrid grid = grid_of_block(std::move(block), side_names, report);
  check_side_names(spec, side_names);
  return grid;
}

double count_mapped_nodes(const GridSpec& spec, const MappedSpec& mapped, const Domain& domain) {
  return draft_mapped(spec, *mapped.mapping, domain).node_count();
}

}  // namespace overwave
