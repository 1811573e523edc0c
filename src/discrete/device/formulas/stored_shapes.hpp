#pragma once

#include <memory>
#include <vector>

#include "discrete/device/spatial_operator.hpp"
#include "discrete/sources/source_weights.hpp"
#include "kernels/forcing.hpp"

namespace overwave {

/// Of a forcing's peak.
inline constexpr double negligible_forcing = 1e-18;

/// What a step takes of a shape F that a signal multiplies: `plain` of F, and `laplacian` of L_2 F
/// before the grid's weight of L_2 L_2.
struct ForcingShare {
  double plain, laplacian;
};

ForcingShare forcing_weights(const StepPlan& plan, bool first_step, const ThreeLevels& signal);

/// Shapes F and their L_2 F at the same points, which one launch adds to a step. Each is in units
/// of its own, so that single precision can hold it.
class StoredShapes {
 public:
  StoredShapes(const DeviceGrid& grid, const Region& points, int count);

  /// The nodes that L_2 reads.
  const Region& read() const { return support_->read; }

  /// Of a node on a curved patch, which has no copies.
  int slot(std::size_t patch, const Index3& node) const {
    return support_->band.window(patch, node).slot(node);
  }

  /// Takes a shape from the host, where it is by slot of the time levels. It is zero but at
  /// `nodes`, and nowhere above `size`.
  void store(int shape, const Region& nodes, const std::vector<double>& host, double size);

  /// write(values, laplacian) is given the shape's arrays. It must clear the second, and then set
  /// the first to the shape over `unit`.
  template <class Write>
  void store(int shape, double unit, const Write& write) {
    units_[shape] = unit;
    with_precision(grid_.single(),
                   [&](auto real) { write(values_[shape].as(real), laplacians_[shape].as(real)); });
    if (fourth_order_) support_->laplacian.apply(values_[shape], laplacians_[shape]);
  }

  /// Sets a shape's share of the next step.
  void weigh(int shape, const ForcingShare& share);

  void subtract_from(const AnyField& previous) const;

 private:
  struct Support {
    Support(const DeviceGrid& grid, const Region& points);

    Region read;
    Band band;
    IterationSpace nodes;
    SpatialOperator laplacian;
  };

  const DeviceGrid& grid_;
  bool fourth_order_;  ///< in time
  std::unique_ptr<const Support> support_;
  std::vector<AnyField> values_, laplacians_;
  std::vector<double> units_;
  ShapeWeights weights_{};
};

}  // namespace overwave
