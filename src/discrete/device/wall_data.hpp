#pragma once

#include <cstdint>
#include <initializer_list>
#include <optional>
#include <vector>

#include "discrete/walls/constraint_plan.hpp"
#include "kernels/wall_data.hpp"
#include "physics/excitation.hpp"

namespace overwave {

/// `weight` times the data at a step, or times dt g_t there if `rate` is set.
struct Moment {
  std::int64_t step;
  double weight = 1;
  bool rate = false;
};

/// The wall data of this rank's data points, and its time derivatives.
///
/// Constant and harmonic data are evaluated once, as are the shapes of a forcing. Any other is
/// sampled on the host once a step, and differentiated through the polynomial of the seven nearest
/// samples.
class WallData {
 public:
  /// Collective.
  WallData(const Discretisation& discrete, std::vector<DataPoint> points,
           const Communicator& world);

  /// Gets ready for moments within two steps of this one.
  void move_to(std::int64_t step);

  /// The data that goes with a sum of time levels.
  DataLevels blend(std::initializer_list<Moment> moments) const;

  /// About the most that the forcing has added to a ghost point of this rank so far, through the
  /// walls' compatibility conditions.
  double largest_forced_ghost() const { return largest_forced_ghost_; }

  /// Whether the data has failed to be finite on this rank; `check` then throws InputError.
  bool failed() const { return failure_.has_value(); }
  void check() const;

 private:
  const Function& function_of(const DataPoint& point) const;
  int group_of(const DataPoint& point) const;
  double value(const DataPoint& point, const Function& function, double time) const;
  void set_levels(const DataPoint& point, int group, double* levels);
  void sample(std::int64_t sample);
  double forced_ghost(double value, const DataPoint& point) const;
  double finite(double value, const DataPoint& point, double time);
  double checked(double value, const DataPoint& point, double time);

  const Discretisation& discrete_;
  FunctionPtr forcing_;
  std::vector<Product> products_;  ///< of the forcing, if they are all of it, and few enough
  std::vector<std::array<double, DataLevels::most>> signals_;  ///< theirs, at the samples held

  std::vector<double> shape_ghosts_;  ///< what each adds to a ghost for a signal of 1
  std::vector<DataPoint> sampled_;
  std::optional<double> frequency_;
  std::int64_t steps_per_sample_ = 1;
  std::optional<std::int64_t> center_;  ///< the middle one of the samples held
  Array<DataLevels::Place> places_;
  Array<double> values_;
  std::array<int, DataLevels::groups> counts_{};
  std::vector<double> host_;
  double largest_forced_ghost_ = 0;
  std::optional<InputError> failure_;
};

/// The same as `WallData::blend`, where null stands for zero data.
inline DataLevels blend(const WallData* data, std::initializer_list<Moment> moments) {
  return data != nullptr ? data->blend(moments) : DataLevels{};
}

}  // namespace overwave
