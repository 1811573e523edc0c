#include "time/device/work_meter.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

namespace overwave {
namespace {

std::vector<ForcedNode> forced_nodes(const Subdomain& local, const StepTerms& forcing) {
  std::vector<ForcedNode> nodes;
  for (const auto& term : forcing) {
    for (const auto& [number, node, count] : term->samples()) {
      const StoredPatch& patch = local.layout.patches()[number];
      const double mass = laplacian_coefficients(local.grid(patch), node).mass();
      nodes.push_back(
          {patch.slot(node), count * mass / std::pow(local.discrete.plan.dt, 2), 0, 0, 0});
    }
  }
  return nodes;
}

struct WallNodes {
  void add(ConstraintBuilder& builder, const StoredPatch& patch, int face) {
    const Discretisation& discrete = builder.grid.discrete;
    const DiscreteGrid& grid = builder.grid.grid(patch);
    const Boundary* wall = grid.boundary(face);
    if (wall == nullptr || (!wall->data && wall->a * wall->b == 0)) return;
    const int axis = face / 2;
    const IndexBox own = intersection(grid.nodes.face(axis, face % 2), patch.nodes);
    for_each_node(builder.grid.mask(patch).discretisation.clipped(own), [&](const Index3& node) {
      const LaplacianCoefficients c = laplacian_coefficients(grid, node);
      const double cell = c.cell(axis);
      const double area =
          std::pow(discrete.problem.medium.speed, 2) * c.volume / (cell * c.density);  // times c^2
      const int slot = patch.slot(node);
      if (wall->data) {
        const int inwards = face % 2 == 0 ? 1 : -1;
        const int given_lines =
            wall->type == BoundaryType::exact ? discrete.overset.order_on(patch.grid) / 2 - 1 : 0;
        const bool given = wall->b == 0;
        const double crossing = 1 / (c.second[axis] * std::pow(discrete.problem.medium.speed, 2));
        const double squared_step = std::pow(discrete.plan.dt, 2);
        driven.push_back({slot, builder.data_points.number(discrete, patch.grid, face, node),
                          patch.slot(shifted(node, axis, inwards)),
                          patch.slot(shifted(node, axis, -inwards * given_lines)), area / cell,
                          given ? c.mass() / (4 * squared_step) : 0, given ? 0 : cell / wall->b,
                          given ? crossing : std::max(crossing, squared_step), 0, 0});
      }
      if (wall->a * wall->b == 0) return;
      const double stiffness = wall->a / wall->b;
      (stiffness > 0 ? storing : feeding).push_back({slot, 0.5 * area * std::abs(stiffness)});
    });
  }

  std::vector<DrivenNode> driven;
  std::vector<WeightedSlot> storing, feeding;
};

}  // namespace

WorkMeter::WorkMeter(ConstraintBuilder& builder, const StepTerms& forcing)
    : space_(builder.grid.space),
      forcing_(forcing),
      forced_(upload("overwave::forced_nodes", forced_nodes(builder.grid, forcing))) {
  WallNodes walls;
  for (const StoredPatch& patch : builder.grid.layout.patches()) {
    for (int face = 0; face < 2 * builder.grid.discrete.overset.dimension; ++face)
      walls.add(builder, patch, face);
  }
  driven_ = upload("overwave::driven_nodes", walls.driven);
  storing_ = upload("overwave::storing_nodes", walls.storing);
  feeding_ = upload("overwave::feeding_nodes", walls.feeding);
}

void WorkMeter::follow(ForcingStage stage, const AnyField& level) const {
  with_precision(level.single(), [&](auto real) {
    for_each_index("overwave::follow_forcing", space_, forced_.size(),
                   FollowForcing<decltype(real)>{forced_, stage, level.as(real)});
  });
}

void WorkMeter::finish_step(const TimeLevels& u, const WallData& data) const {
  const DataLevels middle =
      driven_.size() == 0 ? DataLevels{} : data.blend({{u.step - 1, 0.5}, {u.step, 0.5}});
  with_precision(u.current.single(), [&](auto real) {
    using Real = decltype(real);
    const FollowForcing<Real> forcing{forced_, ForcingStage::after_step, u.current.as(real)};
    const FollowWalls<Real> walls{driven_, middle, u.current.as(real), u.previous.as(real)};
    launch("overwave::follow_work", space_, index_task(forced_.size(), forcing),
           index_task(driven_.size(), walls));
  });
}

double WorkMeter::work() const {
  double sum = total_work<ForcedNode>(space_, forced_) + total_work<DrivenNode>(space_, driven_);
  for (const auto& term : forcing_) sum += term->unsampled_work();
  return sum;
}

double WorkMeter::onset() const { return total_onset(space_, driven_); }

double WorkMeter::weighted_squares(const Array<WeightedSlot>& nodes, const AnyField& u) const {
  return with_values(
      u, [&](auto values) { return overwave::weighted_squares(space_, nodes, values); });
}

}  // namespace overwave
