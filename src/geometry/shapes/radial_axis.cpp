#include "geometry/shapes/shapes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/orders.hpp"

namespace overwave {
namespace {

/// Past this outer / inner, a hole's field varies too fast at the wall for even cells. A ratio of
/// radii, unlike one to the spacing, picks the same grading at every level of a convergence study.
constexpr double small_hole_ratio = 3;

/// Lines inside the inner side keep at least this fraction of its radius.
constexpr double least_radius = 0.05;

/// The lines that an overlap adds go on growing. At a faster rate than this they get so much
/// coarser than the other grid's that the overlap feeds waves of about eight points.
constexpr double most_ring_growth = 0.16;

/// Square cells at every radius, refined further only towards an outer wall.
RadialAxis log_polar(const GridSpec& spec, Division division, double inner, double outer,
                     double most_growth) {
  division.length = std::log(outer / inner);
  if (division.spacing) {
    division.spacing = std::min(*division.spacing / outer, most_growth);
  }
  if (division.wall_spacing) *division.wall_spacing /= outer;
  division.walls[0] = false;
  const Stretching stretching = checked_stretching(spec, division, 1);
  if (stretching.distance(1) > std::log(2.0)) {
    throw grid_error(
        spec, fmt::format("{} radial cells are too few for so small a hole", stretching.cells()),
        fmt::format("Give at least {:.0f}, or leave `cells` out.",
                    std::ceil(stretching.cells() * stretching.distance(1) / std::log(2.0))));
  }
  return {inner, stretching, true};
}

/// The widest radial cell of a container. A box inside it can give donors only in a core some cells
/// clear of the wall, and the interpolation lines must fit between that core's edge and the centre.
double widest_cell_inside(double outer, double spacing, int round_axes, int order) {
  const double layers = halo_width(order);
  const double core = outer - (layers + 0.5 + (layers - 0.5) * std::sqrt(round_axes)) * spacing;
  return std::clamp(core / (layers + 1.5), spacing / 3, spacing);
}

/// How many lines fit beyond a side, with one to spare, while the radius stays within bounds.
int room_beyond(const RadialAxis& radial, double start, int direction, double least, double most) {
  int room = 0;
  for (; room < ample_room; ++room) {
    const double radius = radial.radius(start + direction * (room + 2));
    if (radius < least || radius > most) break;
  }
  return room;
}

}  // namespace

Jet RadialAxis::jet(double index) const {
  const Jet d = stretching_.jet(index);
  if (!logarithmic_) return {inner_ + d.value, d.first, d.second};
  const double r = inner_ * std::exp(d.value);
  return {r, r * d.first, r * (d.second + d.first * d.first)};
}

std::optional<double> RadialAxis::index(double radius) const {
  if (!(radius > 0)) return std::nullopt;
  return stretching_.index(logarithmic_ ? std::log(radius / inner_) : radius - inner_);
}

RadialAxis draft_radial_axis(const GridSpec& spec, const Domain& domain, int order,
                             const Vec3& center, double inner, double outer, int axis,
                             GridDraft& draft) {
  if (!(inner > 1e-11 * (norm(center) + outer))) {
    throw grid_error(spec, fmt::format("its inner radius {} is too small to compute with", inner),
                     "Raise it. A box covers the centre of a disk or ball.");
  }
  auto& sides = draft.grid.sides[axis];
  sides = {named_side(spec, "inner"), named_side(spec, "outer")};
  Division division = divide_axis(spec, domain, draft.grid.dimension, axis, outer - inner);
  division.wall_spacing = spec.wall_spacing;
  division.walls = {sides[0].wall.has_value(), sides[1].wall.has_value()};
  if (division.spacing && !division.walls[0] && division.walls[1]) {
    division.spacing = widest_cell_inside(outer, *division.spacing, axis + 1, order);
  }

  RadialAxis radial(inner, checked_stretching(spec, division, norm(center) + outer), false);
  const bool hole = division.walls[0];
  const bool small_hole = hole && !spec.wall_spacing && outer > small_hole_ratio * inner;
  const int lines_inside = hole ? 6 : 2;
  if (small_hole || radial.radius(-lines_inside) < least_radius * inner) {
    radial = log_polar(spec, division, inner, outer,
                       axis == 1 ? most_ring_growth : 2 * pi / least_cells_round);
    if (hole && spec.wall_spacing) {
      draft.notes.push_back(
          fmt::format("grid \"{}\": its hole is too small for a `wall_spacing` of {:.3g}; the "
                      "first cell is {:.3g}",
                      spec.name, *spec.wall_spacing, radial.radius(1) - inner));
    }
  }
  const double innermost = std::min(inner / 5, (inner - radial.radius(-1)) / 2);
  if (!sides[0].wall) sides[0].room = room_beyond(radial, 0, -1, innermost, outer);
  if (!sides[1].wall) sides[1].room = room_beyond(radial, radial.cells(), 1, inner, 30 * outer);
  draft.cells[axis] = radial.cells();
  return radial;
}

}  // namespace overwave
