#pragma once

#include <array>
#include <vector>

#include "discrete/media/grid_medium.hpp"

namespace overwave {

/// A density whose logarithm rises by more along an edge is averaged as a jump is, for a stable
/// step.
inline constexpr double steepest_density = 0.5;

/// The samples round a box of nodes, and the edges between them that hold a jump.
class MediumTile {
 public:
  MediumTile(const GridMedium& medium, const IndexBox& nodes);

  const MediumPoint& sample(const Index3& node) const { return points_[round_.offset(node)]; }
  /// Of the edge ahead.
  bool is_rough(const Index3& node, int axis) const {
    return !jumps_[axis].empty() && jumps_[axis][round_.offset(node)] >= 0;
  }
  /// By node, in storage order.
  std::vector<NodeMedium> means() const;

 private:
  void find_jumps(int axis);
  double resistance(const Index3& node, int axis) const;
  void add_rough_cells(std::vector<NodeMedium>& means) const;

  const GridMedium& medium_;
  int dimension_;
  IndexBox nodes_, round_;
  std::vector<MediumPoint> points_;
  bool even_;
  /// By axis: where along each edge its jump is, or -1. Empty if none has one.
  std::array<std::vector<double>, 3> jumps_;
};

/// What one cell gives to its corners, and to the edges that start at them. A corner has a bit for
/// each axis along which it is the higher.
struct CellShares {
  std::array<double, 8> mass{}, buoyancy{}, lossy_mass{};  ///< the buoyancy is 1 / rho
  std::array<std::array<double, 8>, 3> conductance{};      ///< by axis
};

/// Integrates a cell that holds a jump. `breaks` are the places along each axis where that meets
/// the cell's edges. The shares need no shorter step than an even medium of the speed `fastest`.
CellShares integrate_cell(const GridMedium& medium, const Index3& cell,
                          std::array<std::vector<double>, 3> breaks, double fastest);

}  // namespace overwave
