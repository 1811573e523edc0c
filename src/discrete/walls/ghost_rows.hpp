// The compatibility conditions of a wall, as stencils.
#pragma once

#include <map>
#include <optional>
#include <unordered_map>
#include <vector>

#include "discrete/operator_rows.hpp"
#include "discrete/walls/linear_form.hpp"

namespace overwave {

/// The node `lines` further out through a side.
Index3 outwards(const Index3& node, int face, int lines);

/// A stencil's weights on one ghost layer, summed along the wall.
double lumped(const DiscreteGrid& grid, const Stencil& stencil, int face, int layer);

/// stencil(u) = the data's time derivative of order 2 * derivative, over c^(2 * derivative).
struct Condition {
  Stencil stencil;
  int derivative;
};

std::vector<Condition> compatibility_conditions(OperatorRows& rows, const Index3& node, int face,
                                                bool dirichlet, int order);

/// The lines to step along a wall for the cells to look about square. On cells much longer across
/// the wall than along it, each correction would multiply a ripple by a power of their ratio.
Index3 squaring_stride(const DiscreteGrid& grid, const Index3& on_wall, int axis);

/// Whether the cell nearest to a node is more than three times as long as it is wide.
bool is_slender(const DiscreteGrid& grid, Index3 node);

/// Composes the ghost values of one grid from its nodes' values and its wall data.
///
/// Ghosts start extrapolated, and each stage then corrects them by the residual of the wall's
/// compatibility conditions. Every stage is linear, so the result is one sparse row. Axes are
/// closed in turn, each over the ghosts of those before it, which fills the corners.
///
/// A self-adjoint grid's step reads no ghosts. Its first layer is of order 2, for the energy and
/// for preconditioners, and its second holds the walls' data.
class GhostRows {
 public:
  /// With `reflect`, flat Dirichlet and Neumann walls without data skip the stages and take the
  /// odd or even reflection that these would give.
  GhostRows(const DiscreteGrid& grid, const GridMask& mask, int order, double wave_speed,
            bool reflect = true);

  /// A ghost's value. Its field sources are advanced or interpolated nodes, wrapped.
  LinearForm ghost(const Index3& node);

 private:
  enum Stage { extrapolated, second_order, fourth_order, fourth_order_again, stages };
  using Value = std::optional<LinearForm>;  ///< unset where the nodes that it needs are unused

  LinearForm composed_ghost(const Index3& node);
  /// The same for ghosts whose forms differ only by a shift, if this is such a ghost.
  std::optional<Index3> shift_class(const Index3& node);

  /// A node's value while `axis` is being closed and its ghosts have reached `stage`.
  Value value(const Index3& unwrapped, int axis, Stage stage);
  Value staged_ghost(const Index3& node, int face, Stage stage);
  Value finished_ghost(const Index3& node, int face);
  Value compatible_ghost(const Index3& node, int face);
  Value continued_ghost(const Index3& node, int face);
  Value reflected_ghost(const Index3& node, int face);
  Value extrapolate(const Index3& node, int face, int points, int axis, Stage stage);
  Value apply(const Stencil& stencil, int axis, Stage stage);
  Value correct(const Index3& node, int face, Stage stage);
  LinearForm data(const Index3& node, int face, int derivative) const;
  std::optional<int> face_beyond(const Index3& node, int axis) const;

  const DiscreteGrid& grid_;
  const GridMask& mask_;
  int order_;  ///< of the conditions
  bool deep_;  ///< the scheme reads more ghosts than they give
  double wave_speed_;
  bool reflect_;
  OperatorRows rows_;
  std::optional<IndexBox> irregular_;  ///< bounds the nodes that are no discretisation points
  /// By shift class: its first ghost, and that one's form.
  std::unordered_map<Index3, std::pair<Index3, LinearForm>, NodeHash> patterns_;
  /// By stride, axis and stage.
  std::map<std::tuple<Index3, int, Stage>, std::unordered_map<Index3, Value, NodeHash>> known_;
};

}  // namespace overwave
