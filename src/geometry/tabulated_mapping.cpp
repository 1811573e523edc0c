#include "geometry/tabulated_mapping.hpp"

#include <algorithm>
#include <cmath>

#include "core/weights.hpp"

namespace overwave {
namespace {

/// Enough for centred differences on two ghost lines.
constexpr int ghost_layers = 4;

/// A cosine, or a relative change of a tangent, that is mere round-off.
constexpr double negligible = 1e-9;

using SixWeights = std::array<double, 6>;

/// Of the lines -2 to 3, at a fraction of the way from line 0 to line 1.
template <int Derivative>
SixWeights weights_between_lines(double fraction) {
  constexpr auto scales = lagrange_scales<6>();
  SixWeights weights{};
  for (int m = 0; m < 6; ++m)
    weights[m] = scales.of[m] * node_product(6, m, 2 + fraction, Derivative);
  return weights;
}

/// Of the lines -2 to 2, on line 0.
constexpr SixWeights weights_on_line(int derivative) {
  SixWeights weights{};
  for (int m = 0; m < 5; ++m) weights[m] = centred_weight(4, derivative, m - 2);
  return weights;
}

}  // namespace

TabulatedMapping::TabulatedMapping(const NodeTable& grid)
    : nodes_(grid.nodes),
      periodic_(grid.periodic),
      extended_(with_ghost_lines(grid, ghost_layers)),
      inverse_(*this, grid.dimension, grid.nodes, grid.periodic) {
  const Frame first = tangents(to_vec3(nodes_.lo));
  for_each_node(nodes_, [&](const Index3& node) {
    if (!orthogonal_) return;
    const Frame t = tangents(to_vec3(node));
    for (int k = 0; k < 3; ++k) {
      const Vec3& next = t[(k + 1) % 3];
      if (std::abs(dot(t[k], next)) > negligible * norm(t[k]) * norm(next)) orthogonal_ = false;
      if (!orthogonal_ || norm(t[k] - first[k]) > negligible * norm(t[k])) uniform_ = false;
    }
  });
}

TabulatedMapping::Stencil TabulatedMapping::stencil(int axis, double index, int derivative) const {
  const int period = nodes_.hi[axis];
  if (periodic_[axis] && (index < 0 || index >= period)) {
    index -= period * std::floor(index / period);
  }
  const IndexBox& stored = extended_.table.nodes;
  const double below = std::clamp<double>(std::floor(index), stored.lo[axis], stored.hi[axis] - 2);
  const int line = static_cast<int>(below);
  const double fraction = index - below;
  if (index < stored.end(axis, 0) + 2 || index > stored.end(axis, 1) - 2) {
    // So far out the mapping need only be finite: it goes on in straight pieces.
    const std::array<SixWeights, 3> straight{{{1 - fraction, fraction}, {-1, 1}, {}}};
    return {line, 2, straight[derivative]};
  }
  static constexpr std::array between{weights_between_lines<0>, weights_between_lines<1>,
                                      weights_between_lines<2>};
  static constexpr std::array centred{weights_on_line(1), weights_on_line(2)};
  if (fraction != 0) return {line - 2, 6, between[derivative](fraction)};
  if (derivative == 0) return {line, 1, {1}};
  return {line - 2, 5, centred[derivative - 1]};
}

std::array<TabulatedMapping::Stencil, 3> TabulatedMapping::value_stencils(const Vec3& index) const {
  std::array<Stencil, 3> stencils;
  for (int k = 0; k < extended_.table.dimension; ++k) stencils[k] = stencil(k, index[k], 0);
  return stencils;
}

Vec3 TabulatedMapping::combine(const std::array<Stencil, 3>& stencils) const {
  const auto& [a, b, c] = stencils;
  Vec3 sum;
  for (int k = 0; k < c.count; ++k) {
    for (int j = 0; j < b.count; ++j) {
      const Vec3* row = &extended_.table[{a.first, b.first + j, c.first + k}];
      Vec3 along;
      for (int i = 0; i < a.count; ++i) along = along + a.weights[i] * row[i];
      sum = sum + b.weights[j] * c.weights[k] * along;
    }
  }
  return sum;
}

Vec3 TabulatedMapping::position(const Vec3& index) const { return combine(value_stencils(index)); }

Frame TabulatedMapping::tangents(const Vec3& index) const {
  const auto values = value_stencils(index);
  Frame frame{Vec3{1, 0, 0}, Vec3{0, 1, 0}, Vec3{0, 0, 1}};
  for (int k = 0; k < extended_.table.dimension; ++k) {
    auto stencils = values;
    stencils[k] = stencil(k, index[k], 1);
    frame[k] = combine(stencils);
  }
  return frame;
}

std::array<Frame, 3> TabulatedMapping::second_derivatives(const Vec3& index, int dimension) const {
  const auto values = value_stencils(index);
  std::array<Frame, 3> second{};
  for (int k = 0; k < dimension; ++k) {
    for (int l = 0; l <= k; ++l) {
      auto stencils = values;
      stencils[k] = stencil(k, index[k], k == l ? 2 : 1);
      if (l != k) stencils[l] = stencil(l, index[l], 1);
      second[k][l] = second[l][k] = combine(stencils);
    }
  }
  return second;
}

}  // namespace overwave
