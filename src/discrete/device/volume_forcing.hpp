#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "discrete/device/spatial_operator.hpp"
#include "discrete/device/step_term.hpp"
#include "kernels/forcing.hpp"
#include "physics/excitation.hpp"

namespace overwave {

/// The term of a step that a forcing f gives, as in `StepWeights`, outside the absorbing layers.
///
/// The shape of each product is evaluated once, and kept only where it is not negligible. Any rest
/// is evaluated on the host once a step, and kept for three steps.
class VolumeForcing final : public StepTerm {
 public:
  /// Collective.
  VolumeForcing(const DeviceGrid& grid, const Communicator& world);

  const Region& points() const override { return points_; }
  void prepare(const TimeLevels& u, const WallData* data) override;
  void subtract_from(const AnyField& previous) const override;
  double size() const override { return size_; }

 private:
  /// The points at which a shape matters.
  struct Support {
    Support(const DeviceGrid& grid, const Region& points);

    Region read;  ///< by L_2 at the points
    Band band;
    IterationSpace nodes;
    SpatialOperator laplacian;
  };

  /// A shape F and L_2 F, in units of a power of two so that single precision can hold them.
  struct Shape {
    std::shared_ptr<const Support> support;
    AnyField values, laplacian;
    double unit = 1, size = 0;
    ShapeWeights weights{};
  };

  void evaluate(const Function& function, double time, const Region& nodes);
  std::shared_ptr<const Support> support_of(const FunctionPtr& shape);
  Shape make_shape(std::shared_ptr<const Support> support) const;
  void store(Shape& shape) const;
  void sample_rest(std::int64_t step);

  const DeviceGrid& grid_;
  Communicator world_;
  const Forcing& forcing_;
  bool fourth_order_;  ///< in time
  Region forced_, points_;
  std::vector<double> host_;  ///< by slot of the time levels
  double host_size_ = 0, size_ = 0;
  std::vector<Shape> products_;
  std::vector<Shape> rest_;  ///< by the step's remainder after 3
  std::optional<std::int64_t> center_;
};

}  // namespace overwave
