#include "geometry/curve/curve_grid.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "geometry/curve/ring.hpp"
#include "geometry/outline/place_outline.hpp"
#include "geometry/shapes/shapes.hpp"
#include "geometry/spacing_error.hpp"

namespace overwave {
namespace {

using namespace curve;

double curve_spacing(const GridSpec& spec, const Domain& domain, double length) {
  const Division along = divide_axis(spec, domain, 2, 0, length, 12);
  divide_axis(spec, domain, 2, 1, length);
  return domain.spacing.value_or(length / along.cells.value_or(1));
}

double ring_nodes(const GridSpec& spec, const CurveSpec& curve, double length, double spacing) {
  if (!spec.cells.empty()) return (spec.cells[0] + 1.0) * (spec.cells[1] + 1.0);
  const double width = curve.width.value_or(reach_cells * spacing);
  return (length + 2 * pi * width) / spacing * (20 + 2 * width / spacing);
}

ComponentGrid ring_grid(const GridSpec& spec, const PlacedOutline& placed, const Ring& ring) {
  GridDraft draft{start_grid(spec, 2), {1.0 * ring.cells[0], 1.0 * ring.cells[1]}, {}};
  ComponentGrid& grid = draft.grid;
  grid.mapping = ring.mapping;
  grid.periodic[0] = placed.outline.closed;
  grid.sides[1] = {named_side(spec, "wall"), Side{"outer", std::nullopt, ring.outer_room}};
  if (!placed.outline.closed) {
    grid.sides[0] = {Side{"start", placed.end_walls[0], ring.end_room[0]},
                     Side{"end", placed.end_walls[1], ring.end_room[1]}};
  }
  return finish_grid(spec, std::move(draft));
}

/// A box can go round a closed outline, or stand on the one wall that an open one stands on.
bool can_be_boxed(const Outline& outline) {
  const auto& [first, last] = outline.feet;
  return outline.closed ||
         (first && last && std::abs(cross(first->direction, last->direction)) < 1e-9 &&
          std::abs(first->project(last->origin) - last->origin) <
              1e-9 * bounds_of(outline.points).diagonal());
}

/// The box that carries a ring's finer spacing out to `margin` from the wall.
GridDraft filler_box(const GridSpec& spec, const PlacedOutline& placed, const Wall& wall,
                     double spacing, double margin) {
  Line base = placed.outline.feet[0].value_or(Line{0, 1});
  const Point middle = wall.points[wall.intervals() / 2];
  if (!wall.closed && cross(base.direction, middle - base.origin) < 0) base.direction *= -1;
  Bounds bounds;
  for (const Point z : wall.points) bounds.add((z - base.origin) / base.direction);
  bounds = bounds.grown(margin);

  GridSpec filler;
  filler.name = spec.name + "-fill";
  filler.origin = spec.origin;

  if (!wall.closed) {
    bounds.min.imag(0);
    filler.walls["ymin"] = placed.end_walls[0].value_or(WallTag{});
  }
  const Point half = (bounds.max - bounds.min) / 2.0;
  const Point center = base.origin + base.direction * (bounds.min + half);
  Domain finer;
  finer.dimension = 2;
  finer.spacing = spacing;
  const BoxSpec box{
      to_vector(center - half), to_vector(center + half), {}, std::arg(base.direction) / degree};
  return draft_box(filler, box, finer);
}

void describe(const GridSpec& spec, const CurveSpec& curve, const Outline& outline,
              const Wall& wall, double spacing, Geometry& report) {
  std::string note = fmt::format("grid \"{}\": {} outline of {} points", spec.name,
                                 outline.closed ? "closed" : "open", outline.points.size());
  if (outline.closed) {
    note += fmt::format(", area {:.6g} ({:.6g} as a polygon)", std::abs(wall.area),
                        std::abs(signed_area(outline.points)));
  }
  std::vector<double> radii;
  double widest_concave = 0;
  for (const Fillet& fillet : wall.fillets) {
    if (std::abs(fillet.turning()) > degree) radii.push_back(fillet.radius());
    if (fillet.turning() > 25 * degree) widest_concave = std::max(widest_concave, fillet.radius());
  }
  if (radii.empty()) {
    note += "; no corners";
  } else {
    note +=
        fmt::format("; {} corner{} rounded, least radius {:.3g}", radii.size(),
                    radii.size() == 1 ? "" : "s", *std::min_element(radii.begin(), radii.end()));
  }
  if (wall.denoised) note += "; detail far below the spacing is smoothed";
  report.notes.push_back(note + fmt::format("; the wall moved by at most {:.3g}", wall.moved));
  if (!curve.corner_radius && wall.moved > 3 * spacing) {
    report.warnings.push_back(fmt::format(
        "grid \"{}\": rounding a very sharp corner moved the wall by {:.3g}, or {:.0f} cells; it "
        "shrinks with domain.spacing",
        spec.name, wall.moved, wall.moved / spacing));
  }
  if (widest_concave > 1.01 * curve.corner_radius.value_or(widest_concave)) {
    report.warnings.push_back(fmt::format(
        "grid \"{}\": concave corners are rounded to a radius of up to {:.3g}, more than "
        "`corner_radius`; a lower domain.spacing allows them a smaller one",
        spec.name, widest_concave));
  }
}

void check_sides(const GridSpec& spec, const Outline& outline) {
  check_side_names(spec, outline.closed ? std::vector<std::string>{"wall"}
                                        : std::vector<std::string>{"wall", "start", "end"});
  if (!named_side(spec, "wall").wall) {
    throw grid_error(spec, "its side \"wall\" has no boundary condition",
                     "Give it one, such as boundary = { wall = \"dirichlet\" }.");
  }
}

}  // namespace

double estimate_curve_nodes(const GridSpec& spec, const CurveSpec& curve, const Domain& domain) {
  std::vector<std::string> unused;
  const double length =
      perimeter(given_outline(spec, curve, unused).points, curve.closed.value_or(true));
  return ring_nodes(spec, curve, length, curve_spacing(spec, domain, length));
}

std::vector<ComponentGrid> build_curve_grids(const GridSpec& spec, const CurveSpec& curve,
                                             const Domain& domain, Geometry& report) {
  constexpr double max_ring_nodes = 2e7;
  constexpr double max_filler_nodes = 1e6;
  const PlacedOutline placed =
      place_outline(given_outline(spec, curve, report.warnings), spec, curve, domain);
  const Outline& outline = placed.outline;
  check_sides(spec, outline);
  const double length = perimeter(outline.points, outline.closed);
  const double spacing = curve_spacing(spec, domain, length);
  if (!(ring_nodes(spec, curve, length, spacing) < max_ring_nodes)) {
    throw grid_error(
        spec,
        fmt::format("its outline is {:.3g} long, and its grid would have {:.3g} points", length,
                    ring_nodes(spec, curve, length, spacing)),
        "Check `scale` and `width`, or raise domain.spacing.");
  }

  // A grid of the user's own dimensions is not refined behind their back.
  const bool may_refine = !curve.width && spec.cells.empty() && can_be_boxed(outline);
  std::optional<GridFailure> failure;
  for (const int refinement : {1, 2, 3, 4, 6, 8, 12, 16, 32}) {
    const double fine = spacing / refinement;
    if (refinement > 1 && length / fine > 6000) break;
    try {
      const Wall wall =
          make_wall(outline, {fine, curve.corner_radius, domain.rules > GridRules::keep_noise});
      const double width = curve.width.value_or(reach_cells * spacing) / refinement;
      const Ring ring =
          make_ring(outline, wall, fine, width, refinement == 1 || may_refine ? spec : GridSpec{},
                    domain.rules <= GridRules::keep_sizes);
      std::vector<ComponentGrid> grids{ring_grid(spec, placed, ring)};
      if (failure) {
        GridDraft filler =
            filler_box(spec, placed, wall, fine, curve.inside ? fine : reach_cells * spacing);
        if (!may_refine || refinement > 8 || filler.node_count() > max_filler_nodes) {
          // Where the box is no obstacle, a coarser spacing reaches this one by refinement.
          const bool boxed = may_refine && filler.node_count() <= max_filler_nodes;
          throw SpacingError(
              grid_error(spec, fmt::format("{} near {}", failure->cause, place(failure->where)),
                         "Simplify the outline there, or lower domain.spacing."),
              SpacingError::Hint{spec.name, boxed ? 8 * fine : fine});
        }
        report.warnings.push_back(
            fmt::format("grid \"{}\": {} near {}, so it has the finer spacing {:.4g}, as has the "
                        "added box \"{}\"",
                        spec.name, failure->cause, place(failure->where), fine, filler.grid.name));
        grids.insert(grids.begin(), finish_grid(spec, std::move(filler)));
      }
      describe(spec, curve, outline, wall, spacing, report);
      return grids;
    } catch (const GridFailure& next) {
      if (!failure) failure = next;
    }
  }
  throw grid_error(spec, fmt::format("{} near {}", failure->cause, place(failure->where)),
                   "No spacing near domain.spacing resolves it. Simplify the outline there, or "
                   "raise `corner_radius`. As a [[body]], the outline may have gaps of any width.");
}

}  // namespace overwave
