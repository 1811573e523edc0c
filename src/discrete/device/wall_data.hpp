#pragma once

#include <cstdint>
#include <initializer_list>
#include <memory>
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

class MovingWallData;  // discrete/device/moving_wall_data.hpp

/// The wall data of this rank's data points, and its time derivatives.
///
/// Constant and harmonic data are evaluated once. Any other is sampled at most once a step, and
/// differentiated through the polynomial of the seven nearest samples.
class WallData {
 public:
  /// Collective.
  WallData(const Discretisation& discrete, std::vector<DataPoint> points,
           const Communicator& world);
  ~WallData();

  /// Gets ready for moments within two steps of this one.
  void move_to(std::int64_t step);

  /// The data that goes with a sum of time levels.
  DataLevels blend(std::initializer_list<Moment> moments) const;

  /// About the most that the forcing has added to a ghost point of this rank so far, through the
  /// walls' compatibility conditions. This and the next two wait for the device.
  double largest_forced_ghost() const;

  /// Whether the data has failed to be finite on this rank; `check` then throws InputError.
  bool failed() const;
  void check() const;

 private:
  const Discretisation& discrete_;
  std::optional<double> frequency_;
  std::int64_t steps_per_sample_ = 1;
  std::optional<std::int64_t> center_;  ///< the middle one of the samples held
  Array<DataLevels::Place> places_;
  Array<double> values_;
  std::unique_ptr<MovingWallData> moving_;  ///< null if there is none
  // These two are of the data that is evaluated once.
  double largest_forced_ghost_ = 0;
  std::optional<InputError> failure_;
};

/// The same as `WallData::blend`, where null stands for zero data.
inline DataLevels blend(const WallData* data, std::initializer_list<Moment> moments) {
  return data != nullptr ? data->blend(moments) : DataLevels{};
}

}  // namespace overwave
