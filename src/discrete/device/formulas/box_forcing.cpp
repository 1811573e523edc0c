#include "discrete/device/formulas/box_forcing.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "discrete/device/formulas/stored_shapes.hpp"
#include "geometry/absorbing_layer.hpp"
#include "kernels/work.hpp"

namespace overwave {
namespace {

/// Nodes of a box, and a bound of the forcing among them.
struct Candidate {
  std::size_t grid;
  IndexBox nodes;
  double bound;
};

/// It only guides a search, so stored inputs count as 1.
double rough_bound(const DiscreteGrid& grid, const IndexBox& nodes, const Program& program,
                   const Uniforms& uniforms) {
  const Vec3 first = grid.position(nodes.lo);
  Vec3 low = first, high = first;
  for (int axis = 0; axis < grid.dimension; ++axis) {
    const Vec3 edge = grid.position(nodes.face(axis, 1).lo) - first;
    for (int m = 0; m < 3; ++m) (edge[m] < 0 ? low : high)[m] += edge[m];
  }
  const auto range = [&](int m) {
    return m < first_stored_input ? Interval{low[m], high[m]} : Interval{1, 1};
  };
  return interpret<Interval>(program.compact.code(), uniforms, range).size();
}

double work_of(const Space& space, Values<const ForcingWork> work) {
  return sum_over_indices(
      "overwave::box_forcing_work", space, work.size(),
      KOKKOS_LAMBDA(int n) { return fabs(work(n).settled) + work(n).unsettled; });
}

}  // namespace

BoxForcingTerm::BoxForcingTerm(const DeviceGrid& grid, const Region& points,
                               const FormulaCompiler& compiler, Program program,
                               Values<long long> failed_step, bool in_chunks)
    : grid_(grid),
      compiler_(compiler),
      program_(std::move(program)),
      tiles_(grid, points, program_, in_chunks),
      work_(
          upload("overwave::forcing_work", std::vector<ForcingWork>(tiles_.views().index_count()))),
      failed_step_(std::move(failed_step)) {}

/// A size that the forcing reaches at this time, the same on every rank. The search halves a box
/// again and again, and keeps the half with the higher bound. If it misses the peak, fewer tiles
/// are passed over.
double BoxForcingTerm::peak(double time, const Uniforms& uniforms) const {
  const Discretisation& discrete = grid_.discrete;
  const auto consider = [&](Candidate& best, std::size_t grid, const IndexBox& nodes) {
    const double bound = rough_bound(discrete.grids[grid], nodes, program_, uniforms);
    if (bound > best.bound) best = {grid, nodes, bound};
  };
  Candidate best{0, {}, -1};
  for (std::size_t n = 0; n < discrete.grids.size(); ++n) {
    const DiscreteGrid& grid = discrete.grids[n];
    if (!grid.is_box()) continue;
    // The nodes of walls may be given by their data, and take no forcing.
    const IndexBox inner = stated_nodes(grid).grown(grid.dimension, -1);
    if (!inner.empty()) consider(best, n, inner);
  }
  while (best.bound > 0 && best.nodes.size() > 1) {
    int axis = 0;
    for (const int other : {1, 2})
      axis = best.nodes.extent(other) > best.nodes.extent(axis) ? other : axis;
    IndexBox low = best.nodes, high = best.nodes;
    low.hi[axis] = high.lo[axis] = low.lo[axis] + low.extent(axis) / 2;
    best.bound = -1;
    for (const IndexBox& half : {low, high}) consider(best, best.grid, half);
  }
  if (best.bound <= 0 || !discrete.overset.masks[best.grid].discretisation.contains(best.nodes.lo))
    return 0;
  const double value = discrete.problem.excitation->forcing.rest->value(
      discrete.grids[best.grid].position(best.nodes.lo), {}, time);
  return std::isfinite(value) ? std::abs(value) : 0;
}

void BoxForcingTerm::prepare(const TimeLevels& u) {
  levels_ = &u;
  const double step = grid_.discrete.plan.scheme.data_step;
  for (int level = 0; level < 3; ++level)
    uniforms_[level] = compiler_.uniforms(static_cast<double>(u.step + level - 1) * step);
  floor_ = negligible_forcing * peak(static_cast<double>(u.step) * step, uniforms_[1]);
}

void BoxForcingTerm::subtract_from(const AnyField& previous) const {
  const StepPlan& plan = grid_.discrete.plan;
  const bool first = levels_->step == 0;
  ForcingShare shares[3];
  for (int level = 0; level < 3; ++level) {
    ThreeLevels signal{};
    signal[level] = 1;
    shares[level] = forcing_weights(plan, first, signal);
  }
  // The first step takes L_2 of all three levels, and so needs a launch for each.
  for (const int centre : {1, 0, 2}) {
    ForcingWeights weights{{}, shares[centre].laplacian, 0, floor_, centre, first};
    if (centre != 1 && weights.laplacian == 0) continue;
    for (int level = 0; centre == 1 && level < 3; ++level)
      weights.plain[level] = shares[level].plain;
    if (!first) weights.lag = plan.dt * plan.dt / 2;
    with_precision(previous.single(), [&](auto real) {
      const auto speed = grid_.tables.medium(real).squared_speed;
      subtract_box_forcing(grid_.space,
                           BoxForcing<decltype(real)>{tiles_.views(),
                                                      {uniforms_[0], uniforms_[1], uniforms_[2]},
                                                      weights,
                                                      speed.size() > 0 ? speed.data() : nullptr,
                                                      levels_->current.as(real).data(),
                                                      previous.as(real).data(),
                                                      work_.data(),
                                                      failed_step_.data(),
                                                      levels_->step});
    });
  }
}

double BoxForcingTerm::work() const {
  return work_of(grid_.space, work_) / std::pow(grid_.discrete.plan.dt, 2);
}

}  // namespace overwave
