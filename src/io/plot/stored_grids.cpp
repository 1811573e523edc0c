#include "io/plot/stored_result.hpp"

#include <algorithm>
#include <cmath>

#include "core/names.hpp"
#include "geometry/bodies/body.hpp"
#include "geometry/stretching.hpp"
#include "geometry/tabulated_mapping.hpp"
#include "io/pictures/used_cells.hpp"
#include "io/slabs.hpp"

namespace overwave {
namespace {

class LatticeMapping final : public Mapping {
 public:
  LatticeMapping(const Vec3& origin, const Vec3& spacing) : origin_(origin), spacing_(spacing) {}

  Vec3 position(const Vec3& index) const override {
    return origin_ + Vec3{index[0] * spacing_[0], index[1] * spacing_[1], index[2] * spacing_[2]};
  }
  Frame tangents(const Vec3& /*index*/) const override {
    return {Vec3{spacing_[0]}, Vec3{0, spacing_[1]}, Vec3{0, 0, spacing_[2]}};
  }
  std::optional<Vec3> locate(const Vec3& x) const override {
    const Vec3 from = x - origin_;
    return Vec3{from[0] / spacing_[0], from[1] / spacing_[1], from[2] / spacing_[2]};
  }
  bool orthogonal() const override { return true; }
  bool uniform() const override { return true; }

 private:
  Vec3 origin_, spacing_;
};

void read_lattice(const StoredResult& result, int number, ComponentGrid& grid) {
  const Vec3 origin = result.vector(number, "origin");
  Vec3 spacing = result.vector(number, "spacing");
  std::fill(spacing.begin() + grid.dimension, spacing.end(), 1.0);
  for (int axis = 0; axis < grid.dimension; ++axis) {
    if (!(spacing[axis] > std::max(1e-100, 1e-15 * std::abs(origin[axis])) &&
          spacing[axis] < 1e100)) {
      result.fail("the spacing of " + in_quotes(grid.name) + " is out of range");
    }
  }
  grid.mapping = lattice_mapping(origin, spacing);
}

/// Whether the last line of an axis is its first again.
bool closes(const NodeTable& table, int axis) {
  bool same = true;
  for_each_node(table.nodes.face(axis, 0), [&](const Index3& node) {
    const Vec3& last = table[shifted(node, axis, table.nodes.extent(axis) - 1)];
    same =
        same && norm(last - table[node]) < 1e-3 * norm(table[shifted(node, axis, 1)] - table[node]);
  });
  return same;
}

void read_coordinates(const StoredResult& result, int number, ComponentGrid& grid) {
  NodeTable stored{grid.dimension, grid.nodes, {}, std::vector<Vec3>(grid.nodes.size())};
  bool sound = true;
  for (int axis = 0; axis < grid.dimension; ++axis) {
    result.read(number, std::string(1, "xyz"[axis]), [&](const IndexBox& slab, const auto& values) {
      for_each_node(slab, [&](const Index3& node) {
        stored[node][axis] = values[slab.offset(node)];
        sound = sound && std::abs(stored[node][axis]) < 1e100;
      });
    });
  }
  if (!sound || !take_points(stored, grid))
    result.fail("the coordinates of " + in_quotes(grid.name) + " are not those of a grid");
}

GridMask read_mask(const StoredResult& result, int number, const IndexBox& nodes) {
  std::array<std::vector<Span>, 2> spans;
  result.read(number, "mask", [&](const IndexBox& slab, const auto& values) {
    for_each_node(intersection(slab, nodes), [&](const Index3& node) {
      const double role = values[slab.offset(node)];
      if (role != 1 && role != 2) return;
      std::vector<Span>& list = spans[role == 1 ? 0 : 1];
      if (list.empty() || shifted(list.back().first(), 0, list.back().length()) != node) {
        list.push_back({node[2], node[1], node[0], node[0]});
      }
      ++list.back().end;
    });
  });
  return {IndexSet(std::move(spans[0])), IndexSet(std::move(spans[1])), {}, {}};
}

/// The [[grid]] table with the longest name that starts the grid's.
StoredCase::Family find_family(const StoredCase& stored, ComponentGrid& grid) {
  StoredCase::Family best;
  for (std::size_t n = 0; n < stored.families.size(); ++n) {
    const StoredCase::Family& family = stored.families[n];
    if ((grid.name + "-").rfind(family.name + "-", 0) != 0) continue;
    if (family.name.size() <= best.name.size()) continue;
    best = family;
    grid.family = static_cast<int>(n);
  }
  return best;
}

/// A number that is not known is drawn as a plain wall.
WallKind wall_kind(double stored) {
  for (const WallKind kind : {WallKind::impedance, WallKind::absorbing}) {
    if (stored == static_cast<int>(kind)) return kind;
  }
  return WallKind::solid;
}

/// Only on a wall do discretisation points reach the edge of a grid. Pictures take walls of one
/// name for one body.
void find_walls(const StoredResult& result, int number, ComponentGrid& grid, const GridMask& mask,
                const StoredCase::Family& family) {
  const std::string body = family.sphere ? grid.name.substr(0, grid.name.rfind('-')) : grid.name;
  for (int face = 0; face < 2 * grid.dimension; ++face) {
    const int axis = face / 2;
    Side& side = grid.sides[axis][face % 2];
    side.name = body + "/" + std::to_string(family.sphere ? face % 2 : face);
    const IndexBox edge = grid.nodes.face(axis, face % 2);
    const bool repeats = grid.periodic[axis] || family.periodic[axis];
    if (repeats || mask.discretisation.clipped(edge).empty()) continue;
    side.wall = WallTag{0, wall_kind(result.vector(number, wall_attributes[face % 2], true)[axis])};
  }
}

std::shared_ptr<const Bodies> read_surfaces(const StoredResult& result) {
  const std::vector<double> rooms = result.of_bodies("room"), owners = result.of_bodies("body");
  const std::vector<double> vertices = result.of_bodies("vertices"),
                            corners = result.of_bodies("facets"),
                            kinds = result.of_bodies("kind", true);
  if (rooms.empty()) return nullptr;
  const auto within = [&](double number, std::size_t count) {
    if (!(number >= 0 && number < static_cast<double>(count)))
      result.fail("its bodies do not fit together");
    return static_cast<std::size_t>(number);
  };
  const int dimension = result.dimension();
  Bodies bodies{std::vector<Body>(rooms.size())};
  for (std::size_t n = 0; n < owners.size(); ++n) {
    Body& body = bodies.list[within(owners[n], rooms.size())];
    body.room = rooms[static_cast<std::size_t>(owners[n])] != 0;
    body.surface.dimension = dimension;
    const auto first = static_cast<int>(body.surface.vertices.size());
    // Each facet is a part of its own.
    body.surface.facets.push_back(
        {{first, first + 1, first + dimension - 1}, static_cast<int>(body.walls.size())});
    body.walls.push_back({0, wall_kind(n < kinds.size() ? kinds[n] : 0)});
    for (int k = 0; k < dimension; ++k) {
      const double corner = corners[within(static_cast<double>(n * dimension + k), corners.size())];
      const double* x = &vertices[3 * within(corner, vertices.size() / 3)];
      within(norm(body.surface.vertices.emplace_back(x[0], x[1], x[2])) / 1e100, 1);
    }
  }
  for (const Body& body : bodies.list) within(0, body.surface.facets.size());
  return std::make_shared<Bodies>(std::move(bodies));
}

}  // namespace

std::shared_ptr<const Mapping> lattice_mapping(const Vec3& origin, const Vec3& spacing) {
  return std::make_shared<LatticeMapping>(origin, spacing);
}

bool take_points(const NodeTable& stored, ComponentGrid& grid) {
  for (int axis = 0; axis < grid.dimension; ++axis) {
    grid.periodic[axis] = closes(stored, axis);
    grid.nodes.hi[axis] -= grid.periodic[axis] ? 1 : 0;
    if (grid.cells(axis) < least_cells) return false;
  }
  if (cell_handedness(stored, {}) == 0) return false;
  NodeTable table{grid.dimension, grid.nodes, grid.periodic, {}};
  for_each_node(grid.nodes, [&](const Index3& node) { table.points.push_back(stored[node]); });
  grid.mapping = std::make_shared<TabulatedMapping>(table);
  return true;
}

OversetGrid read_stored_grids(const StoredResult& result, const StoredCase& stored) {
  OversetGrid overset;
  overset.dimension = result.dimension();
  std::int64_t used = 0;
  for (int number = 0; number < static_cast<int>(result.grids().size()); ++number) {
    ComponentGrid& grid = overset.grids.emplace_back();
    grid.name = result.grids()[number].name;
    grid.nodes = result.grids()[number].nodes;
    grid.dimension = overset.dimension;
    const StoredCase::Family family = find_family(stored, grid);
    if (result.has(number, "x")) {
      read_coordinates(result, number, grid);
    } else {
      read_lattice(result, number, grid);
      for (int axis = 0; axis < grid.dimension; ++axis) {
        grid.periodic[axis] = family.periodic[axis];
        grid.nodes.hi[axis] -= grid.periodic[axis] ? 1 : 0;
      }
    }
    const GridMask& mask = overset.masks.emplace_back(read_mask(result, number, grid.nodes));
    find_walls(result, number, grid, mask, family);
    used += pictures::used_cells(grid, mask, grid.nodes).size();
  }
  if (used == 0) result.fail("its masks leave no cell in use");
  overset.periods = periods_of(overset.grids);
  if (overset.dimension > 1) overset.bodies = read_surfaces(result);
  return overset;
}

}  // namespace overwave
