// A Plot3D block on its way to being a grid: its checks, and the changes that let a mapping pass
// through it. Its axes change, but messages name the block and keep the file's indices.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "geometry/build_grids.hpp"
#include "geometry/node_table.hpp"
#include "overwave/error.hpp"

namespace overwave {

struct NodeBlock {
  const GridSpec& spec;
  std::string title;  ///< "block 2 of wing.xyz"
  NodeTable table;
  std::vector<Index3> blanked;
  std::string letters;    ///< the file's name for each axis: "ijk", or "jk" once i is dropped
  Index3 parts{1, 1, 1};  ///< into how many each of the file's cells has been split

  std::string side_name(int axis, int end) const;
  /// Such as "(j, k) = (25, 1)", counted from 1.
  std::string index_name(const Vec3& index) const;
  std::string index_name(const Index3& node) const { return index_name(to_vec3(node)); }
  InputError error(const std::string& cause, const std::string& remedy) const;
};

/// Refuses an axis with one line, edges of zero length, and flat or folded cells.
void check_cells(const NodeBlock& block);

/// Refuses a block that touches or overlaps itself, as a C-grid does along its cut.
void check_no_cut(const NodeBlock& block, const Mapping& mapping);

/// Refuses cells that change so abruptly that fourth-order differences see a fold.
void check_metrics(const NodeBlock& block, const Mapping& mapping);

/// Makes a 3D block with one or two planes along an axis 2D. Leaves other blocks as they are.
void drop_thin_axis(NodeBlock& block, Geometry& report);

/// Splits the cells of any axis that has too few for the scheme.
void split_short_axes(NodeBlock& block, Geometry& report);

/// Makes periodic the axes that are `declared` so (by the file's i, j, k), or else those whose last
/// line repeats the first, and removes that line.
void close_periodic_axes(NodeBlock& block, const std::optional<std::array<bool, 3>>& declared,
                         Geometry& report);

}  // namespace overwave
