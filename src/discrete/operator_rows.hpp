// The stencils of core/stencils.hpp at one node, as rows of a matrix.
#pragma once

#include <cmath>
#include <cstdint>
#include <optional>
#include <unordered_map>
#include <vector>

#include "discrete/discrete_grid.hpp"

namespace overwave {

/// The Laplacian in grid indices: the sum over axes of second d_kk + first d_k, and over pairs of
/// axes of cross d_kl. All include `squared_speed`, and so do the Laplacians of `OperatorRows`.
struct LaplacianCoefficients {
  Vec3 second, first;
  Vec3 cross;                ///< for the axes (0, 1), (0, 2) and (1, 2); zero on an orthogonal grid
  double volume = 0;         ///< of a cell
  double squared_speed = 1;  ///< over that of the case's `wave_speed`
  double density = 1;        ///< over the typical one

  /// The weight of a node in the inner product that makes the operator symmetric.
  double mass() const { return volume / (squared_speed * density); }

  /// g_kl in the conservative form: the mass times L u is the sum of d_k (g_kl d_l u).
  double flux(int k, int l) const { return mass() * (k == l ? second[k] : cross[k + l - 1] / 2); }

  /// The distance between the lines of an axis.
  double cell(int k) const { return std::sqrt(squared_speed / second[k]); }
};

LaplacianCoefficients laplacian_coefficients(const DiscreteGrid& grid, const Index3& node);

/// Those of its mapping and its layers, without the medium.
LaplacianCoefficients geometric_coefficients(const DiscreteGrid& grid, const Index3& node);
/// Those of the grid's mapping alone, without a layer or a varying speed.
LaplacianCoefficients mapped_coefficients(const DiscreteGrid& grid, const Index3& node);

/// Whether a box has its one plain stencil at a node, as it has in a uniform medium off its layers.
bool is_plain(const DiscreteGrid& grid, const Index3& node);

/// The inverse of the longest stable explicit step, if the case's `wave_speed` is 1.
double stiffness(const DiscreteGrid& grid, const Index3& node);

struct Weight {
  Index3 node;
  double value;
};
using Stencil = std::vector<Weight>;

/// Adds `scale` times `more`, merging the weights of equal nodes.
void add(Stencil& stencil, const Stencil& more, double scale = 1);

Stencil operator+(Stencil stencil, const Stencil& more);
Stencil operator*(double scale, Stencil stencil);

/// The coefficients of the dissipation at a node.
struct DampingWeights {
  Vec3 axes;             ///< of the upwind difference along each
  double viscosity = 0;  ///< for an L_2 that includes (c dt)^2
};

/// The operators of one grid. It keeps the coefficients that it has computed.
class OperatorRows {
 public:
  explicit OperatorRows(const DiscreteGrid& grid) : grid_(grid) {}

  /// Those that a box would have without its layers, in a uniform medium.
  static OperatorRows of_plain_box(const DiscreteGrid& box);

  /// Those for the conditions of walls. In a matched layer they have no difference along its lines,
  /// so that the ghosts of a wall commute with the stretched one.
  static OperatorRows of_walls(const DiscreteGrid& grid);

  const DiscreteGrid& grid() const { return grid_; }

  const LaplacianCoefficients& coefficients(const Index3& node);

  /// The lines between the nodes of a Laplacian or a wall condition, along each axis.
  const Index3& stride() const { return stride_; }
  void set_stride(const Index3& stride) { stride_ = stride; }

  /// The paper's or that of the edges, even on a self-adjoint grid.
  Stencil laplacian(const Index3& node, int order);

  /// `outer` applied to the Laplacian.
  Stencil of_laplacian(const Stencil& outer, int order = 2);

  /// a u + b du/dn at a node of a wall.
  Stencil wall_condition(const Index3& node, int axis, int side, int order) const;

  /// One side of a time scheme, with the grid's own operator.
  Stencil polynomial(const Index3& node, const StepPolynomial& weights, int order,
                     double squared_step);

  Stencil dissipation(const Index3& node, const DampingWeights& weights, int order,
                      double squared_step);

 private:
  Stencil edge_row(const Index3& node, int order);

  const DiscreteGrid& grid_;
  Index3 stride_{1, 1, 1};
  bool all_plain_ = false;
  std::optional<IndexBox> unmatched_;  ///< beyond it along an axis, that axis has no weight
  std::optional<LaplacianCoefficients> plain_;
  std::unordered_map<Index3, LaplacianCoefficients, NodeHash> known_;
};

}  // namespace overwave
