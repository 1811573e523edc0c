#include "discrete/cut/probes.hpp"

#include <algorithm>

#include "geometry/absorbing_layer.hpp"
#include "overset/grid_finder.hpp"

namespace overwave {
namespace {

/// The cell's nodes if the point is in its fluid, and otherwise none.
std::vector<std::pair<int, double>> signed_nodes(const DiscreteGrid& box, const FluidPieces& pieces,
                                                 const CutNodes& nodes, const Index3& cell,
                                                 const Vec3& within) {
  std::vector<std::pair<int, double>> found;
  if (const std::optional<int> piece = pieces.piece_at(cell, within)) {
    for (int use = *piece * nodes.block; use < (*piece + 1) * nodes.block; ++use)
      found.emplace_back(nodes.of_use[use], nodes.sign_of_use[use]);
  } else if (nodes.kinds[nodes.number(cell)] == CutNodes::plain) {
    for_each_node(block_offsets(box.dimension, 4), [&](const Index3& offset) {
      const FoldedNode image = folded(box, shifted(cell, offset));
      found.emplace_back(nodes.number(image.node), image.sign);
    });
  }
  return found;
}

}  // namespace

Index3 cell_holding(const DiscreteGrid& box, const Vec3& index) {
  const IndexBox cells = cells_in(box, stated_nodes(box));
  Index3 cell{};
  for (int k = 0; k < box.dimension; ++k) {
    cell[k] = static_cast<int>(std::floor(index[k]));
    if (!box.periodic[k]) cell[k] = std::clamp(cell[k], cells.lo[k], cells.hi[k] - 1);
  }
  return cell;
}

std::optional<Vec3> index_among(const IndexSet& cells, const DiscreteGrid& box, const Vec3& x) {
  const std::optional<Vec3> index = without_layers(box).mapping->locate(x - box.offset);
  if (!index || !(norm(*index) < 1e9)) return std::nullopt;
  const Index3 cell = cell_holding(box, *index);
  for (int k = 0; k < box.dimension; ++k) {
    if (std::abs((*index)[k] - cell[k] - 0.5) > 0.5 + wall_tolerance) return std::nullopt;
  }
  return cells.contains(box.wrapped(cell)) ? index : std::nullopt;
}

std::vector<std::pair<int, double>> cubic_at(const DiscreteGrid& box, const FluidPieces& pieces,
                                             const CutNodes& nodes, const Vec3& index) {
  // A point on a wall takes the piece that is nearest.
  std::vector<Vec3> trials;
  for (const double distance : {1e-7, 1e-4, 0.01, wall_tolerance}) {
    for_each_node(IndexBox().grown(box.dimension, 1), [&](const Index3& way) {
      trials.push_back(index + distance * Vec3(1.03 * way[0], 0.98 * way[1], way[2]));
    });
  }
  for (const Vec3& trial : trials) {
    const Index3 cell = cell_holding(box, trial);
    Vec3 within = trial - to_vec3(cell);
    for (double& part : within) part = std::clamp(part, 0.0, 1.0);
    auto weights = signed_nodes(box, pieces, nodes, box.wrapped(cell), within);
    if (weights.empty()) continue;
    auto weight = weights.begin();
    for_each_node(block_offsets(box.dimension, 4), [&](const Index3& offset) {
      for (int k = 0; k < box.dimension; ++k)
        weight->second *= lagrange_weight(4, offset[k] + 1, index[k] - cell[k] + 1);
      ++weight;
    });
    return weights;
  }
  return {};
}

}  // namespace overwave
