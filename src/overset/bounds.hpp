// Where parts of grids lie in space.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "geometry/component_grid.hpp"

namespace overwave {

struct Bounds {
  Vec3 min, max;

  Vec3 center() const { return 0.5 * (min + max); }
  double radius() const { return 0.5 * norm(max - min); }
  void include(const Vec3& x);
  /// Zero for a point inside.
  double distance(const Vec3& x) const;
};

/// The extent in space of some of a grid's nodes.
Bounds bounds_of(const ComponentGrid& grid, const IndexBox& nodes);

/// The extent in space of a grid's nodes, with the closing line of a periodic axis.
Bounds bounds_of(const ComponentGrid& grid);

/// The extent of all the grids.
Bounds bounds_of(const std::vector<ComponentGrid>& grids);

/// Cuts a box into tiles of at most `width` nodes an axis.
std::vector<IndexBox> tiles_of(const IndexBox& box, int width);

/// Cuts a box in two across its longest axis.
std::array<IndexBox, 2> halves_of(const IndexBox& box);

/// The translations under which periodic grids repeat. A closed ring has none.
std::vector<Vec3> periods_of(const std::vector<ComponentGrid>& grids);

/// Zero, then every sum of at most one of each period, forwards or backwards.
std::vector<Vec3> image_shifts(const std::vector<Vec3>& periods);

/// "(1.98, 0.31)", for messages.
std::string describe_position(const Vec3& x, int dimension);

}  // namespace overwave
