#include "overset/grid_finder.hpp"

#include <algorithm>
#include <boost/container/small_vector.hpp>
#include <cmath>
#include <map>
#include <tuple>
#include <utility>

#include "overset/bounds_tree.hpp"

namespace overwave {
namespace {

/// Boxes that cover a grid tightly: one for a box, and one for each small tile of a curved grid.
std::vector<Bounds> cover_of(const ComponentGrid& grid) {
  IndexBox cells = grid.nodes;
  for (int axis = 0; axis < grid.dimension; ++axis) cells.hi[axis] -= grid.periodic[axis] ? 0 : 1;
  const std::vector<IndexBox> tiles = grid.is_box() ? std::vector{cells} : tiles_of(cells, 8);
  std::vector<Bounds> cover(tiles.size());
#pragma omp parallel for schedule(dynamic, 16) if (tiles.size() > 64)
  for (std::size_t n = 0; n < tiles.size(); ++n) {
    IndexBox tile = tiles[n];
    int widest = 1;
    for (int axis = 0; axis < grid.dimension; ++axis) {
      widest = std::max(widest, tile.extent(axis));
      ++tile.hi[axis];
    }
    // Cells bulge past their corners, and points a little behind a wall still count.
    const Bounds bounds = bounds_of(grid, tile);
    const double margin = bounds.radius() / widest;
    const Vec3 pad{margin, margin, margin};
    cover[n] = {bounds.min - pad, bounds.max + pad};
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

bool spans_period(const ComponentGrid& grid) { return !periods_of({grid}).empty(); }

/// A tree of the grids' images, and under it a tree of each grid's tiles, which its copies share.
struct GridFinder::Tree {
  using Image = std::pair<int, int>;  // grid, shift

  std::vector<Vec3> shifts;
  std::vector<bool> spans_period;                                           ///< of each grid
  std::map<std::tuple<const Mapping*, Index3, Index3>, BoundsTree> covers;  ///< with no offset
  std::vector<const BoundsTree*> cover;                                     ///< of each grid
  std::vector<Vec3> offsets;  ///< of the images, grid after grid
  BoundsTree all;             ///< of the images

  /// The images of grids from `lowest` up that touch a region, highest grid first.
  auto images(const Bounds& region, int lowest = 0) const {
    boost::container::small_vector<Image, 8> found;
    const auto count = static_cast<int>(shifts.size());
    // A thread's next query is mostly in the same tiles as its last.
    thread_local std::array<std::size_t, 8> hints{};
    all.any_meeting(region, [&](int number) {
      const int grid = number / count;
      const Bounds moved{region.min - offsets[number], region.max - offsets[number]};
      if (grid >= lowest && cover[grid]->meets(moved, hints[grid % hints.size()])) {
        found.emplace_back(grid, number % count);
      }
      return false;
    });
    std::sort(found.begin(), found.end(), [](const Image& a, const Image& b) {
      return a.first != b.first ? a.first > b.first : a.second < b.second;
    });
    return found;
  }
};

GridFinder::GridFinder(const std::vector<ComponentGrid>& grids, const std::vector<Vec3>& periods)
    : grids_(grids), tree_(std::make_unique<Tree>()) {
  tree_->shifts = image_shifts(periods);
  std::vector<Bounds> boxes;
  for (ComponentGrid grid : grids) {
    tree_->spans_period.push_back(spans_period(grid));
    const Vec3 offset = std::exchange(grid.offset, {});
    const auto [entry, fresh] =
        tree_->covers.try_emplace({grid.mapping.get(), grid.nodes.lo, grid.nodes.hi});
    if (fresh) entry->second = BoundsTree(cover_of(grid));
    const Bounds& bounds = tree_->cover.emplace_back(&entry->second)->bounds();
    for (const Vec3& shift : tree_->shifts) {
      tree_->offsets.push_back(offset + shift);
      boxes.push_back({bounds.min + offset + shift, bounds.max + offset + shift});
    }
  }
  tree_->all = BoundsTree(boxes);
}

GridFinder::~GridFinder() = default;

void GridFinder::locate(const Vec3& x, std::vector<Location>& found, int lowest, int skip) const {
  found.clear();
  for (const auto& [number, image] : tree_->images({x, x}, lowest)) {
    const bool seen = number == skip || (!found.empty() && found.back().grid == number);
    if (seen && (image == 0 || tree_->spans_period[number])) continue;
    const ComponentGrid& grid = grids_[number];
    auto index = grid.mapping->locate(x - tree_->shifts[image] - grid.offset);
    if (index && bring_in_range(grid, *index)) found.push_back({number, *index});
  }
}

bool GridFinder::periodic() const { return tree_->shifts.size() > 1; }

std::vector<int> GridFinder::near(const Bounds& region) const {
  std::vector<int> grids;
  for (const Tree::Image& image : tree_->images(region)) {
    if (grids.empty() || grids.back() != image.first) grids.push_back(image.first);
  }
  std::reverse(grids.begin(), grids.end());
  return grids;
}

}  // namespace overwave
