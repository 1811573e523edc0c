// How the matched layers are laid out. Their kernels are launched in matched_lines.cpp.
#include "discrete/device/matched_layers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "discrete/device/media/listed_memory.hpp"
#include "discrete/layer_stretches.hpp"
#include "discrete/node_roles.hpp"
#include "geometry/absorbing_layer.hpp"
#include "kernels/loops.hpp"

namespace overwave {
namespace {

/// The nodes of a layer's lines, from `inside` lines before its face to before its far end.
IndexBox line_nodes(const DiscreteGrid& grid, int face, int inside) {
  const int axis = face / 2;
  IndexBox nodes = free_nodes(grid);
  if (face % 2 == 0) nodes.hi[axis] = grid.layer->unmatched.lo[axis] + 1 + inside;
  if (face % 2 == 1) nodes.lo[axis] = grid.layer->unmatched.hi[axis] - 1 - inside;
  return nodes;
}

/// An axis that the grid lacks has no stride, so that differences along it stay in the array.
Address address_in(const StoredPatch& window, const Index3& node, int dimension) {
  const Index3 strides = window.strides();
  return {window.slot(node), {dimension > 1 ? strides[1] : 0, dimension > 2 ? strides[2] : 0}};
}

}  // namespace

Region beyond_matched_layers(const Subdomain& local) {
  return local.region([&](const StoredPatch& patch) {
    const DiscreteGrid& grid = local.grid(patch);
    IndexBox kept = patch.stored;
    for (int axis = 0; axis < grid.dimension; ++axis) {
      if (is_matched(grid, axis, 0)) kept.lo[axis] = grid.nodes.lo[axis] + 1;
      if (is_matched(grid, axis, 1)) kept.hi[axis] = grid.nodes.hi[axis] - 1;
    }
    return grid.layer ? IndexSet(patch.stored) - IndexSet(kept) : IndexSet();
  });
}

MatchedLayers::MatchedLayers(const DeviceGrid& grid)
    : grid_(grid),
      group_(grid.single() ? lines_in_group<float> : lines_in_group<double>),
      points_(grid.nothing()) {
  std::vector<LayerSide> sides;
  int edge_slots = field_margin;
  for (std::size_t patch = 0; patch < points_.sets.size(); ++patch)
    add_sides(patch, sides, edge_slots);
  if (sides.empty()) return;
  std::int64_t memory = 0;
  for (int axis = 2; axis >= 0; --axis) memory = add_groups(axis, sides, memory);
  sides_ = upload("overwave::layer_sides", sides);
  memories_ = zero_field("overwave::layer_memories", memory, grid.single());
  edges_ = zero_field("overwave::layer_edges", edge_slots + field_margin, grid.single());
  set_factors();
}

void MatchedLayers::add_sides(std::size_t patch, std::vector<LayerSide>& sides, int& edge_slots) {
  const StoredPatch& level = grid_.layout.patches()[patch];
  const DiscreteGrid& box = grid_.grid(level);
  if (!box.layer || !box.layer->matched) return;
  const int reach = grid_.discrete.overset.order / 2;
  const PatchWeights<double> weights = patch_constants(grid_.discrete, level.grid).in_double;
  const IndexBox clear = unmatched_nodes(box, reach + 1);
  const std::size_t first_side = sides.size();
  for (int face = 2 * box.dimension - 1; face >= 0; --face) {
    const int axis = face / 2;
    if (!is_matched(box, axis, face % 2)) continue;
    const IndexBox nodes = intersection(line_nodes(box, face, reach), level.nodes);
    if (nodes.empty()) continue;
    points_.sets[patch] = points_.sets[patch] | grid_.advanced.sets[patch].clipped(nodes);
    LayerSide side{};
    side.axis = axis;
    side.outwards = 2 * (face % 2) - 1;
    side.cells = nodes.extent(axis) - reach;
    side.factors = sides.empty() ? 0 : sides.back().factors + sides.back().cells;
    side.level = address_in(level, nodes.lo, box.dimension);
    side.square = weights.square;
    for (int k = 0; k < 3; ++k) {
      side.first[k] = nodes.lo[k];
      side.extent[k] = nodes.extent(k);
      side.second[k] = weights.second[k];
    }
    for (int k = 0; k < 2; ++k) {
      side.clear_first[k] = k < axis ? clear.lo[k] - nodes.lo[k] : 0;
      side.clear_end[k] = k < axis ? clear.hi[k] - nodes.lo[k] : nodes.extent(side.across());
    }
    std::fill_n(side.earlier, 4, -1);
    for (std::size_t other = first_side; other < sides.size() && sides[other].axis > axis; ++other)
      side.earlier[other - first_side] = static_cast<int>(other);
    if (axis > 0) {
      // Its rows are aligned as those of the level are.
      StoredPatch window{level.patch, level.grid, nodes, nodes,
                         edge_slots + level.start % row_alignment};
      window.stored.lo[0] = level.stored.lo[0];
      window.stored.hi[0] = level.stored.hi[0];
      side.edge = address_in(window, nodes.lo, box.dimension);
      edge_slots += static_cast<int>(window.stored.size()) + row_alignment;
    }
    sides.push_back(side);
    on_host_.push_back({level.patch,
                        face,
                        nodes,
                        cells_a_step(grid_.discrete, level.grid, face),
                        axis == 0 ? 0 : side.level.start % group_,
                        {}});
  }
}

/// Groups come in the order of memory, so that a thread takes much the same nodes as in the update.
std::int64_t MatchedLayers::add_groups(int axis, const std::vector<LayerSide>& sides,
                                       std::int64_t memory) {
  std::vector<LineGroup> groups;
  for (int number = 0; number < static_cast<int>(sides.size()); ++number) {
    const LayerSide& side = sides[number];
    for (int across = 0; side.axis == axis && across < side.extent[side.across()]; ++across) {
      for (int beside = -on_host_[number].overhang; beside < side.extent[side.beside()];
           beside += group_)
        groups.push_back({number, beside, across, 0});
    }
  }
  const auto place = [&](const LineGroup& group) {
    const LayerSide& side = sides[group.side];
    const int j = axis == 0 ? group.beside : axis == 2 ? group.across : 0;
    return side.level.moved(0, j, axis == 2 ? 0 : group.across).start;
  };
  std::stable_sort(groups.begin(), groups.end(),
                   [&](const LineGroup& a, const LineGroup& b) { return place(a) < place(b); });
  for (LineGroup& group : groups) {
    on_host_[group.side].memories.push_back(group.memory = memory);
    memory += std::int64_t{grid_.discrete.overset.order} * sides[group.side].cells * group_;
  }
  groups_[axis] = upload("overwave::line_groups", groups);
  return memory;
}

std::vector<MatchedLayers::Memory> MatchedLayers::memories() const {
  std::vector<Memory> all;
  for (int number = 0; number < static_cast<int>(grid_.discrete.grids.size()); ++number) {
    const DiscreteGrid& box = grid_.discrete.grids[number];
    for (int face = 0; face < 2 * box.dimension; ++face) {
      if (!is_matched(box, face / 2, face % 2)) continue;
      for (int part = 0; part < grid_.discrete.overset.order; ++part) {
        all.push_back({fmt::format("layer_{}_{}", box.sides[face / 2][face % 2].name, part), number,
                       face, line_nodes(box, face, 0), part});
      }
    }
  }
  return all;
}

std::vector<std::int64_t> MatchedLayers::slots_of(const Memory& memory, int patch,
                                                  const IndexBox& box) const {
  const auto side = std::find_if(on_host_.begin(), on_host_.end(), [&](const Side& each) {
    return each.patch == patch && each.face == memory.face;
  });
  if (side == on_host_.end()) throw std::logic_error("a patch lacks a layer that it should hold");
  const int axis = memory.face / 2, beside = axis == 0 ? 1 : 0, across = 3 - axis - beside;
  const std::int64_t cells = memory.nodes.extent(axis);
  const std::size_t groups_beside = side->memories.size() / side->nodes.extent(across);
  std::vector<std::int64_t> slots;
  for_each_node(box, [&](const Index3& node) {
    const int cell = std::abs(node[axis] - memory.nodes.end(axis, 1 - memory.face % 2));
    const int line = node[beside] - side->nodes.lo[beside] + side->overhang;
    const std::size_t group =
        (node[across] - side->nodes.lo[across]) * groups_beside + line / group_;
    slots.push_back(side->memories[group] +
                    (2 * (memory.part / 2 * cells + cell) + memory.part % 2) * group_ +
                    line % group_);
  });
  return slots;
}

void MatchedLayers::read(const Memory& memory, int patch, const IndexBox& box,
                         double* values) const {
  if (!box.empty()) read_listed(grid_.space, memories_, slots_of(memory, patch, box), values);
}

void MatchedLayers::write(const Memory& memory, int patch, const IndexBox& box,
                          const double* values) const {
  if (!box.empty()) write_listed(grid_.space, memories_, slots_of(memory, patch, box), values);
}

}  // namespace overwave
