#include "discrete/cut/cut_boxes.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/setup_stage.hpp"
#include "discrete/cut/assemble_cut.hpp"
#include "discrete/cut/lattice.hpp"
#include "discrete/stiffness.hpp"
#include "geometry/absorbing_layer.hpp"
#include "geometry/bodies/primitives.hpp"
#include "overset/bodies/triangles.hpp"
#include "overset/grid_finder.hpp"
#include "physics/time_harmonic.hpp"

namespace overwave {
namespace {

/// Of Nitsche's method. Half a unit is nearly always enough, and the first is the most accurate.
constexpr std::array penalties{8.0, 16.0, 32.0};

class BoxCutter {
 public:
  BoxCutter(Discretisation& discrete, int number, const Bodies& bodies)
      : discrete_(discrete),
        problem_(discrete.problem),
        bodies_(bodies),
        box_(discrete.grids[number]),
        mask_(discrete.overset.masks[number]),
        solid_(bodies_, box_, discrete.overset.periods),
        used_(mask_.discretisation | mask_.fringe),
        cells_(spread(box_, used_, -1, 0).clipped(cells_in(box_, stated_nodes(box_)))),
        pieces_(solid_, cells_, 1, detailed_walls()),
        solid_nodes_((used_.clipped(stated_nodes(box_)) - pieces_.fluid_nodes())) {}

  /// The sides with data or a Robin condition that the rows round a body would reach, and that can
  /// be cut walls instead.
  std::vector<int> sides_to_cover() const {
    std::vector<int> faces;
    const IndexSet reached =
        spread(box_, pieces_.cut_cells(), -lines_round_a_body - 1, lines_round_a_body + 1) -
        solid_nodes_;
    for (int face = 0; face < 2 * box_.dimension; ++face) {
      const IndexBox side = box_.nodes.face(face / 2, face % 2);
      const Boundary* wall = box_.boundary(face);
      if (wall != nullptr && !is_mirror(*wall) && !reached.clipped(side).empty() &&
          (IndexSet(side) - mask_.discretisation.clipped(stated_nodes(box_))).empty())
        faces.push_back(face);
    }
    return faces;
  }

  /// Marks the bodies that have a wall in the box.
  void cut(std::vector<bool>& met) {
    for (const FluidPiece& piece : pieces_.list()) {
      for (const WallMoments& wall : piece.walls) {
        if (wall.body < static_cast<int>(met.size())) met[wall.body] = true;
      }
    }
    if (solid_nodes_.empty() && pieces_.cut_cells().empty()) return;
    check_geometry();
    if (pieces_.cut_cells().empty()) return remove(solid_nodes_);

    const IndexSet barred = spread(box_, barred_nodes(), -lines_round_a_body, lines_round_a_body);
    const Refinement refinement =
        choose_refinement(pieces_, box_, bodies_, problem_, cells_ - barred);
    IndexSet marked = pieces_.cut_cells();
    for (const FinePatch& patch : refinement.patches) marked = marked | patch.cells;
    const IndexSet fluid = IndexSet(box_.nodes) - solid_nodes_;
    check_clearance(spread(box_, marked, -cubic_reach - 1, cubic_reach + 2));
    pieces_.add_whole_cells(
        spread(box_, marked, -cubic_reach, cubic_reach).clipped(cells_in(box_, box_.nodes)) &
        fluid);
    const double wave_rate = problem_.medium.speed * wave_stiffness(box_, mask_);
    CutMask changes;
    box_.cut = stable_operator({problem_, box_, solid_, pieces_, refinement.patches, marked, fluid,
                                mask_.discretisation, wave_rate},
                               changes);
    check_clearance(changes.read);
    refuse_at(changes.stepped - mask_.discretisation, "comes too near an overlap",
              overlap_remedy());
    remove(changes.removed);
    mask_.exclusive = mask_.exclusive - changes.stepped;
    mask_.cut = std::move(changes.stepped);
    mask_.extras = std::move(changes.extras);
    discrete_.notes.insert(discrete_.notes.end(), refinement.notes.begin(), refinement.notes.end());
  }

 private:
  std::vector<bool> detailed_walls() const {
    std::vector<bool> detailed;
    for (const Boundary& wall : problem_.boundaries) detailed.push_back(wall.a != 0 || wall.data);
    return detailed;
  }

  static bool is_mirror(const Boundary& wall) { return !wall.data && wall.a * wall.b == 0; }

  static std::string overlap_remedy() {
    return fmt::format(
        "Keep a body about {} cells inside one box, and clear of other grids. "
        "Or make the other shape a [[body]] too: bodies may touch.",
        lines_round_a_body);
  }

  /// Those that the operator round a body may not read.
  IndexSet barred_nodes() const {
    IndexSet barred = IndexSet(box_.nodes) - used_.clipped(bulk_nodes(box_, 0));
    for (int face = 0; face < 2 * box_.dimension; ++face) {
      const Boundary* wall = box_.boundary(face);
      if (wall != nullptr && !is_mirror(*wall))
        barred = barred | (IndexSet(box_.nodes.face(face / 2, face % 2)) - solid_nodes_);
    }
    return barred;
  }

  const Body& body_nearest_to(const Index3& node) const {
    const auto distance = [&](const WallFacet& facet) {
      return bounds_of(facet.corners).distance(to_vec3(node));
    };
    const auto nearest =
        std::min_element(solid_.facets().begin(), solid_.facets().end(),
                         [&](const auto& a, const auto& b) { return distance(a) < distance(b); });
    return bodies_.list[nearest == solid_.facets().end() ? 0 : nearest->body];
  }

  void refuse_at(const IndexSet& nodes, const std::string& cause, const std::string& remedy) const {
    if (nodes.empty()) return;
    const Index3 node = nodes.spans().front().first();
    const Body& body = body_nearest_to(node);
    throw InputError(body.origin,
                     fmt::format(R"(body "{}" {}, at {} in grid "{}")", body.name, cause,
                                 describe_position(box_.position(node), box_.dimension), box_.name),
                     remedy);
  }

  void check_geometry() const {
    if (pieces_.cut_cells().empty() && (used_.clipped(stated_nodes(box_)) - solid_nodes_).empty()) {
      refuse_at(
          used_, "leaves no room for waves",
          "Check its `domain` and `center`. If its file has other units than the case, such as "
          "millimetres, set `scale`.");
    }
    const IndexSet covered = solid_nodes_ | spread(box_, pieces_.cut_cells(), 0, 1);
    refuse_at(covered & mask_.fringe, "meets another grid", overlap_remedy());
    for (int face = 0; face < 2 * box_.dimension; ++face) {
      if (problem_.bodies->first_grid_is_open && box_.family == 0 &&
          box_.boundary(face) != nullptr) {
        refuse_at(
            IndexSet(box_.nodes.face(face / 2, face % 2)) - solid_nodes_,
            "reaches the side " + box_.sides[face / 2][face % 2].name + ", which has no boundary",
            "Make the box larger, or give it a boundary. Check `scale` if the body is in other "
            "units.");
      }
      if (!is_absorbing(box_, face / 2, face % 2)) continue;
      refuse_at(
          covered.clipped(stated_nodes(box_).face(face / 2, face % 2)),
          "meets the absorbing side " + box_.sides[face / 2][face % 2].name,
          "Make the box larger, or close that side. Check `scale` if the body is in other units.");
    }
  }

  void check_clearance(const IndexSet& read) const {
    for (int face = 0; face < 2 * box_.dimension; ++face) {
      const Boundary* wall = box_.boundary(face);
      if (wall == nullptr || is_mirror(*wall)) continue;
      refuse_at(read.clipped(box_.nodes.face(face / 2, face % 2)) - solid_nodes_,
                fmt::format("comes too near the side {}, which has data or a Robin condition",
                            box_.sides[face / 2][face % 2].name),
                fmt::format("Keep it {} cells away. It may come nearer only if that side meets no "
                            "absorbing side and no other grid.",
                            lines_round_a_body + 1));
    }
    refuse_at(read - IndexSet(bulk_nodes(box_, 0)), "comes too near a supergrid layer",
              fmt::format("Make the box {} cells larger than the body.", lines_round_a_body + 1));
    refuse_at(read - used_, "comes too near an overlap", overlap_remedy());
  }

  /// Nitsche's terms keep the stiffness positive only if the penalty is large enough.
  std::shared_ptr<const CutOperator> stable_operator(const CutScene& scene,
                                                     CutMask& changes) const {
    const auto feeds = [](const Boundary& wall) { return wall.a * wall.b < 0; };
    const bool may_grow =
        std::any_of(problem_.boundaries.begin(), problem_.boundaries.end(), feeds);
    for (const double penalty : penalties) {
      CutOperator cut = assemble_cut(scene, penalty, changes);
      if (may_grow || cut.softest >= -1e-9 * cut.stiffest)
        return std::make_shared<CutOperator>(std::move(cut));
    }
    refuse_at(pieces_.cut_cells(), "is too finely shaped for a stable step",
              "Lower domain.spacing.");
    return nullptr;
  }

  void remove(const IndexSet& nodes) {
    mask_.discretisation = mask_.discretisation - nodes;
    mask_.exclusive = mask_.exclusive - nodes;
  }

  Discretisation& discrete_;
  const Problem& problem_;
  const Bodies& bodies_;
  DiscreteGrid& box_;
  GridMask& mask_;
  Solid solid_;
  IndexSet used_, cells_;
  FluidPieces pieces_;
  IndexSet solid_nodes_;
};

/// A body just beyond a side of a box, with that side's condition.
Body slab_over(const DiscreteGrid& box, int face) {
  const int axis = face / 2, side = face % 2;
  IndexBox nodes = box.nodes.grown(box.dimension, 2);
  nodes.lo[axis] = box.nodes.end(axis, side) - (side == 0 ? 2 : 0);
  nodes.hi[axis] = nodes.lo[axis] + 2;
  Surface surface = box_surface({{1, 1, 1}}, box.dimension);
  const Frame tangents = box.mapping->tangents({});
  for (Vec3& x : surface.vertices) {
    const Vec3 corner = std::exchange(x, box.position(Index3{}));
    for (int k = 0; k < box.dimension; ++k)
      x = x + (corner[k] < 0 ? nodes.lo[k] : nodes.hi[k]) * tangents[k];
  }
  const std::vector walls(surface.parts.size(), *box.wall(axis, side));
  return {"side " + box.sides[axis][side].name, box.origin, false, 1, std::move(surface), walls};
}

/// Only a Dirichlet or Neumann side without data is a mirror for the rows round a body. Any other
/// that they reach becomes a cut wall too, and may bring them to further sides.
void cut_box(Discretisation& discrete, int number, const Bodies& bodies, std::vector<bool>& met) {
  std::optional<BoxCutter> cutter(std::in_place, discrete, number, bodies);
  const std::vector<int> faces = cutter->sides_to_cover();
  if (faces.empty()) return cutter->cut(met);
  cutter.reset();
  Bodies more = bodies;
  const DiscreteGrid& box = discrete.grids[number];
  for (const int face : faces) {
    more.list.push_back(slab_over(box, face));
    discrete.notes.push_back(
        fmt::format(R"(the {} of grid "{}" is near a body, so it is a cut wall too)",
                    more.list.back().name, box.name));
  }
  cut_box(discrete, number, more, met);
}

/// Only a box can be cut. A body that is too small to meet the box beneath would be passed over.
void refuse_curved_grids(const OversetGrid& overset, const Body& body) {
  const PointFinder finder(overset);
  const std::vector<Vec3>& vertices = body.surface.vertices;
  for (std::size_t n = 0; n < vertices.size(); n += 1 + vertices.size() / 64) {
    const std::optional<Donor> block = finder.block_at(vertices[n]);
    if (!block || overset.grids[block->grid].is_box()) continue;
    throw InputError(
        body.origin,
        fmt::format(
            R"(body "{}" lies in grid "{}" at {}, but only a box with even cells can be cut)",
            body.name, overset.grids[block->grid].name,
            describe_position(vertices[n], overset.dimension)),
        "Move it clear of that grid, or make that grid's shape a [[body]] too.");
  }
}

}  // namespace

void cut_boxes(Discretisation& discrete) {
  if (!discrete.overset.bodies) return;
  const SetupStage stage("cutting out the bodies");
  const std::vector<Body>& bodies = discrete.overset.bodies->list;
  std::vector<bool> met(bodies.size());
  for (int number = 0; number < static_cast<int>(discrete.grids.size()); ++number) {
    if (discrete.grids[number].is_box() && !discrete.overset.masks[number].discretisation.empty())
      cut_box(discrete, number, *discrete.overset.bodies, met);
  }
  bool warned = false;
  for (std::size_t n = 0; n < bodies.size(); ++n) {
    if (met[n]) continue;
    refuse_curved_grids(discrete.overset, bodies[n]);
    if (std::exchange(warned, true)) continue;
    discrete.warnings.push_back(fmt::format(
        R"({}: body "{}" has no wall in the domain: it lies about {}. Check its center, scale and units)",
        bodies[n].origin, bodies[n].name,
        describe_position(bounds_of(bodies[n].surface).center(), discrete.overset.dimension)));
  }
}

void check_cut_steps(const Discretisation& discrete) {
  const double limit = explicit_limit(accuracy_of(discrete.problem));
  for (std::size_t n = 0; n < discrete.grids.size(); ++n) {
    const DiscreteGrid& box = discrete.grids[n];
    if (!box.cut || (!discrete.plan.implicit[n] && discrete.plan.cfl[n] <= limit + 1e-9)) continue;
    throw InputError(
        box.origin,
        fmt::format(R"(grid "{}" has a [[body]] cut out of it, so its step must be explicit, )"
                    "at a CFL number of {:.3g} or less",
                    box.name, limit),
        "Leave out stepping = \"implicit\", time.dt and time.cfl. A body does not shorten the "
        "step.");
  }
}

}  // namespace overwave
