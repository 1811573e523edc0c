#include "overset/grid_finder.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#define BOOST_ALLOW_DEPRECATED_HEADERS
#include <boost/container/small_vector.hpp>
#include <boost/geometry/algorithms/disjoint.hpp>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>
#include <boost/iterator/function_output_iterator.hpp>

namespace overwave {
namespace {

namespace geometry = boost::geometry;
using Point = geometry::model::point<double, 3, geometry::cs::cartesian>;
using Box = geometry::model::box<Point>;
using Image = std::pair<int, int>;  // grid, shift
using Tile = std::pair<Box, Image>;

Box to_box(const Bounds& b) {
  return {{b.min[0], b.min[1], b.min[2]}, {b.max[0], b.max[1], b.max[2]}};
}

/// Boxes that cover a grid tightly: one for a box, and one for each small tile of a curved grid.
std::vector<Bounds> cover_of(const ComponentGrid& grid) {
  IndexBox cells = grid.nodes;
  for (int axis = 0; axis < grid.dimension; ++axis) cells.hi[axis] -= grid.periodic[axis] ? 0 : 1;
  std::vector<Bounds> cover;
  for (IndexBox tile : grid.is_box() ? std::vector{cells} : tiles_of(cells, 8)) {
    int widest = 1;
    for (int axis = 0; axis < grid.dimension; ++axis) {
      widest = std::max(widest, tile.extent(axis));
      ++tile.hi[axis];
    }
    // Cells bulge past their corners, and points a little behind a wall still count.
    const Bounds bounds = bounds_of(grid, tile);
    const double margin = bounds.radius() / widest;
    const Vec3 pad{margin, margin, margin};
    cover.push_back({bounds.min - pad, bounds.max + pad});
  }
  return cover;
}

/// Wraps the periodic indices, and tells whether the others are in the grid's range.
bool bring_in_range(const ComponentGrid& grid, Vec3& index) {
  for (int axis = 0; axis < grid.dimension; ++axis) {
    double& i = index[axis];
    if (grid.periodic[axis]) {
      const double period = grid.nodes.hi[axis];
      i -= period * std::floor(i / period);
      if (i >= period) i = 0;
    }
    const double last = grid.nodes.hi[axis] - (grid.periodic[axis] ? 0 : 1);
    if (!(i >= grid.nodes.lo[axis] - wall_tolerance && i <= last + wall_tolerance)) return false;
  }
  return true;
}

}  // namespace

struct GridFinder::Tree {
  std::vector<Vec3> shifts;
  geometry::index::rtree<Tile, geometry::index::quadratic<8>> tiles;

  /// The images that touch a region, highest grid first, each once.
  auto images(const Bounds& region) const {
    boost::container::small_vector<Image, 8> found;
    const auto add = [&](const Tile& tile) {
      if (std::find(found.begin(), found.end(), tile.second) == found.end()) {
        found.push_back(tile.second);
      }
    };
    tiles.query(geometry::index::intersects(to_box(region)),
                boost::make_function_output_iterator(add));
    std::sort(found.begin(), found.end(), [](const Image& a, const Image& b) {
      return a.first != b.first ? a.first > b.first : a.second < b.second;
    });
    return found;
  }
};

GridFinder::GridFinder(const std::vector<ComponentGrid>& grids, const std::vector<Vec3>& periods)
    : grids_(grids), tree_(std::make_unique<Tree>()) {
  tree_->shifts = image_shifts(periods);
  std::vector<Tile> tiles;
  for (int grid = 0; grid < static_cast<int>(grids.size()); ++grid) {
    for (const Bounds& bounds : cover_of(grids[grid])) {
      for (int image = 0; image < static_cast<int>(tree_->shifts.size()); ++image) {
        const Vec3& shift = tree_->shifts[image];
        tiles.emplace_back(to_box({bounds.min + shift, bounds.max + shift}), Image{grid, image});
      }
    }
  }
  tree_->tiles = decltype(tree_->tiles)(tiles);
}

GridFinder::~GridFinder() = default;

void GridFinder::locate(const Vec3& x, std::vector<Location>& found, int lowest, int skip) const {
  found.clear();
  for (const auto& [number, image] : tree_->images({x, x})) {
    if (number < lowest) break;
    if (number == skip || (!found.empty() && found.back().grid == number)) continue;
    const ComponentGrid& grid = grids_[number];
    auto index = grid.mapping->locate(x - tree_->shifts[image] - grid.offset);
    if (index && bring_in_range(grid, *index)) found.push_back({number, *index});
  }
}

std::vector<int> GridFinder::near(const Bounds& region) const {
  std::vector<int> grids;
  for (const Image& image : tree_->images(region)) {
    if (grids.empty() || grids.back() != image.first) grids.push_back(image.first);
  }
  std::reverse(grids.begin(), grids.end());
  return grids;
}

}  // namespace overwave
