#include "overset/refusals.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string>

namespace overwave {
namespace {

/// `the wall xmax of "box"`.
std::string describe_wall(const WallIndex& walls, const WallFoot& foot) {
  const ComponentGrid& grid = walls.grids()[foot.face.grid];
  return fmt::format(R"(the wall {} of {}"{}")", grid.sides[foot.face.axis][foot.face.side].name,
                     foot.image ? "a periodic image of " : "", grid.name);
}

bool same_wall(const WallFoot& a, const WallFoot& b) {
  return a.face.grid == b.face.grid && a.face.axis == b.face.axis && a.face.side == b.face.side &&
         a.image == b.image;
}

/// Whether a node of a face, which is behind a wall, has a node beside it in front of that wall.
bool comes_through(const WallIndex& walls, const Face& face, const Index3& node,
                   const WallFoot& behind, double reach) {
  const ComponentGrid& grid = walls.grids()[face.grid];
  const IndexBox nodes = grid.nodes.face(face.axis, face.side);
  bool through = false;
  for_each_node(IndexBox{node, shifted(node, {1, 1, 1})}.grown(grid.dimension, 2),
                [&](const Index3& beside) {
                  if (through || !nodes.contains(grid.wrapped(beside))) return;
                  for (const WallFoot& foot : walls.feet_near(grid.position(beside), 2 * reach)) {
                    through |= same_wall(foot, behind) && foot.depth < -wall_tolerance;
                  }
                });
  return through;
}

/// Whether a wall of a lower grid hides a node in a block of a grid. A block that no wall comes
/// near is all hidden or not at all, so one node stands for it.
bool any_hidden(const WallIndex& walls, int number, const IndexBox& block) {
  const ComponentGrid& grid = walls.grids()[number];
  const Bounds bounds = bounds_of(grid, block);
  if (block.size() == 1 || !walls.near_other_wall(number, bounds.center(), bounds.radius())) {
    const auto by = walls.hidden_by(number, grid.position(block.lo));
    if (!by || block.size() == 1) return by && by->grid < number;
  }
  const std::array<IndexBox, 2> halves = halves_of(block);
  return any_hidden(walls, number, halves[0]) || any_hidden(walls, number, halves[1]);
}

/// The two walls that face each other across x, if there are such within `reach`.
std::optional<std::array<WallFoot, 2>> walls_across(const WallIndex& walls, const Vec3& x,
                                                    double reach) {
  const std::vector<WallFoot> feet = walls.feet_near(x, reach);
  for (const WallFoot& foot : feet) {
    if (!foot.behind && dot(foot.normal, feet.front().normal) < -0.5) {
      return std::array{feet.front(), foot};
    }
  }
  return std::nullopt;
}

/// The overlapping side whose interpolation layers hold a node, if any.
const Side* overlapping_side_at(const ComponentGrid& grid, const Index3& node, int order) {
  for (int face = 0; face < 2 * grid.dimension; ++face) {
    const int axis = face / 2;
    const Side& side = grid.sides[axis][face % 2];
    if (!grid.periodic[axis] && !side.wall &&
        std::abs(node[axis] - grid.nodes.end(axis, face % 2)) < halo_width(order_on(grid, order))) {
      return &side;
    }
  }
  return nullptr;
}

/// The remedy for a node that lies in the grids `found`, none of which has a donor.
std::string crowded_remedy(const std::vector<ComponentGrid>& grids, const ComponentGrid& grid,
                           const Index3& node, const std::vector<Location>& found,
                           const WallIndex& walls, int order) {
  double cell = cell_size(grid, to_vec3(node));
  for (const Location& at : found) cell = std::max(cell, cell_size(grids[at.grid], at.index));
  if (const auto across = walls_across(walls, grid.position(node), (order + 3) * cell)) {
    const auto& [near, far] = *across;
    return fmt::format(
        "Too few cells fit in the gap of {:.3g} between {} and {}. Move them apart, or lower "
        "domain.spacing.",
        norm(near.position - far.position), describe_wall(walls, near), describe_wall(walls, far));
  }
  // The patches of one sphere cannot be moved apart, so a grid of another table is named first.
  const auto other = std::find_if(found.begin(), found.end(), [&](const Location& at) {
    return grids[at.grid].family != grid.family;
  });
  return fmt::format(R"(Too few cells fit between the walls and the edges of "{}" and "{}" there. )"
                     "Widen their overlap, or lower domain.spacing.",
                     grid.name, grids[(other != found.end() ? *other : found.front()).grid].name);
}

bool on_wall(const ComponentGrid& grid, const Index3& node) {
  for (int face = 0; face < 2 * grid.dimension; ++face) {
    const int axis = face / 2;
    if (grid.wall(axis, face % 2) != nullptr && node[axis] == grid.nodes.end(axis, face % 2))
      return true;
  }
  return false;
}

InputError orphan_error(const std::vector<ComponentGrid>& grids, const std::vector<Orphan>& orphans,
                        const Orphan& named, const std::string& remedy) {
  const ComponentGrid& grid = grids[named.grid];
  const auto count = std::count_if(orphans.begin(), orphans.end(),
                                   [&](const Orphan& orphan) { return orphan.grid == named.grid; });
  return {grid.origin,
          fmt::format(R"(grid "{}": {} no donor, the first at {})", grid.name,
                      count == 1 ? "1 point has" : fmt::format("{} points have", count),
                      describe_position(grid.position(named.node), grid.dimension)),
          remedy};
}

/// Blocks of a file that share a wall must be donors to each other on it, whatever the spacing.
std::optional<InputError> short_block_overlap(const std::vector<ComponentGrid>& grids,
                                              const std::vector<Orphan>& orphans,
                                              const GridFinder& finder, int order) {
  std::vector<Location> found;
  for (const Orphan& orphan : orphans) {
    const ComponentGrid& grid = grids[orphan.grid];
    const Side* side = overlapping_side_at(grid, orphan.node, order);
    if (side == nullptr || side->room + side->added > 0 || !on_wall(grid, orphan.node)) continue;
    finder.locate(grid.position(orphan.node), found, 0, orphan.grid);
    for (const Location& at : found) {
      if (grids[at.grid].family != grid.family || norm(grids[at.grid].offset - grid.offset) > 0)
        continue;
      return orphan_error(
          grids, orphans, orphan,
          fmt::format(
              R"(Its side {} overlaps "{}" too little there, and a block gets no added lines. )"
              "Extend the blocks until they overlap by {} cells, or more where their lines "
              "cross at a slant.",
              side->name, grids[at.grid].name, 2 * halo_width(order) + order / 2));
    }
  }
  return std::nullopt;
}

}  // namespace

void refuse_hidden_walls(const WallIndex& walls) {
  for (const Face& face : walls.faces()) {
    if (face.grid == 0) continue;
    const ComponentGrid& grid = walls.grids()[face.grid];
    const IndexBox nodes = grid.nodes.face(face.axis, face.side);
    const std::vector<IndexBox> tiles = tiles_of(nodes, 16);
    bool any = false;
#pragma omp parallel for schedule(dynamic) reduction(|| : any) if (tiles.size() > 16)
    for (const IndexBox& tile : tiles) any = any || any_hidden(walls, face.grid, tile);
    if (!any) continue;
    std::int64_t hidden = 0;
    Face cutter{};
    Vec3 first;
    for_each_node(nodes, [&](const Index3& node) {
      const auto by = walls.hidden_by(face.grid, grid.position(node));
      if (by && by->grid < face.grid && hidden++ == 0) {
        cutter = *by;
        first = grid.position(node);
      }
    });
    const ComponentGrid& other = walls.grids()[cutter.grid];
    throw InputError(
        grid.origin,
        fmt::format(R"(grid "{}": its wall {} is {}outside the domain, behind the wall {} of "{}" )"
                    "at {}",
                    grid.name, grid.sides[face.axis][face.side].name,
                    hidden == nodes.size() ? "" : "partly ",
                    other.sides[cutter.axis][cutter.side].name, other.name,
                    describe_position(first, grid.dimension)),
        fmt::format(R"(Move or resize "{}" or "{}" so that their walls stay apart.)", grid.name,
                    other.name));
  }
}

void refuse_crossing_walls(const WallIndex& walls) {
  std::optional<InputError> touching;
  for (auto face = walls.faces().rbegin(); face != walls.faces().rend(); ++face) {
    const ComponentGrid& grid = walls.grids()[face->grid];
    const auto refusal = [&](const char* verb, const WallFoot& foot) {
      return InputError(
          grid.origin,
          fmt::format(R"(grid "{}": its wall {} {} {} near {})", grid.name,
                      grid.sides[face->axis][face->side].name, verb, describe_wall(walls, foot),
                      describe_position(foot.position, grid.dimension)),
          "Move or resize them so that their walls stay apart. In 2D, an open curve may stand on "
          "the wall of a box, and one curve may go round two bodies that meet. A [[body]] may "
          "cross any wall.");
    };
    for_each_node(grid.nodes.face(face->axis, face->side), [&](const Index3& node) {
      const double cell = cell_size(grid, to_vec3(node));
      const Vec3 normal =
          metric_at(*grid.mapping, to_vec3(node)).outward_normal(face->axis, face->side);
      for (const WallFoot& foot : walls.feet_near(grid.position(node), 2 * cell)) {
        // A body that stands on a wall is behind no part of it, so only later grids are tested.
        if (foot.face.grid > face->grid || (foot.face.grid == face->grid && !foot.image)) continue;
        if (foot.behind && comes_through(walls, *face, node, foot, 2 * cell)) {
          throw refusal("crosses", foot);
        }
        const bool same_body = walls.grids()[foot.face.grid].family == grid.family &&
                               norm(walls.grids()[foot.face.grid].offset - grid.offset) == 0;
        if (!touching && (foot.image || !same_body) && dot(foot.normal, normal) < -0.9 &&
            foot.distance < wall_tolerance * cell) {
          touching = refusal("touches", foot);
        }
      }
    });
  }
  if (touching) throw InputError(*touching);
}

OrphanReport report_orphans(const std::vector<ComponentGrid>& grids,
                            const std::vector<Orphan>& orphans, const WallIndex& walls,
                            const GridFinder& finder, int order) {
  if (const auto error = short_block_overlap(grids, orphans, finder, order)) return {*error, false};
  const Orphan& first = orphans.front();
  const ComponentGrid& grid = grids[first.grid];
  const Vec3 x = grid.position(first.node);
  std::vector<Location> found;
  finder.locate(x, found, 0, first.grid);
  std::string remedy = "No other grid covers the hole there. Add one, or make one wider.";
  if (!found.empty()) {
    remedy = crowded_remedy(grids, grid, first.node, found, walls, order);
  } else if (const Side* side = overlapping_side_at(grid, first.node, order)) {
    remedy = fmt::format(
        "Its side {} has no boundary, so it must overlap another grid, and none is there. "
        "Give that side a boundary, or cover it with a grid.",
        side->name);
  }
  return {orphan_error(grids, orphans, first, remedy), !found.empty()};
}

}  // namespace overwave
