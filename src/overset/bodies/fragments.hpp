// The parts of the walls that lie in one cell. Coordinates run from 0 to 1 across the cell.
#pragma once

#include <utility>
#include <vector>

#include "core/node_lookup.hpp"
#include "overset/bodies/solid.hpp"

namespace overwave {

/// A convex part of a facet.
struct Fragment {
  std::vector<Vec3> corners;
  const WallFacet* facet;
  int sheet = 0;  ///< the connected part of the cell's walls that it lies on
};

using Fragments = std::vector<Fragment>;

struct CellFragments {
  Index3 cell;
  Fragments fragments;
};

/// Clips the facets to these cells of a lattice `scale` times finer than the box. The cells that
/// are met come in storage order.
std::vector<CellFragments> clip_to_cells(const Solid& solid, const IndexSet& cells, int scale);

/// Keeps what has fluid on one side and solid on the other. Where shells cross, it splits them.
void keep_wetted(CellFragments& cell, const Solid& solid, int scale);

/// Numbers the sheets. Returns a point just on the fluid side of each.
std::vector<Vec3> find_sheets(Fragments& fragments);

/// Whether two points are on the same side of every sheet.
bool are_connected(const Fragments& fragments, const Vec3& a, const Vec3& b);

/// Calls visit(from, to) for each edge of a fragment that lies in a face of its cell.
template <class Visit>
void for_each_edge_in_face(const Fragment& fragment, int axis, int side, const Visit& visit) {
  for (std::size_t n = 0; n < fragment.corners.size(); ++n) {
    const Vec3 &from = fragment.corners[n],
               &to = fragment.corners[(n + 1) % fragment.corners.size()];
    if (from[axis] == side && to[axis] == side) visit(from, to);
  }
}

}  // namespace overwave
