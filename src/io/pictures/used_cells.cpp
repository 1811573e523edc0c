#include "io/pictures/used_cells.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace overwave::pictures {
namespace {

constexpr int block = 4;

using Found = std::vector<Location>;
/// Of a block of pixels: lower left, lower right, upper left, upper right.
using Corners = std::array<const Found*, 4>;

/// The index in the n-th grid, at a pixel counted from the block's lower left.
Vec3 blend(const Corners& corners, std::size_t n, int column, int row) {
  const auto index = [&](int corner) { return (*corners[corner])[n].index; };
  const double across = 1.0 * column / block, up = 1.0 * row / block;
  const Vec3 lower = index(0) + across * (index(1) - index(0));
  const Vec3 upper = index(2) + across * (index(3) - index(2));
  return lower + up * (upper - lower);
}

/// The corners lie in the same grids as the middle, and place it to a twentieth of a pixel.
bool is_bilinear(const Corners& corners, const Found& middle) {
  const auto same_grid = [](const Location& a, const Location& b) { return a.grid == b.grid; };
  for (const Found* corner : corners) {
    if (!std::equal(middle.begin(), middle.end(), corner->begin(), corner->end(), same_grid)) {
      return false;
    }
  }
  for (std::size_t n = 0; n < middle.size(); ++n) {
    const Vec3 miss = blend(corners, n, block / 2, block / 2) - middle[n].index;
    const Vec3 across = blend(corners, n, 1, 0) - (*corners[0])[n].index;
    const Vec3 up = blend(corners, n, 0, 1) - (*corners[0])[n].index;
    for (int axis = 0; axis < 3; ++axis) {
      const double per_pixel = std::max(std::abs(across[axis]), std::abs(up[axis]));
      if (std::abs(miss[axis]) > per_pixel / 20 + 1e-5) return false;
    }
  }
  return true;
}

int below(double value) { return static_cast<int>(std::floor(value)); }
Index3 cell_holding(const Vec3& index) {
  return {below(index[0]), below(index[1]), below(index[2])};
}

/// The cells of the n-th grid that a block may touch.
IndexBox cells_under(const Corners& corners, std::size_t n) {
  const Index3 first = cell_holding((*corners[0])[n].index);
  IndexBox box{first, first};
  for (const Found* corner : corners) {
    const Index3 cell = cell_holding((*corner)[n].index);
    for (int axis = 0; axis < 3; ++axis) {
      box.lo[axis] = std::min(box.lo[axis], cell[axis]);
      box.hi[axis] = std::max(box.hi[axis], cell[axis] + 1);
    }
  }
  return box;
}

Vec3 rates_in(const Corners& corners, std::size_t n) {
  constexpr int half = block / 2;
  const Vec3 across = blend(corners, n, block, half) - blend(corners, n, 0, half);
  const Vec3 up = blend(corners, n, half, block) - blend(corners, n, half, 0);
  Vec3 rates;
  for (int axis = 0; axis < 3; ++axis) rates[axis] = norm({across[axis], up[axis]}) / block;
  return rates;
}

}  // namespace

IndexSet used_cells(const ComponentGrid& grid, const GridMask& mask, const IndexBox& box) {
  IndexSet cells = mask.discretisation.clipped(box) | mask.fringe.clipped(box);
  for (int axis = 0; axis < grid.dimension; ++axis) {
    if (box.extent(axis) == 1) continue;
    IndexSet before_used = cells.shifted(shifted({}, axis, -1));
    if (grid.periodic[axis]) {
      const Index3 to_last = shifted({}, axis, box.extent(axis) - 1);
      before_used = before_used | cells.clipped(box.face(axis, 0)).shifted(to_last);
    }
    cells = cells & before_used;
  }
  return cells;
}

PixelLocator::PixelLocator(const OversetGrid& overset)
    : overset_(overset), finder_(overset.grids, overset.periods) {
  for (std::size_t grid = 0; grid < overset.grids.size(); ++grid) {
    cells_.emplace_back(
        used_cells(overset.grids[grid], overset.masks[grid], overset.grids[grid].nodes));
  }
}

std::optional<Index3> PixelLocator::cell_at(const Location& location) const {
  const Vec3& index = location.index;
  const Index3 holding = cell_holding(index);
  if (cells_[location.grid].contains(holding)) return holding;

  constexpr double on_face = 1e-6;
  IndexBox touching;
  for (int axis = 0; axis < overset_.dimension; ++axis) {
    touching.lo[axis] = below(index[axis] - on_face);
    touching.hi[axis] = below(index[axis] + on_face) + 1;
  }
  std::optional<Index3> found;
  for_each_node(touching, [&](const Index3& cell) {
    if (!found && cells_[location.grid].contains(overset_.grids[location.grid].wrapped(cell))) {
      found = cell;
    }
  });
  return found;
}

// Inverting a mapping is dear, so it is done at the corners and middles of blocks of pixels, and at
// each pixel only where the grids change or their indices bend.
void PixelLocator::for_each_pixel(const Slice& slice, const Visit& visit) const {
  const int columns = (slice.columns - 1) / block + 2, rows = (slice.rows - 1) / block + 2;
  std::vector<Found> lattice(columns * rows);
#pragma omp parallel for schedule(dynamic, 64)
  for (int at = 0; at < columns * rows; ++at) {
    finder_.locate(slice.pixel_centre(at % columns * block, at / columns * block), lattice[at]);
  }
#pragma omp parallel for schedule(dynamic)
  for (int bottom = 0; bottom < slice.rows; bottom += block) {
    Found found;
    std::vector<Hit> hits;
    std::vector<char> all_used;
    for (int left = 0; left < slice.columns; left += block) {
      const Found* first = &lattice[bottom / block * columns + left / block];
      const Corners corners{first, first + 1, first + columns, first + columns + 1};
      finder_.locate(slice.pixel_centre(left + block / 2, bottom + block / 2), found);
      const bool smooth = is_bilinear(corners, found);
      hits.clear();
      all_used.clear();
      for (std::size_t n = 0; smooth && n < found.size(); ++n) {
        hits.push_back({found[n], {}, rates_in(corners, n)});
        all_used.push_back(cells_[found[n].grid].contains(cells_under(corners, n)) ? 1 : 0);
      }
      for (int row = bottom; row < std::min(bottom + block, slice.rows); ++row) {
        for (int column = left; column < std::min(left + block, slice.columns); ++column) {
          for (std::size_t n = 0; n < all_used.size(); ++n) {
            Location& location = hits[n].location;
            location.index = blend(corners, n, column - left, row - bottom);
            hits[n].cell = all_used[n] != 0 ? cell_holding(location.index) : cell_at(location);
          }
          if (!smooth) {
            finder_.locate(slice.pixel_centre(column, row), found);
            hits.clear();
            for (const Location& location : found)
              hits.push_back({location, cell_at(location), {}});
          }
          visit(row * slice.columns + column, hits);
        }
      }
    }
  }
}

}  // namespace overwave::pictures
