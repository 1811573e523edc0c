#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "core/node_lookup.hpp"
#include "io/pictures/canvas.hpp"
#include "io/pictures/slice.hpp"
#include "overset/grid_finder.hpp"

namespace overwave::pictures {

/// The cells of `box` whose corners are all used, each as its lowest node. The box is all of the
/// grid's nodes, or one face of them. Cells that cross a periodic seam are included.
IndexSet used_cells(const ComponentGrid& grid, const GridMask& mask, const IndexBox& box);

/// A grid under a pixel.
struct Hit {
  Location location;
  std::optional<Index3> cell;  ///< as `cell_at` gives it
  std::optional<Vec3> rates;   ///< how fast each index changes per pixel, where that comes free
};

/// Finds what lies under the pixels of slices. The overset grid must outlive it.
class PixelLocator {
 public:
  explicit PixelLocator(const OversetGrid& overset);

  /// The used cell that holds a location, its faces included.
  std::optional<Index3> cell_at(const Location& location) const;

  /// Calls `visit` for each pixel, from many threads, with the grids under it, highest first.
  using Visit = std::function<void(int pixel, const std::vector<Hit>&)>;
  void for_each_pixel(const Slice& slice, const Visit& visit) const;

 private:
  const OversetGrid& overset_;
  GridFinder finder_;
  std::vector<NodeLookup> cells_;
};

/// Lines closer than this, in pixels, are thinned, and points as close are not marked.
inline constexpr double least_gap = 4;

Colour family_colour(int family);

struct GridLines {
  std::vector<std::uint32_t> colours;  ///< packed, the lowest row first
  bool thinned = false;
};

/// Shades each pixel by its distance from the nearest line of each grid that uses it. The cost
/// follows the pixels and not the grids, and one formula serves planes in 3D and stretched cells.
GridLines shade_grid_lines(const OversetGrid& overset, const PixelLocator& locator,
                           const Slice& slice);

}  // namespace overwave::pictures
