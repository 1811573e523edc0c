#include "discrete/layer_choice.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "core/limits.hpp"
#include "geometry/bodies/body.hpp"
#include "geometry/stretching.hpp"
#include "overset/bodies/triangles.hpp"
#include "physics/excitation.hpp"

namespace overwave {
namespace {

/// Initial data that a matched layer takes is an error. This share is about a supergrid's echo.
constexpr double harmless_data = 1e-4;

/// Round a body, the rows differ from the plain ones up to about this many lines from it.
constexpr int donor_lines = 6;

struct OpenSide {
  int face;
  const Boundary& boundary;
};

std::vector<OpenSide> open_sides_of(const Problem& problem, const ComponentGrid& grid) {
  std::vector<OpenSide> sides;
  for (int face = 0; face < 2 * grid.dimension; ++face) {
    const WallTag* wall = grid.wall(face / 2, face % 2);
    if (wall != nullptr && problem.boundary(*wall).is_open())
      sides.push_back({face, problem.boundary(*wall)});
  }
  return sides;
}

int longest_side(const ComponentGrid& grid) {
  return std::max({grid.cells(0), grid.cells(1), grid.cells(2)});
}

/// Two dimensions leave wakes and one leaves steps, and both can afford more cells than three.
/// A larger box holds longer waves and shallower angles, and each doubling takes a few cells more.
int supergrid_cells(const ComponentGrid& grid, int order) {
  const bool solid = grid.dimension == 3;
  const double doublings = std::max(0.0, std::log2(longest_side(grid) / (solid ? 100.0 : 200.0)));
  return (solid ? 34 : 50) + (order == 2 ? 16 : 0) + static_cast<int>(6 * doublings);
}

/// In 3D, the fewest whose design has a horizon of twice the box. The last of them would absorb
/// less than single precision adds.
int matched_cells(const ComponentGrid& grid, const SchemeSpec& scheme) {
  if (grid.dimension < 3) return 12;
  const int longest = longest_side(grid);
  const int cells = longest > 250 ? 12 : longest > 125 ? 11 : 10;
  return scheme.precision == Precision::single_words ? cells - 1 : cells;
}

/// A matched layer is designed for one speed, and takes more cells where those on its side differ
/// by over half.
int cells_for_contrast(const Medium& medium, const ComponentGrid& grid, int face) {
  double least = HUGE_VAL, most = 0;
  for_each_node(medium.varying_speed ? grid.nodes.face(face / 2, face % 2) : IndexBox(),
                [&](const Index3& node) {
                  const double speed = medium.speed_at(grid.position(node));
                  if (!(speed > 0 && std::isfinite(speed))) return;
                  least = std::min(least, speed);
                  most = std::max(most, speed);
                });
  const double excess = std::clamp(most / (1.5 * least), 1.0, 1e6);
  return static_cast<int>(std::ceil(4 * std::log2(excess) - 1e-6));
}

int cells_in_width(const ComponentGrid& grid, int axis, int side, double width) {
  const double cells = cells_across(width, layer_cell_size(grid, axis, side) * (1 + 1e-9));
  if (cells <= limits::layer_cells)
    return std::max(limits::fewest_supergrid_cells, static_cast<int>(cells));
  throw InputError(grid.origin,
                   fmt::format(R"(grid "{}": the layer of its side {} would have {:.3g} cells)",
                               grid.name, grid.sides[axis][side].name, cells),
                   "Lower its width, or leave it out. A hundred cells reflect next to nothing.");
}

int cells_of(const ComponentGrid& grid, const OpenSide& side, bool matched,
             const Problem& problem) {
  const Boundary& wall = side.boundary;
  const int usual = matched ? matched_cells(grid, problem.scheme) +
                                  cells_for_contrast(problem.medium, grid, side.face)
                            : supergrid_cells(grid, problem.scheme.order);
  const int cells = wall.width ? cells_in_width(grid, side.face / 2, side.face % 2, *wall.width)
                               : wall.cells.value_or(usual);
  if (matched) return std::min(cells, limits::matched_cells);
  // A count that was meant for a matched layer is far too few.
  return wall.cells && wall.layer != LayerType::supergrid ? std::max(cells, usual) : cells;
}

/// The first side on which the initial data has more than a harmless share of its peak.
std::optional<int> side_with_data(const Problem& problem, const OversetGrid& overset, int number,
                                  const std::vector<OpenSide>& sides) {
  const InitialSpec& data = problem.initial;
  if (!data.u && !data.ut) return std::nullopt;
  const ComponentGrid& box = overset.grids[number];
  const double time = 4 * layer_cell_size(box, sides[0].face / 2, 0) / problem.medium.speed;
  const auto size_at = [&](const Vec3& x) {
    const double size = (data.u ? std::abs(data.u->value(x, {}, 0)) : 0) +
                        (data.ut ? time * std::abs(data.ut->value(x, {}, 0)) : 0);
    return std::isfinite(size) ? size : 0;
  };
  double on_side = 0;
  int face = 0;
  for (const OpenSide& side : sides) {
    for_each_node(box.nodes.face(side.face / 2, side.face % 2), [&](const Index3& node) {
      const double size = size_at(box.position(node));
      if (size > on_side) face = side.face;
      on_side = std::max(on_side, size);
    });
  }
  // Ever closer nodes are searched for a value that is so much larger.
  const int finest = 1 + static_cast<int>(std::pow(1e-6 * static_cast<double>(box.nodes.size()),
                                                   1.0 / box.dimension));
  for (const int stride : {8 * finest, finest}) {
    for (std::size_t grid = 0; grid < overset.grids.size(); ++grid) {
      for (const Span& span : overset.masks[grid].discretisation.spans()) {
        if (span.j % stride != 0 || span.k % stride != 0) continue;
        for (Index3 node = span.first(); node[0] < span.end; node[0] += stride) {
          if (harmless_data * size_at(overset.grids[grid].position(node)) >= on_side)
            return std::nullopt;
        }
      }
    }
  }
  return face;
}

/// What keeps a box from having matched layers; empty if nothing does.
std::string obstacle(const ComponentGrid& grid, const std::vector<OpenSide>& sides, int order,
                     bool implicit) {
  if (implicit) return "it is stepped implicitly";
  if (!grid.is_box()) return "its cells are stretched";
  for (const OpenSide& side : sides) {
    const int axis = side.face / 2;
    if (side.boundary.layer == LayerType::supergrid)
      return fmt::format("its side {} asks for them", grid.sides[axis][side.face % 2].name);
    if (grid.cells(axis) <= order)
      return fmt::format("it is under {} cells across, along {}", order + 1, "xyz"[axis]);
  }
  return "";
}

bool changes_density_near(const Medium& medium, const ComponentGrid& grid, int face, int lines) {
  bool changes = false;
  if (!medium.varying_density) return changes;
  for_each_node(grid.nodes.face(face / 2, face % 2), [&](const Index3& node) {
    const double own = changes ? 0 : medium.density_at(grid.position(node));
    for (int line = 1; line <= lines && !changes; ++line) {
      const Vec3 inside = grid.position(shifted(node, face / 2, face % 2 == 0 ? line : -line));
      changes = std::abs(medium.density_at(inside) / own - 1) > 1e-5;
    }
  });
  return changes;
}

/// A matched layer takes the speed to be constant over the lines before its face that L L reads. A
/// change of 1% there makes an echo of about 1e-5, which single precision would hide.
int cells_to_level_off(const Problem& problem, const ComponentGrid& grid, int face) {
  if (!problem.medium.varying_speed) return 0;
  if (changes_density_near(problem.medium, grid, face, problem.scheme.order / 2 + 2))
    return problem.scheme.order / 2 + 2;
  const double harmless = problem.scheme.precision == Precision::single_words ? 0.02 : 1e-5;
  const int lines = problem.scheme.order / 4, axis = face / 2, inwards = 1 - 2 * (face % 2);
  bool level = true;
  for_each_node(grid.nodes.face(axis, face % 2), [&](const Index3& node) {
    if (!level) return;
    const double inside =
        problem.medium.speed_at(grid.position(shifted(node, axis, inwards * lines)));
    level = std::abs(inside / problem.medium.speed_at(grid.position(node)) - 1) < harmless;
  });
  return level ? 0 : lines;
}

/// The cells that keep a matched layer clear of random data, of changes in speed, of the weights of
/// sources and receivers, of the rows round bodies, and of the band that is damped along an
/// overlap.
int spare_cells(const Problem& problem, const OversetGrid& overset, int number, int face) {
  const ComponentGrid& grid = overset.grids[number];
  const int axis = face / 2, outwards = 2 * (face % 2) - 1, order = overset.order;
  // Data that is there before the layer's memories start would act as a lasting source.
  int spare = problem.initial.random_seed ? order / 2 : cells_to_level_off(problem, grid, face);
  const auto keep_clear = [&](const Vec3& x, int margin) {
    const std::optional<Vec3> index = grid.mapping->locate(x - grid.offset);
    const double beyond = index ? outwards * ((*index)[axis] - grid.nodes.end(axis, face % 2)) : 1;
    if (!(beyond < 0.5 && beyond > -order)) return;
    const bool on_line = std::abs(beyond - std::round(beyond)) < 1e-9;
    const int last = static_cast<int>(std::floor(beyond + 0.501)) + (on_line ? 0 : order / 2);
    spare = std::max(spare, last + margin);
  };
  if (problem.excitation) {
    for (const PointSource& source : problem.excitation->sources) {
      for (const Vec3& x : source.outline(grid.dimension)) keep_clear(x, order / 4 + 1);
    }
  }
  if (problem.receivers) {
    for (const Receiver& receiver : problem.receivers->points) keep_clear(receiver.position, 0);
  }
  for (std::size_t n = 0; overset.bodies && n < overset.bodies->list.size(); ++n) {
    const Bounds bounds = bounds_of(overset.bodies->list[n].surface);
    for_each_node(IndexBox{{}, {2, 2, 2}}, [&](const Index3& corner) {
      Vec3 x;
      for (int k = 0; k < 3; ++k) x[k] = (corner[k] == 0 ? bounds.min : bounds.max)[k];
      const double index = grid.mapping->locate(x - grid.offset).value_or(Vec3())[axis];
      const double beyond =
          std::clamp(outwards * (index - grid.nodes.end(axis, face % 2)), -1e3, 0.0);
      spare = std::max(spare, static_cast<int>(beyond) + donor_lines + order / 2);
    });
  }
  const IndexSet& fringe = overset.masks[number].fringe;
  if (fringe.empty()) return spare;
  const int gap = std::abs(grid.nodes.end(axis, face % 2) - fringe.bounds().end(axis, face % 2));
  const int band = std::min(gap, problem.scheme.upwind.reach.value_or(gap));
  return std::max(spare, band + halo_width(order) - gap);
}

}  // namespace

LayerChoice choose_layers(const Problem& problem, const OversetGrid& overset, int number,
                          bool implicit) {
  const ComponentGrid& grid = overset.grids[number];
  const std::vector<OpenSide> sides = open_sides_of(problem, grid);
  LayerChoice choice;
  if (sides.empty()) return choice;
  const auto asking = [&](LayerType type) {
    return static_cast<std::size_t>(std::count_if(
        sides.begin(), sides.end(), [&](const auto& side) { return side.boundary.layer == type; }));
  };
  std::string reason = problem.domain.rules <= GridRules::keep_supergrid
                           ? "its checkpoint has them"
                           : obstacle(grid, sides, overset.order, implicit);
  if (asking(LayerType::matched) > 0 && !reason.empty()) {
    throw InputError(
        grid.origin,
        fmt::format(R"(grid "{}" has layer = "pml", but needs supergrid layers, since {})",
                    grid.name, reason),
        "Leave out `layer`, or change that.");
  }
  if (reason.empty() && asking(LayerType::matched) == 0) {
    if (const std::optional<int> face = side_with_data(problem, overset, number, sides)) {
      reason = fmt::format("the initial data reaches its side {}",
                           grid.sides[*face / 2][*face % 2].name);
    }
  }
  choice.sizes.matched = reason.empty();
  if (!reason.empty() && asking(LayerType::supergrid) < sides.size()) {
    choice.note =
        fmt::format(R"(grid "{}" falls back on supergrid layers, since {})", grid.name, reason);
  }
  for (const OpenSide& side : sides) {
    choice.sizes.cells[side.face] = cells_of(grid, side, choice.sizes.matched, problem);
    if (choice.sizes.matched)
      choice.sizes.spare[side.face] = spare_cells(problem, overset, number, side.face);
  }
  return choice;
}

}  // namespace overwave
