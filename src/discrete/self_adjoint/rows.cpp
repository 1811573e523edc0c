#include "discrete/self_adjoint/rows.hpp"

#include <cmath>

#include "discrete/node_roles.hpp"
#include "discrete/self_adjoint/summation.hpp"
#include "overset/reach.hpp"

namespace overwave {
namespace {

constexpr int furthest = SummationAxis::reach;

Index3 on_line(Index3 node, int axis, int line) {
  node[axis] = line;
  return node;
}

/// Sums weights on the nodes round one, which is quicker than merging stencils.
class RowSum {
 public:
  explicit RowSum(const Index3& node)
      : box_(IndexBox{node, shifted(node, {1, 1, 1})}.grown(3, furthest)), row_{{node, 0}} {
    row_.reserve(64);
    places_[box_.offset(node)] = 1;
  }

  void add(const Index3& node, double weight) {
    if (weight == 0) return;
    std::uint16_t& place = places_[box_.offset(node)];
    if (place == 0) {
      row_.push_back({node, 0});
      place = static_cast<std::uint16_t>(row_.size());
    }
    row_[place - 1].value += weight;
  }

  void add(int axis, const SummationAxis::Row& along, double scale) {
    const Index3 node = row_.front().node;
    for (int by = -furthest; by <= furthest; ++by)
      add(shifted(node, axis, by), scale * along[furthest + by]);
  }

  Stencil result() && { return std::move(row_); }

 private:
  static constexpr std::size_t side = 2 * furthest + 1;

  IndexBox box_;
  std::array<std::uint16_t, side * side * side> places_{};  ///< in the row, counted from 1
  Stencil row_;
};

}  // namespace

IndexSet self_adjoint_reach(const ComponentGrid& grid, const IndexSet& set) {
  IndexSet data;
  for (int face = 0; face < 2 * grid.dimension; ++face) {
    const int axis = face / 2, side = face % 2;
    if (grid.wall(axis, side) == nullptr) continue;
    data = data | set.clipped(grid.nodes.face(axis, side))
                      .shifted(shifted(Index3{}, axis, (2 * side - 1) * flux_depth));
  }
  const IndexSet inside =
      laplacian_reach(grid, set, grid.self_adjoint_order / 2) | closure_reach(grid, set);
  return between_walls(grid, inside) | data;
}

Stencil SelfAdjointRows::of_order(const Index3& node, int order, bool with_data) {
  const LaplacianCoefficients own = rows_.coefficients(node);
  RowSum sum(node);
  for (int k = 0; k < grid_.dimension; ++k) {
    const SummationAxis along(grid_, k, order);
    const double scale = -1 / (along.weight(node[k]) * own.mass());
    const auto flux = [&](int line, int l) {
      return rows_.coefficients(on_line(node, k, line)).flux(k, l);
    };
    sum.add(k, along.energy(node[k], [&](int line) { return flux(line, k); }), scale);
    for (int l = 0; l < grid_.dimension && !grid_.mapping->orthogonal(); ++l) {
      const SummationAxis across(grid_, l, order);
      for (int line = node[k] - 3; line <= node[k] + 3 && l != k; ++line) {
        const double transposed = along.first(line, node[k]);
        if (transposed == 0) continue;
        const double share = scale * transposed * along.weight(line) * flux(line, l);
        for (int by = -3; by <= 3; ++by) {
          sum.add(shifted(on_line(node, k, line), l, by),
                  share * across.first(node[l], node[l] + by));
        }
      }
    }
    for (const int side : {0, 1}) {
      const Boundary* wall = grid_.boundary(2 * k + side);
      if (wall == nullptr || wall->b == 0 || node[k] != grid_.nodes.end(k, side)) continue;
      const double share = own.second[k] / along.weight(node[k]);
      sum.add(node, -share * own.cell(k) * wall->a / wall->b);
      if (with_data) sum.add(shifted(node, k, (2 * side - 1) * flux_depth), share);
    }
  }
  return std::move(sum).result();
}

Stencil SelfAdjointRows::squared(const Index3& node) {
  double share = 1;  // the two orders have different masses
  for (int k = 0; k < grid_.dimension; ++k) {
    share *= SummationAxis(grid_, k, 2).weight(node[k]) /
             SummationAxis(grid_, k, grid_.self_adjoint_order).weight(node[k]);
  }
  RowSum sum(node);
  for (const Weight& outer : of_order(node, 2, false)) {
    if (giving_face(grid_, outer.node)) continue;
    for (const Weight& inner : of_order(outer.node, 2, true))
      sum.add(inner.node, share * outer.value * inner.value);
  }
  return std::move(sum).result();
}

Stencil SelfAdjointRows::dissipation(
    const Index3& node,
    const std::function<SquareWeights(const LaplacianCoefficients&, int)>& weights) {
  const int order = grid_.self_adjoint_order;
  RowSum sum(node);
  for (int k = 0; k < grid_.dimension; ++k) {
    const SummationAxis along(grid_, k, order);
    const double scale = 1 / (along.weight(node[k]) * rows_.coefficients(node).mass());
    const auto at = [&](int line) {
      return weights(rows_.coefficients(on_line(node, k, line)), k);
    };
    const auto upwinding = [&](int line) { return at(line).upwinding; };
    const auto viscosity = [&](int line) { return at(line).viscosity; };
    sum.add(k, along.squared_difference(node[k], accuracy_of(order).upwind, upwinding), scale);
    sum.add(k, along.squared_difference(node[k], 1, viscosity), scale);
  }
  return std::move(sum).result();
}

}  // namespace overwave
