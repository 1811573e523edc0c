// Where upwinding acts, and how strongly.
#pragma once

#include <optional>

#include "discrete/self_adjoint/rows.hpp"
#include "discrete/subdomain.hpp"

namespace overwave {

/// Whether a grid's upwinding is part of its implicit matrix, and not a correction.
bool damped_in_matrix(const Discretisation& discrete, int grid);

/// Where a grid is damped: a box near its overlaps, and all of a curved one. A self-adjoint grid
/// that has no overlap needs none.
IndexSet nodes_to_damp(const Discretisation& discrete, int number);
/// Those of them that are upwinded. Beside a large jump in density, only blocks are damped.
IndexSet damped_nodes(const Discretisation& discrete, int number);

/// This rank's advanced points among them.
Region damped_points(const Subdomain& local);

/// The strength of the dissipation on one grid.
///
/// Where grid lines turn or stretch, high differences along them are no loss for every smooth
/// field, and upwinding alone would feed some modes. So curved grids add a viscosity, which takes
/// from every mode at every point. It falls with the turn across a cell, and the scheme keeps its
/// order.
class Dissipation {
 public:
  Dissipation(const Discretisation& discrete, int grid);

  /// At a node with these coefficients. A box is upwinded for its fastest waves at all of its
  /// nodes, so that it needs no array.
  DampingWeights at(const LaplacianCoefficients& c) const {
    return box_ ? DampingWeights{*box_, 0} : DampingWeights{upwind_weights(c), viscosity(c)};
  }

  /// The same for a self-adjoint grid.
  SquareWeights of_squares(const LaplacianCoefficients& c, int axis) const;

  /// The dissipation at a node as a row, from the rows of the same grid.
  Stencil row(OperatorRows& rows, const Index3& node) const;

 private:
  Vec3 upwind_weights(const LaplacianCoefficients& c) const;
  double wanted_viscosity(const LaplacianCoefficients& c) const;
  double viscosity(const LaplacianCoefficients& c) const;

  const Discretisation& discrete_;
  int grid_;
  std::optional<Vec3> box_;
  double turn_ = 0;  ///< the turn or stretch of a grid line across a cell, on average
  /// The sine of a self-adjoint grid's largest skew. The modes that it feeds fill the whole grid.
  double steepest_ = 0;
};

}  // namespace overwave
