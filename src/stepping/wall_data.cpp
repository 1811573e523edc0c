#include "stepping/wall_data.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <complex>

#include "overset/bounds.hpp"

namespace overwave {
namespace {

constexpr int window = DataLevels::most;
constexpr int half_window = window / 2;

/// The derivatives 0 to 6, at `at`, of the polynomial that is 1 at `node` and 0 at the other whole
/// numbers of the window round zero.
std::array<double, window> cardinal_derivatives(int node, double at) {
  std::array<double, window> series{1};
  double denominator = 1;
  for (int other = -half_window; other <= half_window; ++other) {
    if (other == node) continue;
    for (int k = window - 1; k >= 0; --k) {
      series[k] = series[k] * (at - other) + (k > 0 ? series[k - 1] : 0);
    }
    denominator *= node - other;
  }
  double factorial = 1;
  for (int k = 0; k < window; factorial *= ++k) series[k] = series[k] * factorial / denominator;
  return series;
}

int level_of(std::int64_t sample) { return static_cast<int>((sample % window + window) % window); }

}  // namespace

WallData::WallData(const Problem& problem, std::vector<DataPoint> points, const Communicator& world)
    : problem_(problem) {
  // A steady flux through the walls fills the domain as t^2.
  const double size = bounds_of(problem.overset.grids).radius();
  flux_scale_ = size + std::pow(problem.spec.wave_speed * problem.spec.time.end, 2) / size;

  if (problem.spec.exact) frequency_ = problem.spec.exact->frequency();
  std::vector<DataLevels::Place> places;
  double widest_cell = 0;
  for (const DataPoint& point : points) {
    const std::optional<double> frequency = point.wall->data->frequency();
    const int group = !frequency                ? DataLevels::sampled
                      : frequency == 0.0        ? DataLevels::constant
                      : frequency == frequency_ ? DataLevels::harmonic
                                                : DataLevels::sampled;
    places.push_back({group, counts_[group]++});
    if (group != DataLevels::sampled) continue;
    sampled_.push_back(point);
    widest_cell = std::max(widest_cell, point.cell);
  }
  // Fourth differences over steps far shorter than a cell's crossing would be rounding error.
  const double shortest = world.max(widest_cell) / (32 * problem.spec.wave_speed);
  steps_per_sample_ = static_cast<std::int64_t>(std::max(1.0, shortest / problem.plan.dt));

  const std::array<int, 3> first{0, counts_[0], counts_[0] + 2 * counts_[1]};
  std::vector<double> values(first[2] + window * sampled_.size());
  for (std::size_t n = 0; n < points.size(); ++n) {
    auto& [group, place] = places[n];
    place += first[group];
    if (group == DataLevels::sampled) continue;
    const DataPoint& point = points[n];
    const std::complex<double> amplitude =
        point.wall->data->amplitude(point.position, point.normal);
    values[place] = checked(amplitude.real(), point, 0);
    if (group == DataLevels::harmonic) {
      values[place + counts_[group]] = checked(amplitude.imag(), point, 0);
    }
  }
  places_ = upload("overwave::data_places", places);
  values_ = upload("overwave::data_levels", values);
  host_.resize(sampled_.size());
}

double WallData::checked(double value, const DataPoint& point, double time) {
  if (std::isfinite(value)) {
    const double b = std::abs(point.wall->b);
    scale_ = std::max(scale_, std::abs(value) * (b == 0 ? 1 : flux_scale_ / b));
    return value;
  }
  if (!failure_) {
    failure_.emplace(
        point.wall->data->origin(),
        fmt::format("the value is not finite at {}, t = {:.6g}",
                    describe_position(point.position, problem_.overset.dimension), time),
        "Make it defined on the wall, and for a few cells past its corners.");
  }
  return 0;
}

void WallData::check() const {
  if (failure_) throw InputError(*failure_);
}

void WallData::sample(std::int64_t sample) {
  const double time = static_cast<double>(sample * steps_per_sample_) * problem_.plan.dt;
  const double in_run = std::clamp(time, 0.0, problem_.spec.time.end);
#pragma omp parallel for if (sampled_.size() > 500)
  for (std::size_t n = 0; n < sampled_.size(); ++n) {
    const DataPoint& point = sampled_[n];
    host_[n] = point.wall->data->value(point.position, point.normal, time);
    // The data need not be defined outside the run, where it serves only to take differences.
    if (!std::isfinite(host_[n])) {
      host_[n] = point.wall->data->value(point.position, point.normal, in_run);
    }
  }
  for (std::size_t n = 0; n < sampled_.size(); ++n) {
    host_[n] = checked(host_[n], sampled_[n], in_run);
  }
  const std::size_t first = values_.size() - (window - level_of(sample)) * host_.size();
  Kokkos::deep_copy(slice(values_, first, host_.size()),
                    HostValues<const double>(host_.data(), host_.size()));
}

void WallData::move_to(std::int64_t step) {
  if (sampled_.empty()) return;
  const std::int64_t center = (step + steps_per_sample_ / 2) / steps_per_sample_;
  for (std::int64_t n = center - half_window; n <= center + half_window; ++n) {
    if (!center_ || std::abs(n - *center_) > half_window) sample(n);
  }
  center_ = center;
}

DataLevels WallData::blend(std::initializer_list<Moment> moments) const {
  DataLevels levels{places_, values_, {counts_[0], counts_[1], counts_[2]}, {}};
  const double dt = problem_.plan.dt;
  for (const Moment& moment : moments) {
    if (!moment.rate) levels.weights[DataLevels::constant][0][0] += moment.weight;

    if (counts_[DataLevels::harmonic] > 0) {
      const double omega = *frequency_;
      std::complex<double> factor =
          moment.weight * std::polar(1.0, -omega * (static_cast<double>(moment.step) * dt));
      if (moment.rate) factor *= std::complex<double>(0, -omega * dt);
      for (auto& weights : levels.weights[DataLevels::harmonic]) {
        weights[0] += factor.real();
        weights[1] -= factor.imag();
        factor *= -omega * omega;
      }
    }

    for (int node = -half_window; center_ && node <= half_window; ++node) {
      const auto spacing = static_cast<double>(steps_per_sample_);
      const auto derivatives = cardinal_derivatives(
          node, static_cast<double>(moment.step - *center_ * steps_per_sample_) / spacing);
      double factor = moment.rate ? moment.weight / spacing : moment.weight;
      for (int order = 0; order < 3; ++order) {
        levels.weights[DataLevels::sampled][order][level_of(*center_ + node)] +=
            factor * derivatives[2 * order + (moment.rate ? 1 : 0)];
        factor /= spacing * dt * spacing * dt;
      }
    }
  }
  return levels;
}

}  // namespace overwave
