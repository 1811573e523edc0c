// The weights of a point source near an overlap or a wall, where compact ones would be wrong.
//
// The source's field is g = s(t) g0(x) + s''(t) g1(x), which is singular, and a smoother rest. The
// weights are what the step, with its interpolation, ghosts and upwinding, leaves over when it is
// applied to g. So the scheme carries g exactly, and has only the rest to approximate. On a wall,
// that rest has the data which cancels g in the wall's condition. The weights fall off as the
// truncation error does, and are tapered to zero at the surface of a ball.
#include "discrete/sources/source_weights.hpp"

#include <cmath>
#include <map>
#include <unordered_map>

#include "discrete/dissipation.hpp"
#include "discrete/sources/grid_field.hpp"
#include "physics/time_harmonic.hpp"

namespace overwave {
namespace {

/// With A d2U = K U the scheme, s has the weight -K g0, and its second difference has
/// A g0 - K g1 / dt^2.
void add_step(const Discretisation& discrete, const BallPart& part, GridField& field,
              std::vector<SourceWeight>& weights) {
  // WaveHoltz meets the same Helmholtz equation on every grid.
  const TimeScheme& scheme = discrete.plan.scheme;
  const StepWeights& step = harmonic_settings(discrete.problem) != nullptr
                                ? scheme.explicit_step
                                : discrete.weights(part.grid);
  const double square = discrete.squared_step();
  OperatorRows rows(discrete.grids[part.grid]);
  std::map<Index3, std::unordered_map<Index3, Terms, NodeHash>> known;  // by copy and node
  const int order = discrete.overset.order_on(part.grid), inner_order = accuracy_of(order).inner;
  const auto inner = [&](const Site& site) {
    const auto [entry, fresh] = known[site.copy].try_emplace(site.node);
    if (fresh) entry->second = square * field.apply(site, rows.laplacian(site.node, inner_order));
    return entry->second;
  };
  const auto squared = [&](const Site& site) {
    Terms sum;
    if (step.left.square == 0 && step.right.square == 0) return sum;
    if (rows.grid().self_adjoint())
      return field.apply(site, rows.polynomial(site.node, {0, 0, 1}, order, square));
    for (const Weight& weight : rows.laplacian(site.node, inner_order))
      sum = sum + square * weight.value * inner(site.with(weight.node));
    return sum;
  };
  for (const auto& [site, share] : part.sites) {
    const Terms g = field.at(site);
    const Terms once = field.apply(site, rows.polynomial(site.node, {0, 1, 0}, order, square));
    const Terms twice = squared(site);
    const Terms k = step.right.of(g, once, twice);
    const double a = step.left.of(g, once, twice)[0];
    const double left_to_rest =
        g[2] + (step.right.square == 0 ? 0 : step.right.square * inner(site)[2]);
    const double second = a - k[1] / std::pow(discrete.plan.dt, 2) - left_to_rest;
    weights.push_back({site.grid, site.node, signal_value, -share * k[0]});
    weights.push_back({site.grid, site.node, signal_second, share * second});
  }
}

/// Upwinding takes D W from the new level, where W is its change over two steps. These weights
/// give the singular terms' share back: in the right side if D is in the matrix, else afterwards.
void add_upwinding(const Discretisation& discrete, const std::vector<BallPart>& parts,
                   GridField& field, SourceWeights& weights) {
  struct Damped {
    Site site;
    double share;
    Stencil stencil;
    Terms last, total;
  };
  std::vector<Damped> corrected;
  const auto add = [&](std::vector<SourceWeight>& list, const Damped& at) {
    const Terms total = at.share * at.total;
    list.push_back({at.site.grid, at.site.node, value_change, total[0]});
    list.push_back(
        {at.site.grid, at.site.node, second_change, total[1] / std::pow(discrete.plan.dt, 2)});
  };
  for (const BallPart& part : parts) {
    OperatorRows rows(discrete.grids[part.grid]);
    const Dissipation strength(discrete, part.grid);
    const IndexSet damped = damped_nodes(discrete, part.grid);
    for (const auto& [site, share] : part.sites) {
      if (!damped.contains(site.node)) continue;
      Damped at{site, share, strength.row(rows, site.node), {}, {}};
      if (damped_in_matrix(discrete, part.grid)) {
        at.total = field.apply(site, at.stencil);
        add(weights.right_side, at);
      } else {
        corrected.push_back(std::move(at));
      }
    }
  }
  for (int pass = 0; pass < discrete.problem.scheme.upwind.corrections; ++pass) {
    for (Damped& at : corrected) at.last = field.apply(at.site, at.stencil);
    for (Damped& at : corrected) {
      field.subtract(at.site, at.last);
      at.total = at.total + at.last;
    }
    field.refill();
  }
  for (const Damped& at : corrected) add(weights.after_upwinding, at);
}

}  // namespace

SourceWeights ball_weights(const Discretisation& discrete, const PointFinder& finder,
                           const SourceBall& ball, const std::vector<BallPart>& parts) {
  const SingularField singular(discrete, finder, ball);
  GridField field(discrete, singular);
  SourceWeights weights;
  for (const BallPart& part : parts) add_step(discrete, part, field, weights.right_side);
  // WaveHoltz spares the harmonic field, singular or not.
  if (harmonic_settings(discrete.problem) == nullptr)
    add_upwinding(discrete, parts, field, weights);
  return weights;
}

}  // namespace overwave
