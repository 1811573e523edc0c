#include "discrete/sources/source_weights.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <unordered_map>

#include "discrete/dissipation.hpp"
#include "discrete/node_roles.hpp"
#include "geometry/absorbing_layer.hpp"
#include "physics/time_harmonic.hpp"

namespace overwave {
namespace {

/// g0, g1, and the part of g0 that L g1 misses where the speed varies.
using Terms = Vec3;

template <class T>
using ByNode = std::map<int, std::unordered_map<Index3, T, NodeHash>>;

/// The singular terms of a source and of its images in the sides of boxes.
class SingularField {
 public:
  SingularField(const Discretisation& discrete, const PointFinder& finder, const SourceBall& ball)
      : problem_(discrete.problem), finder_(finder), ball_(ball), speed_(speed_at(ball.center)) {
    for (const Location& at : finder.locations(ball.center)) {
      const DiscreteGrid& grid = discrete.grids[at.grid];
      if (images_.size() > 1) break;
      for (int axis = 0; axis < grid.dimension; ++axis) {
        const int side = 2 * at.index[axis] < grid.nodes.lo[axis] + grid.nodes.end(axis, 1) ? 0 : 1;
        if (has_mirror(grid, 2 * axis + side)) reflect(grid, at.index, axis, side);
      }
    }
  }

  Terms operator()(const Vec3& x) const {
    const Vec3 d = finder_.separation(ball_.center, x);
    Terms sum;
    for (const auto& [offset, sign] : images_) sum = sum + sign * free_space(norm(d - offset));
    const double square = speed_ * speed_;
    const double contrast = 1 - std::pow(speed_at(x) / speed_, 2);
    return {sum[0] / square, sum[1] / (square * square), contrast * sum[0] / square};
  }

 private:
  double speed_at(const Vec3& x) const {
    const double speed =
        problem_.medium.varying_speed ? problem_.medium.varying_speed->value(x, {}, 0) : NAN;
    return std::isfinite(speed) ? speed : problem_.medium.speed;
  }

  /// Any values will do at the nodes nearest to the source.
  Terms free_space(double distance) const {
    const double r = std::max(distance, 0.25 * ball_.cell);
    if (problem_.domain.dimension == 1) return {-r / 2, -r * r * r / 12};
    if (problem_.domain.dimension == 3) return {1 / (4 * pi * r), r / (8 * pi)};
    const double logarithm = std::log(r / ball_.radius);
    return {-logarithm / (2 * pi), r * r * (1 - logarithm) / (8 * pi)};
  }

  void reflect(const DiscreteGrid& grid, const Vec3& index, int axis, int side) {
    const Vec3 to_wall =
        (grid.nodes.end(axis, side) - index[axis]) * grid.mapping->tangents(index)[axis];
    if (norm(to_wall) > ball_.radius) return;
    const double parity = grid.boundary(2 * axis + side)->b == 0 ? -1 : 1;
    for (std::size_t n = images_.size(); n-- > 0;) {
      images_.emplace_back(images_[n].first + 2 * to_wall, parity * images_[n].second);
    }
  }

  const Problem& problem_;
  const PointFinder& finder_;
  SourceBall ball_;
  double speed_;
  std::vector<std::pair<Vec3, double>> images_{{Vec3(), 1.0}};  ///< from the source, with signs
};

/// The singular terms on the grids, as the constraints fill them: interpolated where the field is.
class GridField {
 public:
  GridField(const Discretisation& discrete, const SingularField& field)
      : grids_(discrete.grids), overset_(discrete.overset), field_(field) {}

  Terms at(int number, const Index3& unwrapped) {
    const DiscreteGrid& grid = grids_[number];
    const Index3 node = grid.wrapped(unwrapped);
    const Donor* donor = overset_.masks[number].donor(node);
    if (donor == nullptr || giving_face(grid, node)) return own(number, node);
    const auto [known, fresh] = interpolated_[number].try_emplace(node);
    if (!fresh) return known->second;
    for_each_donor_node(grids_[donor->grid], *donor, overset_.order + 1,
                        [&, &sum = known->second](const Index3& from, double weight) {
                          sum = sum + weight * own(donor->grid, from);
                        });
    return known->second;
  }

  Terms apply(int grid, const Stencil& stencil) {
    Terms sum;
    for (const Weight& weight : stencil) sum = sum + weight.value * at(grid, weight.node);
    return sum;
  }

  void subtract(int grid, const Index3& node, const Terms& change) {
    own_[grid][node] = own(grid, node) - change;
    interpolated_.clear();
  }

 private:
  Terms own(int grid, const Index3& node) {
    const auto [known, fresh] = own_[grid].try_emplace(node);
    if (fresh) known->second = field_(grids_[grid].position(node));
    return known->second;
  }

  const std::vector<DiscreteGrid>& grids_;
  const OversetGrid& overset_;
  const SingularField& field_;
  ByNode<Terms> own_, interpolated_;
};

using BallNodes = std::vector<std::pair<int, IndexSet>>;

/// Leaves out the absorbing layers, where another equation holds.
BallNodes advanced_in(const Discretisation& discrete, const PointFinder& finder,
                      const SourceBall& ball) {
  BallNodes all;
  for (const int number : finder.grids_near(ball.center, ball.radius)) {
    const DiscreteGrid& grid = discrete.grids[number];
    const IndexSet advanced =
        advanced_nodes(grid, discrete.overset.masks[number]).clipped(stated_nodes(grid));
    all.emplace_back(number, finder.nodes_near(number, advanced, ball.center, ball.radius));
  }
  return all;
}

/// With A d2U = K U the scheme, s has the weight -K g0, and its second difference A g0 - K g1 /
/// dt^2.
void add_step(const Discretisation& discrete, int grid, const IndexSet& nodes, GridField& field,
              std::vector<SourceWeight>& weights) {
  // WaveHoltz meets the same Helmholtz equation on every grid.
  const TimeScheme& scheme = discrete.plan.scheme;
  const StepWeights& step = harmonic_settings(discrete.problem) != nullptr ? scheme.explicit_step
                                                                           : discrete.weights(grid);
  const double square = discrete.squared_step();
  OperatorRows rows(discrete.grids[grid]);
  std::unordered_map<Index3, Terms, NodeHash> known;
  const auto second_order = [&](const Index3& node) {
    const auto [entry, fresh] = known.try_emplace(node);
    if (fresh) entry->second = square * field.apply(grid, rows.laplacian(node, 2));
    return entry->second;
  };
  for_each_node(nodes, [&](const Index3& node) {
    const Terms g = field.at(grid, node);
    const Terms once = square * field.apply(grid, rows.laplacian(node, scheme.accuracy.space));
    Terms twice;
    for (const Weight& weight : scheme.accuracy.time == 4 ? rows.laplacian(node, 2) : Stencil()) {
      twice = twice + square * weight.value * second_order(weight.node);
    }
    const Terms k = step.right.of(g, once, twice);
    const double a = step.left.of(g, once, twice)[0];
    const double left_to_rest = g[2] + step.right.square * second_order(node)[2];
    weights.push_back({grid, node, signal_value, -k[0]});
    weights.push_back(
        {grid, node, signal_second, a - k[1] / std::pow(discrete.plan.dt, 2) - left_to_rest});
  });
}

/// Upwinding takes D W from the new level, where W is its change over two steps. These weights
/// give the singular terms' share back: in the right side if D is in the matrix, else afterwards.
void add_upwinding(const Discretisation& discrete, const BallNodes& ball, GridField& field,
                   SourceWeights& weights) {
  struct Damped {
    int grid;
    Index3 node;
    Stencil stencil;
    Terms last, total;
  };
  std::vector<Damped> corrected;
  const auto add = [&](std::vector<SourceWeight>& list, const Damped& at) {
    list.push_back({at.grid, at.node, value_change, at.total[0]});
    list.push_back({at.grid, at.node, second_change, at.total[1] / std::pow(discrete.plan.dt, 2)});
  };
  for (const auto& [grid, nodes] : ball) {
    OperatorRows rows(discrete.grids[grid]);
    const Dissipation strength(discrete, grid);
    for_each_node(nodes & damped_nodes(discrete, grid), [&, grid = grid](const Index3& node) {
      const DampingWeights damping{strength.at(rows.coefficients(node)).axes, 0};
      Damped at{grid,
                node,
                rows.dissipation(node, damping, discrete.overset.order, discrete.squared_step()),
                {},
                {}};
      if (!damped_in_matrix(discrete, grid)) return corrected.push_back(std::move(at));
      at.total = field.apply(grid, at.stencil);
      add(weights.right_side, at);
    });
  }
  for (int pass = 0; pass < discrete.problem.scheme.upwind.corrections; ++pass) {
    for (Damped& at : corrected) at.last = field.apply(at.grid, at.stencil);
    for (Damped& at : corrected) {
      field.subtract(at.grid, at.node, at.last);
      at.total = at.total + at.last;
    }
  }
  for (const Damped& at : corrected) add(weights.after_upwinding, at);
}

/// The distance to the nearest cell far smaller than those at the centre, as at a sharp edge or a
/// small hole. There the grid bends within a few cells, and what a step leaves over is large.
double distance_to_fine_cells(const Discretisation& discrete, const PointFinder& finder,
                              const SourceBall& ball, double finest_at_center) {
  double least = HUGE_VAL;
  for (const int number : finder.grids_near(ball.center, ball.radius)) {
    const DiscreteGrid& grid = discrete.grids[number];
    if (grid.is_box()) continue;
    const IndexSet& points = discrete.overset.masks[number].discretisation;
    for_each_node(
        finder.nodes_near(number, points, ball.center, ball.radius), [&](const Index3& node) {
          if (3 * cell_size(grid, to_vec3(node)) > finest_at_center) return;
          least = std::min(least, norm(finder.separation(ball.center, grid.position(node))));
        });
  }
  return least;
}

}  // namespace

SourceBall ball_round(const Discretisation& discrete, const PointFinder& finder, const Vec3& x) {
  const OversetGrid& overset = discrete.overset;
  SourceBall ball{x, 0, 0};
  if (overset.grids.size() == 1) return {x, 1, 0};
  double finest = HUGE_VAL;
  for (const Location& at : finder.locations(x)) {
    const double cell = cell_size(overset.grids[at.grid], at.index);
    ball.cell = std::max(ball.cell, cell);
    finest = std::min(finest, cell);
  }
  // The cut costs about 0.1 (cell / radius)^4 of the source, so the ball does not shrink with the
  // cells until that is far below any other error. It also holds the edge of a damping band.
  const double most = overset.dimension == 3 ? 24 : 64;
  const double least =
      std::min(most, 8.0 + std::max(8, discrete.problem.scheme.upwind.reach.value_or(0)));
  std::vector<ComponentGrid> stated;
  for (const ComponentGrid& grid : overset.grids) stated.push_back(without_layers(grid));
  const double sixteenth = bounds_of(stated).radius() / 16;
  // The factor keeps nodes off the ball's surface, where rounding would decide.
  ball.radius = 1.0001 * std::clamp(sixteenth, least * ball.cell, most * ball.cell);
  for (const Vec3& period : overset.periods) {
    ball.radius = std::min(ball.radius, norm(period) / 2 - (overset.order + 1) * ball.cell);
  }
  ball.radius =
      std::min(ball.radius, 0.9999 * distance_to_fine_cells(discrete, finder, ball, finest));
  return ball;
}

bool has_mirror(const DiscreteGrid& grid, int face) {
  const Boundary* wall = grid.boundary(face);
  return wall != nullptr && !wall->is_open() && grid.is_box();
}

SourceWeights overlap_weights(const Discretisation& discrete, const PointFinder& finder,
                              const SourceBall& ball) {
  const SingularField singular(discrete, finder, ball);
  GridField field(discrete, singular);
  const BallNodes nodes = advanced_in(discrete, finder, ball);
  SourceWeights weights;
  for (const auto& [grid, set] : nodes) add_step(discrete, grid, set, field, weights.right_side);
  // WaveHoltz spares the harmonic field, singular or not.
  if (harmonic_settings(discrete.problem) == nullptr)
    add_upwinding(discrete, nodes, field, weights);
  return weights;
}

}  // namespace overwave
