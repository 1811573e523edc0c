#include "geometry/curve/box_walls.hpp"

#include <array>

#include "geometry/curve/polyline.hpp"
#include "geometry/grid_draft.hpp"

namespace overwave::curve {

std::vector<BoxWall> box_walls_at(Point z, double tolerance, const CaseSpec& whole) {
  std::vector<BoxWall> found;
  for (const GridSpec& grid : whole.grids) {
    const auto* box = std::get_if<BoxSpec>(&grid.shape);
    if (box == nullptr) continue;
    const Point center = to_point(0.5 * (box->min + box->max));
    const Point half = to_point(box->max) - center;
    const Point rotation = std::polar(1.0, box->rotate * degree);
    const std::array<Point, 4> corners{-half, std::conj(half), half, -std::conj(half)};
    const std::array<const char*, 4> names{"ymin", "xmax", "ymax", "xmin"};
    for (int k = 0; k < 4; ++k) {
      const Point from = center + rotation * corners[k];
      const Point to = center + rotation * corners[(k + 1) % 4];
      const auto wall = named_side(grid, names[k]).wall;
      if (wall && !box->periodic[1 - k % 2] && distance_to_segment(z, from, to) <= tolerance) {
        found.push_back({{from, (to - from) / std::abs(to - from)}, *wall});
      }
    }
  }
  return found;
}

}  // namespace overwave::curve
