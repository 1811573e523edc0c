#include "discrete/device/wall_data.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <complex>
#include <numeric>

#include "discrete/walls/forced_walls.hpp"
#include "overset/bounds.hpp"

namespace overwave {
namespace {

constexpr int window = DataLevels::most;
constexpr int half_window = window / 2;
static_assert(window <= widest_stencil);

int level_of(std::int64_t sample) { return static_cast<int>((sample % window + window) % window); }

/// The one frequency of harmonic data, the same on every rank.
std::optional<double> data_frequency(const Discretisation& discrete, const FunctionPtr& forcing) {
  std::vector<FunctionPtr> functions{discrete.problem.exact, forcing};
  for (const DiscreteGrid& grid : discrete.grids) {
    for (int face = 0; face < 2 * grid.dimension; ++face) {
      if (const Boundary* wall = grid.boundary(face)) functions.push_back(wall->data);
    }
  }
  for (const FunctionPtr& function : functions) {
    if (function && function->frequency() > 0.0) return function->frequency();
  }
  return std::nullopt;
}

}  // namespace

WallData::WallData(const Discretisation& discrete, std::vector<DataPoint> points,
                   const Communicator& world)
    : discrete_(discrete) {
  if (const auto& excitation = discrete.problem.excitation) {
    const Forcing& forcing = excitation->forcing;
    forcing_ = forcing.whole();
    if (!forcing.rest && forcing.products.size() <= window) products_ = forcing.products;
    signals_.resize(products_.size());
    shape_ghosts_.resize(products_.size());
  }
  frequency_ = data_frequency(discrete, forcing_);
  std::vector<DataLevels::Place> places;
  double widest_cell = 0;
  for (const DataPoint& point : points) {
    const int group = group_of(point);
    places.push_back({group, counts_[group]++});
    if (group == DataLevels::sampled) sampled_.push_back(point);
    if (group >= DataLevels::products) widest_cell = std::max(widest_cell, point.cell);
  }
  // Fourth differences over steps far shorter than a cell's crossing would be rounding error.
  const double shortest = world.max(widest_cell) / (32 * discrete.problem.medium.speed);
  steps_per_sample_ = static_cast<std::int64_t>(std::max(1.0, shortest / discrete.plan.dt));

  std::array<int, DataLevels::groups + 1> first{};
  for (int group = 0; group < DataLevels::groups; ++group) {
    first[group + 1] = first[group] + DataLevels::count(group) * counts_[group];
  }
  std::vector<double> values(first.back());
  for (std::size_t n = 0; n < points.size(); ++n) {
    auto& [group, place] = places[n];
    place += first[group];
    if (group != DataLevels::sampled) set_levels(points[n], group, &values[place]);
  }
  places_ = upload("overwave::data_places", places);
  values_ = upload("overwave::data_levels", values);
  host_.resize(sampled_.size());
}

const Function& WallData::function_of(const DataPoint& point) const {
  return point.part == WallPart::data ? *point.wall->data : *forcing_;
}

int WallData::group_of(const DataPoint& point) const {
  const std::optional<double> frequency = function_of(point).frequency();
  if (frequency == 0.0) return DataLevels::constant;
  if (frequency && frequency == frequency_) return DataLevels::harmonic;
  return point.part == WallPart::data || products_.empty() ? DataLevels::sampled
                                                           : DataLevels::products;
}

double WallData::value(const DataPoint& point, const Function& function, double time) const {
  if (point.part == WallPart::data) return function.value(point.position, point.normal, time);
  const auto at = [&](const Vec3& x) { return function.value(x, point.normal, time); };
  return wall_part(discrete_.problem, point, at).real();
}

void WallData::set_levels(const DataPoint& point, int group, double* levels) {
  const std::size_t stride = counts_[group];
  if (group == DataLevels::products) {
    for (std::size_t n = 0; n < products_.size(); ++n) {
      const double shape = finite(value(point, *products_[n].shape, 0), point, 0);
      levels[n * stride] = shape;
      shape_ghosts_[n] = std::max(shape_ghosts_[n], forced_ghost(shape, point));
    }
    return;
  }
  const auto at = [&](const Vec3& x) { return function_of(point).amplitude(x, point.normal); };
  const std::complex<double> amplitude = wall_part(discrete_.problem, point, at);
  levels[0] = checked(amplitude.real(), point, 0);
  if (group == DataLevels::harmonic) levels[stride] = checked(amplitude.imag(), point, 0);
}

double WallData::forced_ghost(double value, const DataPoint& point) const {
  if (point.part == WallPart::data) return 0;
  const double crossing = point.cell / discrete_.problem.medium.speed;
  const double ghost =
      std::abs(value) * std::pow(crossing, point.part == WallPart::forcing ? 2 : 4);
  return point.part == WallPart::forcing
             ? ghost / (std::abs(point.wall->a) + std::abs(point.wall->b) / point.cell)
             : ghost;
}

double WallData::checked(double value, const DataPoint& point, double time) {
  value = finite(value, point, time);
  largest_forced_ghost_ = std::max(largest_forced_ghost_, forced_ghost(value, point));
  return value;
}

double WallData::finite(double value, const DataPoint& point, double time) {
  if (std::isfinite(value)) return value;
  if (!failure_) {
    failure_.emplace(
        function_of(point).origin(),
        fmt::format("the value is not finite at {}, t = {:.6g}",
                    describe_position(point.position, discrete_.overset.dimension), time),
        "Make it defined on the wall, and for a few cells past its corners.");
  }
  return 0;
}

void WallData::check() const {
  if (failure_) throw InputError(*failure_);
}

void WallData::sample(std::int64_t sample) {
  const double time = static_cast<double>(sample * steps_per_sample_) * discrete_.plan.dt;
  const double in_run = std::clamp(time, 0.0, discrete_.problem.time.end);
  for (std::size_t n = 0; n < products_.size(); ++n) {
    signals_[n][level_of(sample)] =
        checked_value(*products_[n].signal, time, discrete_.problem.time.end);
    largest_forced_ghost_ =
        std::max(largest_forced_ghost_, shape_ghosts_[n] * std::abs(signals_[n][level_of(sample)]));
  }
  if (sampled_.empty()) return;
#pragma omp parallel for if (sampled_.size() > 500)
  for (std::size_t n = 0; n < sampled_.size(); ++n) {
    const DataPoint& point = sampled_[n];
    host_[n] = value(point, function_of(point), time);
    // The data need not be defined outside the run, where it serves only to take differences.
    if (!std::isfinite(host_[n])) {
      host_[n] = value(point, function_of(point), in_run);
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
  // Every rank samples the signals, so that all fail together.
  if (sampled_.empty() && products_.empty()) return;
  const std::int64_t center = (step + steps_per_sample_ / 2) / steps_per_sample_;
  for (std::int64_t n = center - half_window; n <= center + half_window; ++n) {
    if (!center_ || std::abs(n - *center_) > half_window) sample(n);
  }
  center_ = center;
}

DataLevels WallData::blend(std::initializer_list<Moment> moments) const {
  DataLevels levels{places_, values_, {counts_[0], counts_[1], counts_[2], counts_[3]}, {}};

  const double dt = discrete_.plan.dt;
  for (const Moment& moment : moments) {
    if (!moment.rate) levels.weights[DataLevels::constant][0][0] += moment.weight;

    if (counts_[DataLevels::harmonic] > 0) {
      const double omega = *frequency_;
      std::complex<double> factor =
          moment.weight * std::polar(1.0, -omega * (static_cast<double>(moment.step) *
                                                    discrete_.plan.scheme.data_step));
      if (moment.rate) factor *= std::complex<double>(0, -omega * dt);
      for (auto& weights : levels.weights[DataLevels::harmonic]) {
        weights[0] += factor.real();
        weights[1] -= factor.imag();
        factor *= -omega * omega;
      }
    }

    for (int node = -half_window; center_ && node <= half_window; ++node) {
      const auto spacing = static_cast<double>(steps_per_sample_);
      const double at =
          half_window + static_cast<double>(moment.step - *center_ * steps_per_sample_) / spacing;
      double factor = moment.rate ? moment.weight / spacing : moment.weight;
      for (int order = 0; order < 3; ++order) {
        levels.weights[DataLevels::sampled][order][level_of(*center_ + node)] +=
            factor *
            lagrange_weight(window, half_window + node, at, 2 * order + (moment.rate ? 1 : 0));
        factor /= spacing * dt * spacing * dt;
      }
    }
  }
  for (int order = 0; order < 3; ++order) {
    const double* by_sample = levels.weights[DataLevels::sampled][order];
    for (std::size_t n = 0; n < products_.size(); ++n) {
      levels.weights[DataLevels::products][order][n] =
          std::inner_product(by_sample, by_sample + window, signals_[n].begin(), 0.0);
    }
  }
  return levels;
}

}  // namespace overwave
