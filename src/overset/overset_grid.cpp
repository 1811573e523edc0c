#include "overset/overset_grid.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <optional>
#include <set>
#include <tuple>
#include <utility>

#include "core/disjoint_sets.hpp"
#include "core/setup_stage.hpp"
#include "geometry/spacing_error.hpp"
#include "overset/reach.hpp"
#include "overset/refusals.hpp"

namespace overwave {
namespace {

/// Lines added in each round that still has orphans. Few at first: a wider ring costs time.
constexpr std::array<int, 12> widening{1, 1, 1, 1, 2, 2, 2, 2, 4, 4, 8, 16};

/// Sides as (family, axis, side): copies of a body stay alike, and so share their factors.
using Sides = std::set<std::tuple<int, int, int>>;

bool widen(ComponentGrid& grid, int axis, int side, int lines) {
  Side& end = grid.sides[axis][side];
  if (grid.periodic[axis] || end.wall) return false;
  lines = std::min(lines, end.room);
  end.room -= lines;
  end.added += lines;
  (side == 0 ? grid.nodes.lo : grid.nodes.hi)[axis] += side == 0 ? -lines : lines;
  return lines > 0;
}

/// Calls visit(grid, axis, side) for each side near enough to an orphan that moving it may give it
/// a donor. Grids that do not hold it yet are tried if none does, or if `all_near`.
template <class Visit>
void for_each_side_near(const std::vector<ComponentGrid>& grids, const Orphan& orphan,
                        const GridFinder& finder, int order, bool all_near, const Visit& visit) {
  const auto consider = [&](const ComponentGrid& grid, const Vec3& index) {
    for (int face = 0; face < 2 * grid.dimension; ++face) {
      const int axis = face / 2;
      const int side = face % 2;
      const double inside = (index[axis] - grid.nodes.end(axis, side)) * (side == 0 ? 1 : -1);
      if (inside <= order + 2) visit(grid, axis, side);
    }
  };
  const ComponentGrid& own = grids[orphan.grid];
  consider(own, to_vec3(orphan.node));
  std::vector<Location> found;
  finder.locate(own.position(orphan.node), found, 0, orphan.grid);
  for (const Location& at : found) consider(grids[at.grid], at.index);
  if (!found.empty() && !all_near) return;
  const IndexBox around = IndexBox{orphan.node, shifted(orphan.node, {1, 1, 1})}.grown(
      own.dimension, halo_width(order));
  for (const int near : finder.near(bounds_of(own, around))) {
    const ComponentGrid& grid = grids[near];
    const auto index = grid.mapping->locate(own.position(orphan.node) - grid.offset);
    if (near != orphan.grid && index) consider(grid, *index);
  }
}

Sides sides_to_widen(const std::vector<ComponentGrid>& grids, const std::vector<Orphan>& orphans,
                     const GridFinder& finder, int order) {
  Sides sides;
  for (const Orphan& orphan : orphans) {
    for_each_side_near(grids, orphan, finder, order, false,
                       [&](const ComponentGrid& grid, int axis, int side) {
                         sides.emplace(grid.family, axis, side);
                       });
  }
  return sides;
}

/// Whether no side near an orphan has room, so that further rounds would leave it as it is.
bool is_hopeless(const std::vector<ComponentGrid>& grids, const Orphan& orphan,
                 const GridFinder& finder, int order) {
  bool hope = false;
  for (const bool all_near : {false, true}) {
    for_each_side_near(grids, orphan, finder, order, all_near,
                       [&](const ComponentGrid& grid, int axis, int side) {
                         hope |= !grid.periodic[axis] && grid.sides[axis][side].room > 0;
                       });
    if (hope) return false;
  }
  return true;
}

void refuse_separate_parts(const OversetGrid& overset) {
  const std::vector<int> part = connected_grids(overset, std::vector(overset.grids.size(), true));
  std::optional<int> first;
  for (int grid = 0; grid < static_cast<int>(part.size()); ++grid) {
    if (overset.masks[grid].discretisation.empty()) continue;
    if (!first) first = grid;
    if (part[grid] == part[*first]) continue;
    throw InputError(overset.grids[grid].origin,
                     fmt::format(R"(grid "{}" is outside the domain: no overlap joins it to "{}")",
                                 overset.grids[grid].name, overset.grids[*first].name),
                     "Grids must overlap. Move it, or leave out the boundary of the sides that "
                     "face other grids.");
  }
  if (!first) {
    throw InputError(overset.grids.back().origin, "the walls leave no point inside the domain",
                     "Check which sides are walls, or lower domain.spacing.");
  }
}

}  // namespace

std::vector<int> connected_grids(const OversetGrid& overset, const std::vector<bool>& counts) {
  std::vector<int> lowest(overset.grids.size());
  DisjointSets joined(lowest.size());
  for (int grid = 0; grid < static_cast<int>(lowest.size()); ++grid) {
    for (const Donor& donor : overset.masks[grid].donors) {
      if (counts[grid] && counts[donor.grid]) joined.join(grid, donor.grid);
    }
  }
  for (int grid = 0; grid < static_cast<int>(lowest.size()); ++grid)
    lowest[grid] = joined.root(grid);
  return lowest;
}

OversetGrid assemble_overset(std::vector<ComponentGrid> grids, int order) {
  const SetupStage stage("cutting holes and finding donors");
  const std::vector<Vec3> periods = periods_of(grids);
  const WallIndex walls(grids, periods);
  refuse_hidden_walls(walls);

  const int dimension = grids.front().dimension;
  std::vector<IndexSet> hidden(grids.size());
  const auto widen_grid = [&](std::size_t grid, const Sides* only, int lines) {
    const IndexBox known = only == nullptr ? IndexBox{{0, 0, 0}, {0, 0, 0}} : grids[grid].nodes;
    bool moved = false;
    for (int face = 0; face < 2 * dimension; ++face) {
      if (only == nullptr || only->count({grids[grid].family, face / 2, face % 2}) > 0) {
        moved |= widen(grids[grid], face / 2, face % 2, lines);
      }
    }
    if (moved || only == nullptr) {
      hidden[grid] =
          hidden[grid] | nodes_behind_walls(grids[grid], static_cast<int>(grid), walls, known);
    }
    return moved;
  };
  for (std::size_t grid = 0; grid < grids.size(); ++grid) {
    hidden[grid] = IndexSet(grids[grid].blanked);
    widen_grid(grid, nullptr, halo_width(order_on(grids[grid], order)));
  }

  std::optional<OrphanReport> closest;
  std::size_t last_count = std::numeric_limits<std::size_t>::max();
  std::size_t fewest = 0;
  for (const int lines : widening) {
    const GridFinder finder(grids, periods);
    std::vector<IndexSet> cut = nodes_crossed_by_walls(grids, walls, finder);
    for (std::size_t grid = 0; grid < grids.size(); ++grid) cut[grid] = cut[grid] | hidden[grid];
    DonorSearch search = search_donors(grids, cut, finder, order);
    if (search.orphans.empty()) {
      OversetGrid overset{dimension, order, std::move(grids), std::move(search.masks), periods};
      refuse_separate_parts(overset);
      return overset;
    }
    if (!closest || search.orphans.size() < fewest) {
      closest = report_orphans(grids, search.orphans, walls, finder, order);
      fewest = search.orphans.size();
    }
    // Once the orphans stop getting fewer, one that no line can reach settles the matter.
    std::vector<Orphan>& orphans = search.orphans;
    const bool no_better = orphans.size() >= std::exchange(last_count, orphans.size());
    const auto hopeless = std::find_if(orphans.begin(), orphans.end(), [&](const Orphan& orphan) {
      return no_better && is_hopeless(grids, orphan, finder, order);
    });
    if (hopeless != orphans.end()) {
      std::iter_swap(orphans.begin(), hopeless);
      closest = report_orphans(grids, search.orphans, walls, finder, order);
      break;
    }
    // Orphans that multiply are a side open to nothing, and more lines only add to them.
    if (grids.size() == 1 || (search.orphans.size() > 100000 && search.orphans.size() > fewest)) {
      break;
    }
    const Sides sides = sides_to_widen(grids, search.orphans, finder, order);
    bool moved = false;
    for (std::size_t grid = 0; grid < grids.size(); ++grid)
      moved |= widen_grid(grid, &sides, lines);
    if (!moved) break;
  }
  refuse_crossing_walls(walls);
  if (closest->crowded) throw SpacingError(closest->error);
  throw InputError(closest->error);
}

}  // namespace overwave
