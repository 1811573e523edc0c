#include "geometry/build_grids.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>
#include <variant>

#include "core/orders.hpp"
#include "core/setup_stage.hpp"
#include "geometry/curve/curve_grid.hpp"
#include "geometry/plot3d/plot3d_grid.hpp"
#include "geometry/shapes/shapes.hpp"

namespace overwave {
namespace {

/// The domain as each grid sees it. Curved grids beside boxes of a higher order are finer, by the
/// ratio of the orders.
class Spacings {
 public:
  Spacings(const Domain& domain, int order) : of_boxes_(domain), of_curved_(domain) {
    if (domain.spacing) *of_curved_.spacing *= 1.0 * accuracy_of(order).curved / order;
  }

  const Domain& of(const GridSpec& spec) const {
    return std::holds_alternative<BoxSpec>(spec.shape) && !spec.wall_spacing ? of_boxes_
                                                                             : of_curved_;
  }

 private:
  const Domain& of_boxes_;
  Domain of_curved_;
};

/// The grids of a box, annulus or sphere, which cost nothing to draft. None for other shapes.
std::vector<GridDraft> analytic_drafts(const GridSpec& spec, const Domain& domain, int order) {
  if (const auto* box = std::get_if<BoxSpec>(&spec.shape)) return {draft_box(spec, *box, domain)};
  if (const auto* annulus = std::get_if<AnnulusSpec>(&spec.shape)) {
    return {draft_annulus(spec, *annulus, domain, order)};
  }
  if (const auto* sphere = std::get_if<SphereSpec>(&spec.shape)) {
    return draft_sphere(spec, *sphere, domain, order);
  }
  return {};
}

/// The grids of one [[grid]] table, before it is copied. Their names all start with its name.
std::vector<ComponentGrid> build_family(const GridSpec& spec, const Domain& domain, int order,
                                        Geometry& report) {
  if (const auto* plot3d = std::get_if<Plot3dSpec>(&spec.shape)) {
    return build_plot3d_grids(spec, *plot3d, domain, report);
  }
  if (const auto* curve = std::get_if<CurveSpec>(&spec.shape)) {
    return build_curve_grids(spec, *curve, domain, report);
  }
  if (const auto* mapped = std::get_if<MappedSpec>(&spec.shape)) {
    return {build_mapped_grid(spec, *mapped, domain, report)};
  }
  std::vector<ComponentGrid> grids;
  for (GridDraft& draft : analytic_drafts(spec, domain, order)) {
    report.notes.insert(report.notes.end(), draft.notes.begin(), draft.notes.end());
    grids.push_back(finish_grid(spec, std::move(draft)));
  }
  return grids;
}

NodeEstimate estimate_family(const GridSpec& spec, const Domain& domain, int order) {
  if (const auto* plot3d = std::get_if<Plot3dSpec>(&spec.shape)) {
    return {0, count_plot3d_nodes(spec, *plot3d)};
  }
  if (const auto* curve = std::get_if<CurveSpec>(&spec.shape)) {
    return {0, estimate_curve_nodes(spec, *curve, domain)};
  }
  if (const auto* mapped = std::get_if<MappedSpec>(&spec.shape)) {
    return {0, count_mapped_nodes(spec, *mapped, domain)};
  }
  NodeEstimate estimate;
  for (const GridDraft& draft : analytic_drafts(spec, domain, order)) {
    (draft.grid.mapping->uniform() ? estimate.uniform : estimate.curvilinear) += draft.node_count();
    if (!draft.grid.is_box() && draft.grid.mapping->repeats(0))
      estimate.repeating += draft.node_count();
  }
  return estimate;
}

void add_copies(const GridSpec& spec, const std::vector<ComponentGrid>& family,
                std::vector<ComponentGrid>& grids) {
  if (spec.copies.empty()) grids.insert(grids.end(), family.begin(), family.end());
  for (std::size_t copy = 0; copy < spec.copies.size(); ++copy) {
    for (ComponentGrid grid : family) {
      grid.name.insert(spec.name.size(), fmt::format("-{}", copy + 1));
      grid.offset = grid.offset + spec.copies[copy];
      grids.push_back(std::move(grid));
    }
  }
}

void check_together(const std::vector<ComponentGrid>& grids, const Domain& domain) {
  std::map<std::string, const ComponentGrid*> by_name;
  for (const ComponentGrid& grid : grids) {
    const GridSpec& spec = domain.grids[grid.family];
    const auto [earlier, fresh] = by_name.emplace(grid.name, &grid);
    if (!fresh) {
      throw grid_error(spec,
                       fmt::format("the name \"{}\" is already that of a grid from {}", grid.name,
                                   earlier->second->origin),
                       "Rename one. Copies, blocks and patches add -1, -2, -band, ... to a name.");
    }
    if (grid.dimension != grids.front().dimension) {
      throw grid_error(spec,
                       fmt::format("it is {}D, but \"{}\" is {}D", grid.dimension,
                                   grids.front().name, grids.front().dimension),
                       "All grids of a case must have one dimension.");
    }
  }
}

}  // namespace

NodeEstimate estimate_nodes(const Domain& domain, int order) {
  const Spacings spacings(domain, order);
  NodeEstimate total;
  for (const GridSpec& grid : domain.grids) {
    const NodeEstimate one = estimate_family(grid, spacings.of(grid), order);
    const double copies = std::max(1.0, static_cast<double>(grid.copies.size()));
    total.uniform += copies * one.uniform;
    total.curvilinear += copies * one.curvilinear;
    total.repeating += copies * one.repeating;
  }
  return total;
}

Geometry build_grids(const Domain& domain, int order) {
  const Spacings spacings(domain, order);
  Geometry geometry;
  for (std::size_t table = 0; table < domain.grids.size(); ++table) {
    const SetupStage stage(fmt::format(R"(building grid "{}")", domain.grids[table].name));
    std::vector<ComponentGrid> family =
        build_family(domain.grids[table], spacings.of(domain.grids[table]), order, geometry);
    for (ComponentGrid& grid : family) grid.family = static_cast<int>(table);
    add_copies(domain.grids[table], family, geometry.grids);
  }
  check_together(geometry.grids, domain);
  check_blocks_overlap(geometry.grids, domain);
  return geometry;
}

}  // namespace overwave
