
#include <algorithm>
#include <optional>
#include <tuple>
#include <utility>

#include "core/node_lookup.hpp"
#include "overset/assembly.hpp"
#include "overset/reach.hpp"

namespace overwave {
namespace {

/// The nodes whose whole stencil exists.
IndexSet eligible_nodes(const ComponentGrid& grid, const IndexSet& cut, int order) {
  IndexBox box = grid.nodes;
  for (int axis = 0; axis < grid.dimension; ++axis) {
    if (grid.periodic[axis]) continue;
    if (grid.wall(axis, 0) == nullptr) box.lo[axis] += halo_width(order);
    if (grid.wall(axis, 1) == nullptr) box.hi[axis] -= halo_width(order);
  }
  return IndexSet(box) - within_grid(grid, step_reach(grid, cut, order));
}

/// Takes out of `found` the places where a grid overlaps a periodic image of itself, and returns
/// them. They give donors only where nothing else does, which keeps such overlaps narrow.
std::vector<Location> set_aside_images(std::vector<Location>& found, int own) {
  std::vector<Location> images;
  std::size_t kept = 0;
  for (const Location& at : found) {
    if (at.grid == own || (kept > 0 && found[kept - 1].grid == at.grid)) {
      images.push_back(at);
    } else {
      found[kept++] = at;
    }
  }
  found.resize(kept);
  return images;
}

/// The donor block round a location: centred, and shifted only at a wall.
Donor centred_block(const ComponentGrid& grid, const Location& at, int order) {
  Donor donor{{}, at.grid, {}, {}};
  for (int axis = 0; axis < grid.dimension; ++axis) {
    int& corner = donor.corner[axis];
    corner = nearest_line(at.index[axis]) - order / 2;
    if (grid.wall(axis, 0) != nullptr) corner = std::max(corner, grid.nodes.lo[axis]);
    if (grid.wall(axis, 1) != nullptr) corner = std::min(corner, grid.nodes.end(axis, 1) - order);
    donor.index[axis] = at.index[axis] - corner;
  }
  donor.corner = grid.wrapped(donor.corner);
  return donor;
}

void add_node(std::vector<Span>& spans, const Index3& node) {
  if (!spans.empty() && spans.back().end == node[0] && spans.back().j == node[1] &&
      spans.back().k == node[2]) {
    ++spans.back().end;
  } else {
    spans.push_back({node[2], node[1], node[0], node[0] + 1});
  }
}

/// The first donor that is not of a node before this one.
std::vector<Donor>::const_iterator donor_from(const std::vector<Donor>& donors,
                                              const Index3& node) {
  return std::partition_point(donors.begin(), donors.end(), [&](const Donor& donor) {
    return std::tie(donor.node[2], donor.node[1], donor.node[0]) <
           std::tie(node[2], node[1], node[0]);
  });
}

class Search {
 public:
  Search(const std::vector<ComponentGrid>& grids, const std::vector<IndexSet>& cut,
         const GridFinder& finder, int order)
      : grids_(grids),
        finder_(finder),
        order_(order),
        degree_(accuracy_of(order).curved),
        count_(static_cast<int>(grids.size())) {
    for (int grid = 0; grid < count_; ++grid) {
      eligible_.push_back(eligible_nodes(grids[grid], cut[grid], order_on(grids[grid], order)));
      eligible_lookup_.emplace_back(eligible_.back());
      eligible_corners_.push_back(corners_in(grid, eligible_.back()));
    }
    result_.masks.resize(count_);
    for (int grid = 0; grid < count_; ++grid) yield_to_higher_grids(grid);
  }

  DonorSearch run() && {
    while (assign_donors()) {
    }
    if (finder_.periodic() && result_.orphans.empty()) {
      for (int grid = 0; grid < count_; ++grid) count_own_overlap_once(grid);
    }
    return std::move(result_);
  }

 private:
  /// How an interpolation point came by its donor.
  enum class Outcome : char { served, restored, orphan };

  NodeLookup corners_in(int grid, const IndexSet& set) const {
    return NodeLookup(count_ == 1 ? IndexSet() : block_corners(grids_[grid], set, degree_ + 1));
  }

  bool near_higher_grid(int grid, const IndexBox& block) const {
    return finder_.near(bounds_of(grids_[grid], block)).back() > grid;
  }

  /// Cuts a block into small ones. The bounds of a box's part are cheap, so its parts that are far
  /// from higher grids are dropped on the way.
  void collect_blocks(int grid, const IndexBox& block, std::vector<IndexBox>& blocks) const {
    if (block.size() <= 256) return blocks.push_back(block);
    if (grids_[grid].is_box() && !near_higher_grid(grid, block)) return;
    for (const IndexBox& half : halves_of(block)) collect_blocks(grid, half, blocks);
  }

  void yield_to_higher_grids(int grid) {
    std::vector<IndexBox> blocks;
    if (grid + 1 < count_) collect_blocks(grid, grids_[grid].nodes, blocks);
    std::vector<Span> covered;
    std::vector<Span> overlapped;
#pragma omp parallel if (blocks.size() > 64)
    {
      std::vector<Span> my_covered;
      std::vector<Span> my_overlapped;
      std::vector<Location> found;
#pragma omp for schedule(dynamic, 16) nowait
      for (const IndexBox& block : blocks) {
        if (!near_higher_grid(grid, block)) continue;
        for_each_node(block, [&](const Index3& node) {
          if (!eligible_lookup_[grid].contains(node)) return;
          finder_.locate(grids_[grid].position(node), found, grid + 1);
          const std::vector<Location> images = set_aside_images(found, grid);
          const auto overlaps = [&](const Location& at) {
            return eligible_lookup_[at.grid].contains(nearest_node(grids_[at.grid], at.index));
          };
          if (first_block_in(eligible_corners_, found)) {
            add_node(my_covered, node);
          } else if (std::any_of(found.begin(), found.end(), overlaps) ||
                     std::any_of(images.begin(), images.end(), overlaps)) {
            add_node(my_overlapped, node);
          }
        });
      }
#pragma omp critical
      {
        covered.insert(covered.end(), my_covered.begin(), my_covered.end());
        overlapped.insert(overlapped.end(), my_overlapped.begin(), my_overlapped.end());
      }
    }
    GridMask& mask = result_.masks[grid];
    mask.discretisation = eligible_[grid] - IndexSet(std::move(covered));
    mask.exclusive = mask.discretisation - IndexSet(std::move(overlapped));
  }

  /// Where a grid overlaps its own periodic image, integrals take the image that lies further on.
  void count_own_overlap_once(int grid) {
    const ComponentGrid& own = grids_[grid];
    if (spans_period(own)) return;
    GridMask& mask = result_.masks[grid];
    std::vector<Span> twice;
    std::vector<Location> found;
    for_each_node(mask.exclusive, [&](const Index3& node) {
      finder_.locate(own.position(node), found, grid, grid);
      const auto takes_over = [&](const Location& at) {
        return at.grid == grid && mask.discretisation.contains(nearest_node(own, at.index)) &&
               dot(own.position(node) - own.position(at.index), Vec3{1, pi, pi * pi}) > 0;
      };
      if (std::any_of(found.begin(), found.end(), takes_over)) add_node(twice, node);
    });
    mask.exclusive = mask.exclusive - IndexSet(std::move(twice));
  }

  std::optional<Donor> first_block_in(const std::vector<NodeLookup>& corners,
                                      const std::vector<Location>& found) const {
    for (const Location& at : found) {
      const Donor donor = centred_block(grids_[at.grid], at, degree_);
      if (corners[at.grid].contains(donor.corner)) return donor;
    }
    return std::nullopt;
  }

  /// Prefers a block of discretisation points, whose corners are given. `found` is scratch.
  Outcome find_donor(int grid, const Index3& node, const std::vector<NodeLookup>& corners,
                     std::vector<Location>& found, Donor& result) const {
    finder_.locate(grids_[grid].position(node), found, 0, grid);
    const std::vector<Location> images = set_aside_images(found, grid);
    auto donor = first_block_in(corners, found);
    const bool served = donor.has_value();
    if (!served) {
      found.insert(found.end(), images.begin(), images.end());
      donor = first_block_in(eligible_corners_, found);
    }
    result = donor.value_or(Donor{});
    result.node = node;
    return served ? Outcome::served : donor ? Outcome::restored : Outcome::orphan;
  }

  /// Gives a grid's fringe its donors, and keeps those that it has. Adds to `restored`, by grid,
  /// the corners of the dropped blocks that it takes.
  void serve_fringe(int grid, const std::vector<NodeLookup>& corners,
                    std::vector<std::vector<Index3>>& restored) {
    GridMask& mask = result_.masks[grid];
    const std::vector<Span>& spans = mask.fringe.spans();
    std::vector<std::size_t> starts{0};
    for (const Span& span : spans) starts.push_back(starts.back() + span.length());
    std::vector<Donor> donors(starts.back());
    std::vector<Outcome> outcomes(starts.back(), Outcome::served);
#pragma omp parallel if (donors.size() > 1000)
    {
      std::vector<Location> found;
#pragma omp for schedule(dynamic, 16)
      for (std::size_t row = 0; row < spans.size(); ++row) {
        Index3 node = spans[row].first();
        auto known = donor_from(mask.donors, node);
        for (std::size_t n = starts[row]; n < starts[row + 1]; ++n, ++node[0]) {
          if (known != mask.donors.end() && known->node == node) {
            donors[n] = *known++;
          } else {
            outcomes[n] = find_donor(grid, node, corners, found, donors[n]);
          }
        }
      }
    }
    std::size_t kept = 0;
    for (std::size_t n = 0; n < donors.size(); ++n) {
      if (outcomes[n] == Outcome::restored) restored[donors[n].grid].push_back(donors[n].corner);
      if (outcomes[n] == Outcome::orphan) {
        result_.orphans.push_back({grid, donors[n].node});
      } else {
        donors[kept++] = donors[n];
      }
    }
    donors.resize(kept);
    mask.donors = std::move(donors);
  }

  /// Finds a donor for each interpolation point that has none yet. A donor block that had been
  /// dropped is restored, which moves the fringe: the result tells whether to go round again.
  bool assign_donors() {
    std::vector<NodeLookup> corners(count_, NodeLookup(IndexSet()));
#pragma omp parallel for schedule(dynamic) if (count_ > 1)
    for (int grid = 0; grid < count_; ++grid) {
      const ComponentGrid& own = grids_[grid];
      GridMask& mask = result_.masks[grid];
      corners[grid] = corners_in(grid, mask.discretisation);
      mask.fringe = within_grid(own, step_reach(own, mask.discretisation, order_on(own, order_))) -
                    mask.discretisation;
    }
    std::vector<std::vector<Index3>> restored(count_);
    result_.orphans.clear();
    for (int grid = 0; grid < count_; ++grid) serve_fringe(grid, corners, restored);

    bool moved = false;
    for (int grid = 0; grid < count_; ++grid) {
      if (restored[grid].empty()) continue;
      IndexSet blocks(restored[grid]);
      for (int axis = 0; axis < grids_[grid].dimension; ++axis) {
        blocks = blocks.swept(axis, 0, degree_);
      }
      IndexSet& points = result_.masks[grid].discretisation;
      points = points | within_grid(grids_[grid], blocks);
      moved = true;
    }
    return moved;
  }

  const std::vector<ComponentGrid>& grids_;
  const GridFinder& finder_;
  int order_;
  int degree_;  ///< of interpolation
  int count_;
  std::vector<IndexSet> eligible_;
  std::vector<NodeLookup> eligible_lookup_, eligible_corners_;
  DonorSearch result_;
};

}  // namespace

const Donor* GridMask::donor(const Index3& node) const {
  const auto found = donor_from(donors, node);
  return found != donors.end() && found->node == node ? &*found : nullptr;
}

DonorSearch search_donors(const std::vector<ComponentGrid>& grids, const std::vector<IndexSet>& cut,
                          const GridFinder& finder, int order) {
  return Search(grids, cut, finder, order).run();
}

}  // namespace overwave
