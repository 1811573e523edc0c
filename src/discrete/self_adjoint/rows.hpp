// The self-adjoint operator of a curved grid, as rows: L = -M^-1 K, with K the Hessian of the
// energy,
//   M = H J / c^2,   g_kl = J grad(i_k) . grad(i_l),   K = the sum over k and l of D_k^T H g_kl
//   D_l.
// J is the volume of a cell. H and D are those of `SummationAxis`, which also narrows the terms
// with k = l. A Neumann or Robin wall adds its flux to its own rows, and needs no ghost points.
#pragma once

#include <functional>

#include "discrete/operator_rows.hpp"

namespace overwave {

/// A row on a Neumann or Robin wall reads that wall's data from the node this far beyond it, which
/// holds g / b times the size of a cell across the wall.
inline constexpr int flux_depth = 2;

/// The nodes that L reads.
IndexSet self_adjoint_reach(const ComponentGrid& grid, const IndexSet& set);

/// The weights of the squared differences along an axis at a node, before those of the quadrature.
struct SquareWeights {
  double upwinding, viscosity;
};

/// In each of these rows the node itself comes first, and M times the matrix is symmetric.
class SelfAdjointRows {
 public:
  /// It takes its coefficients from these rows of the paper's operator.
  explicit SelfAdjointRows(OperatorRows& rows) : rows_(rows), grid_(rows.grid()) {}

  Stencil laplacian(const Index3& node) { return of_order(node, grid_.self_adjoint_order, true); }

  /// About L L, from the operator of order 2, and as narrow as L.
  Stencil squared(const Index3& node);

  /// Upwinding and viscosity as sums of squared differences, so they take energy from every field.
  Stencil dissipation(
      const Index3& node,
      const std::function<SquareWeights(const LaplacianCoefficients&, int)>& weights);

 private:
  Stencil of_order(const Index3& node, int order, bool with_data);

  OperatorRows& rows_;
  const DiscreteGrid& grid_;
};

}  // namespace overwave
