// The layers beyond the absorbing sides of a box. See docs/media.md.
//
// A matched layer has the box's own cells, and stretches its differences. A supergrid layer has
// lines ever further apart, on which a wave shortens until a fourth difference can damp it.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>
#include <vector>

#include "geometry/component_grid.hpp"

namespace overwave {

/// The first cells of a supergrid layer are those that the box would have had, so that stencils,
/// donor blocks and sources inside the box see no change.
constexpr int plain_cells(int order) { return std::max(2, order / 2); }
inline constexpr int layer_ghost_lines = 6;

/// Rises from 0 to 1 over the first twenty-fifth of the `count` cells that follow.
inline double layer_onset(double at, int count) {
  return 1 - std::exp(-std::pow(25 * at / count, 2));
}

/// One line of a layer, parallel to its side. Lengths are in space.
struct LayerLine {
  double depth;   ///< beyond the side
  double width;   ///< half the distance between the lines next to it
  double second;  ///< d2/dn2 is second d_jj + first d_j, with the index j rising outwards
  double first;
};

/// The lines of a supergrid layer of `cells` cells, with differences of this order. `near` holds
/// the depths of the box's own lines -1 to `plain_cells`.
std::vector<LayerLine> layer_profile(const std::vector<double>& near, int cells, int order);

/// The layers that a box is to get. Sides come in the order xmin, xmax, ymin, and so on.
struct LayerSizes {
  bool matched = false;
  std::array<int, 6> cells{};  ///< zero for a closed side
  std::array<int, 6> spare{};  ///< cells of the box's own kind, between it and a matched layer
};

struct AbsorbingLayer {
  IndexBox stated;                          ///< the nodes of the box as the case gives it
  std::shared_ptr<const Mapping> original;  ///< its mapping
  /// [axis][low, high]: from the side itself to the last ghost line. Empty for other sides.
  std::array<std::array<std::vector<LayerLine>, 2>, 3> lines;
  bool matched;
  IndexBox unmatched;  ///< the nodes up to the faces of matched layers; else all of them

  /// Null unless the index is beyond an absorbing side. `outwards` is set to -1 or 1.
  const LayerLine* line(int axis, int index, int& outwards) const;

  /// Moves an index that lies in a layer back to the side, along each axis.
  Vec3 foot(Vec3 index) const;
};

inline bool is_absorbing(const ComponentGrid& grid, int axis, int side) {
  return grid.layer && !grid.layer->lines[axis][side].empty();
}

/// The nodes of a grid without its layers.
inline const IndexBox& stated_nodes(const ComponentGrid& grid) {
  return grid.layer ? grid.layer->stated : grid.nodes;
}

inline bool has_supergrid(const ComponentGrid& grid) { return grid.layer && !grid.layer->matched; }

inline bool is_matched(const ComponentGrid& grid, int axis, int side) {
  return is_absorbing(grid, axis, side) && grid.layer->matched;
}

/// The nodes whose values go on smoothly from those in the box, less `lines` at each matched layer.
IndexBox unmatched_nodes(const ComponentGrid& grid, int lines = 0);

/// The nodes with no line of a supergrid layer within `lines`.
IndexBox bulk_nodes(const ComponentGrid& grid, int lines);

/// Whether a fractional index lies beyond an absorbing side by more than rounding error.
bool in_layer(const ComponentGrid& grid, const Vec3& index);

/// The size that the first cell beyond a side would have.
double layer_cell_size(const ComponentGrid& grid, int axis, int side);

/// Moves each absorbing side of a box outwards by its layer.
void add_layers(ComponentGrid& grid, const LayerSizes& sizes, int order);

/// The reverse of `add_layers`.
ComponentGrid without_layers(ComponentGrid grid);

}  // namespace overwave
