#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "discrete/device/formulas/listed_formulas.hpp"
#include "discrete/walls/constraint_plan.hpp"
#include "kernels/formulas/wall_samples.hpp"

namespace overwave {

/// The function behind a data point: its wall's data, or the forcing.
inline const FunctionPtr& function_of(const DataPoint& point, const FunctionPtr& forcing) {
  return point.part == WallPart::data ? point.wall->data : forcing;
}

/// About what a value of 1 at the point adds to a ghost point, if it comes from the forcing.
double forced_ghost(const Problem& problem, const DataPoint& point);

InputError wall_data_not_finite(const Function& function, const Vec3& position, int dimension,
                                double time);

/// Samples the data points that are neither constant nor harmonic. Formulas are evaluated on the
/// device, all in one launch. The host evaluates any others, and uploads them.
class MovingWallData {
 public:
  /// `values` has room for all the points' levels: first level 0 of each, then level 1, and so on.
  MovingWallData(const Discretisation& discrete, FunctionPtr forcing, std::vector<DataPoint> points,
                 Field values, std::int64_t steps_per_sample);

  int count() const { return static_cast<int>(points_.size()); }

  /// Gives every point this sample, in place of the one a whole window away.
  void take(std::int64_t sample);

  /// These two wait for the device.
  double largest_forced_ghost() const { return download(largest_ghost_)[0]; }
  std::optional<InputError> failure() const;

 private:
  double time_of(std::int64_t sample) const;
  double in_run(double time) const;

  const Discretisation& discrete_;
  FunctionPtr forcing_;
  std::vector<DataPoint> points_;
  std::int64_t steps_per_sample_;
  Field values_;
  FormulaCompiler compiler_;
  ListedFormulas formulas_;
  std::vector<int> on_host_;  ///< the points without a program, which come last on the device
  std::vector<double> host_samples_;
  Array<double> given_, largest_ghost_;
  Array<SampledPoint> sampled_;
  Array<long long> first_failure_;
};

}  // namespace overwave
