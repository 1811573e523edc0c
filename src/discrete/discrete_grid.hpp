#pragma once

#include <array>
#include <memory>
#include <optional>

#include "core/stencils.hpp"
#include "discrete/media/grid_medium.hpp"
#include "discrete/media/survey.hpp"
#include "overset/overset_grid.hpp"
#include "physics/problem.hpp"

namespace overwave {

struct CutOperator;  // discrete/cut/cut_operator.hpp

/// A component grid with the physics on it: the medium, and the conditions on its walls.
struct DiscreteGrid : ComponentGrid {
  DiscreteGrid(ComponentGrid geometry, const Problem& problem);

  /// By face. A face is a side, numbered 2 * axis + (0 for low, 1 for high).
  std::array<std::optional<Boundary>, 6> boundaries;
  FunctionPtr relative_speed;  ///< over the medium's typical speed; null stands for 1
  /// The medium's own speed, for whole rows.
  std::shared_ptr<const ChunkedFunction> row_speeds;
  double typical_speed = 1;
  std::shared_ptr<const GridMedium> medium;  ///< null for a constant medium without loss
  MediumSurvey survey;
  bool averaged =
      false;           ///< its nodes take their medium from `medium`, and not from `relative_speed`
  bool dense = false;  ///< its operator has a varying density. It is then `averaged` too
  /// The problem has a density, a jump or a loss, so only rows can tell what scatters an incident
  /// wave.
  bool scatters_by_rows = false;
  double loss_stiffening = 1;  ///< by which a loss makes the square of the highest frequency larger

  /// Sets `relative_speed` and `medium`. With `mirrored`, the ghosts of `medium` are always images.
  void set_medium(const Medium& own, int order, bool mirrored);
  /// Whether its Laplacian is `edge_laplacian`.
  bool has_edges() const { return dense && !self_adjoint(); }

  std::shared_ptr<const CutOperator> cut;  ///< null unless bodies are cut out of it

  /// Null for an overlapping or periodic side.
  const Boundary* boundary(int face) const {
    return boundaries[face] ? &*boundaries[face] : nullptr;
  }

  GridKind kind() const {
    return is_box()                ? GridKind::box
           : mapping->orthogonal() ? GridKind::orthogonal
                                   : GridKind::skewed;
  }

  /// Throws InputError if the grid is skewed and not self-adjoint, and so cannot have `feature`.
  void refuse_if_skewed(const char* feature) const;

  /// The operator is the same all along this axis.
  bool repeats(int axis) const {
    return axis < dimension && !relative_speed && (periodic[axis] || !self_adjoint()) &&
           mapping->repeats(axis);
  }
};

/// The square of the relative speed at a node. It is positive and finite everywhere: ghosts and
/// layers continue a speed that ends at the edge of the domain.
double squared_speed(const DiscreteGrid& grid, const Index3& node);

/// The same along a row of a grid that is not `averaged`, several times as fast.
void squared_speeds(const DiscreteGrid& grid, const Span& row, double* values);

/// The same for grids whose operators have the same weights, as copies have in a uniform medium.
inline const void* operator_identity(const DiscreteGrid& grid) {
  if (grid.relative_speed) return &grid;
  return grid.mapping.get();
}

}  // namespace overwave
