#include "discrete/device/wall_data.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <set>
#include <utility>

#include "discrete/cut/cut_operator.hpp"
#include "discrete/device/formulas/moving_wall_data.hpp"
#include "discrete/walls/forced_walls.hpp"
#include "physics/incident_wave.hpp"

namespace overwave {
namespace {

constexpr int half_window = sample_window / 2;

/// The one frequency of harmonic data, the same on every rank.
std::optional<double> data_frequency(const Discretisation& discrete, const FunctionPtr& forcing) {
  std::vector<FunctionPtr> functions{discrete.problem.exact, forcing};
  if (discrete.losses && discrete.problem.incident)
    functions.push_back(discrete.problem.incident->field());
  for (const DiscreteGrid& grid : discrete.grids) {
    for (int face = 0; face < 2 * grid.dimension; ++face) {
      if (const Boundary* wall = grid.boundary(face)) functions.push_back(wall->data);
    }
  }
  for (const DiscreteGrid& grid : discrete.grids) {
    std::set<std::pair<int, int>> kinds;
    for (std::size_t n = 0; grid.cut && n < grid.cut->data.size(); ++n) {
      const CutDatum& datum = grid.cut->data[n];
      if (kinds.emplace(datum.kind, datum.number).second)
        functions.push_back(function_of(datum, discrete));
    }
  }
  for (const FunctionPtr& function : functions) {
    if (function && function->frequency() > 0.0) return function->frequency();
  }
  return std::nullopt;
}

DataLevels::Kind kind_of(const Function& function, std::optional<double> common_frequency) {
  const std::optional<double> frequency = function.frequency();
  if (frequency == 0.0) return DataLevels::constant;
  return frequency && frequency == common_frequency ? DataLevels::harmonic : DataLevels::moving;
}

}  // namespace

WallData::WallData(const Discretisation& discrete, std::vector<DataPoint> points,
                   const Communicator& world)
    : discrete_(discrete) {
  const Problem& problem = discrete.problem;
  const FunctionPtr forcing = problem.excitation ? problem.excitation->forcing.whole() : nullptr;
  frequency_ = data_frequency(discrete, forcing);
  std::vector<DataPoint> moving;
  double widest_cell = 0;
  for (const DataPoint& point : points) {
    if (kind_of(*function_of(point, forcing), frequency_) != DataLevels::moving) continue;
    moving.push_back(point);
    widest_cell = std::max(widest_cell, point.cell);
  }
  // Fourth differences over steps far shorter than a cell's crossing would be rounding error.
  const double shortest = world.max(widest_cell) / (32 * problem.medium.speed);
  steps_per_sample_ = static_cast<std::int64_t>(std::max(1.0, shortest / discrete.plan.dt));
  const double interval = static_cast<double>(steps_per_sample_) * discrete.plan.dt;

  std::vector<std::complex<double>> amplitudes(points.size());
#pragma omp parallel for schedule(dynamic, 256) if (points.size() > 2000)
  for (std::size_t n = 0; n < points.size(); ++n) {
    const Function& function = *function_of(points[n], forcing);
    if (kind_of(function, frequency_) == DataLevels::moving) continue;
    amplitudes[n] = wall_part(
        problem, points[n], [&](const Vec3& x) { return function.amplitude(x, points[n].normal); });
  }

  std::vector<DataLevels::Place> places;
  places.reserve(points.size());
  // The samples come first.
  std::vector<double> values(moving.size() * sample_window);
  int next_moving = 0;
  for (const DataPoint& point : points) {
    const Function& function = *function_of(point, forcing);
    const DataLevels::Kind kind = kind_of(function, frequency_);
    const auto first = static_cast<int>(values.size());
    if (kind == DataLevels::moving) {
      places.push_back({next_moving++, kind, 1 / (interval * interval)});
      continue;
    }
    places.push_back({first, kind, -std::pow(*function.frequency(), 2)});
    const std::complex<double> amplitude = amplitudes[&point - points.data()];
    for (int level = 0; level < kind; ++level) {
      const double value = level == 0 ? amplitude.real() : amplitude.imag();
      if (!std::isfinite(value) && !failure_)
        failure_ = wall_data_not_finite(function, point.position, discrete.overset.dimension, 0);
      values.push_back(std::isfinite(value) ? value : 0);
      largest_forced_ghost_ =
          std::max(largest_forced_ghost_, forced_ghost(problem, point) * std::abs(values.back()));
    }
  }
  world.together([&] {
    places_ = upload("overwave::data_places", places);
    values_ = upload("overwave::data_levels", values);
    if (moving.empty()) return;
    moving_ = std::make_unique<MovingWallData>(discrete, forcing, std::move(moving), values_,
                                               steps_per_sample_);
  });
}

WallData::~WallData() = default;

double WallData::largest_forced_ghost() const {
  return std::max(largest_forced_ghost_, moving_ ? moving_->largest_forced_ghost() : 0);
}

bool WallData::failed() const { return failure_ || (moving_ && moving_->failure()); }

void WallData::check() const {
  if (failed()) throw InputError(failure_ ? *failure_ : *moving_->failure());
}

void WallData::move_to(std::int64_t step) {
  if (!moving_) return;
  const std::int64_t center = (step + steps_per_sample_ / 2) / steps_per_sample_;
  for (std::int64_t n = center - half_window; n <= center + half_window; ++n) {
    if (!center_ || std::abs(n - *center_) > half_window) moving_->take(n);
  }
  center_ = center;
}

DataLevels WallData::blend(std::initializer_list<Moment> moments) const {
  DataLevels levels{places_.size() > 0 ? places_.data() : nullptr,
                    values_.data(),
                    moving_ ? moving_->count() : 0,
                    level_of_sample(center_.value_or(0) - half_window),
                    {},
                    {}};
  const double omega = frequency_.value_or(0);
  const auto spacing = static_cast<double>(steps_per_sample_);
  for (const Moment& moment : moments) {
    std::complex<double> phase =
        moment.weight * std::polar(1.0, -omega * (static_cast<double>(moment.step) *
                                                  discrete_.plan.scheme.data_step));
    if (moment.rate) phase *= std::complex<double>(0, -omega * discrete_.plan.dt);
    levels.phases[0] += phase.real();
    levels.phases[1] -= phase.imag();

    // The terms s^k / k! of a Taylor series, s samples from the middle one, or their rates.
    const double s =
        center_ ? static_cast<double>(moment.step - *center_ * steps_per_sample_) / spacing : 0;
    const int first = moment.rate ? 1 : 0;
    double term = moment.rate ? moment.weight / spacing : moment.weight;
    for (int k = first; k < DataLevels::moving; ++k) {
      levels.powers[k] += term;
      term *= s / (k - first + 1);
    }
  }
  return levels;
}

}  // namespace overwave
