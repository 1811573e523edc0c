#include "discrete/device/formulas/moving_wall_data.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <climits>
#include <cmath>
#include <map>
#include <tuple>
#include <utility>

#include "discrete/walls/forced_walls.hpp"
#include "kernels/upload.hpp"
#include "overset/bounds.hpp"
#include "physics/function_formulas.hpp"

namespace overwave {
namespace {

/// The points that have the same formula, by their numbers, in the order of their first ones.
std::vector<std::vector<int>> points_by_formula(const std::vector<DataPoint>& points) {
  std::map<std::tuple<const Function*, WallPart, double, double>, std::size_t> places;
  std::vector<std::vector<int>> groups;
  for (int n = 0; n < static_cast<int>(points.size()); ++n) {
    const Boundary& wall = *points[n].wall;
    const Function* own = points[n].part == WallPart::data ? wall.data.get() : nullptr;
    const auto [entry, is_new] =
        places.try_emplace({own, points[n].part, wall.a, wall.b}, groups.size());
    if (is_new) groups.emplace_back();
    groups[entry->second].push_back(n);
  }
  return groups;
}

}  // namespace

double forced_ghost(const Problem& problem, const DataPoint& point) {
  if (point.part == WallPart::data) return 0;
  const double crossing = point.cell / problem.medium.speed;
  if (point.part == WallPart::forcing_laplacian) return std::pow(crossing, 4);
  return crossing * crossing / (std::abs(point.wall->a) + std::abs(point.wall->b) / point.cell);
}

InputError wall_data_not_finite(const Function& function, const Vec3& position, int dimension,
                                double time) {
  return {function.origin(),
          fmt::format("the value is not finite at {}, t = {:.6g}",
                      describe_position(position, dimension), time),
          "Make it defined on the wall, and for a few cells past its corners."};
}

MovingWallData::MovingWallData(const Discretisation& discrete, FunctionPtr forcing,
                               std::vector<DataPoint> points, Field values,
                               std::int64_t steps_per_sample)
    : discrete_(discrete),
      forcing_(std::move(forcing)),
      points_(std::move(points)),
      steps_per_sample_(steps_per_sample),
      values_(std::move(values)),
      largest_ghost_(zero_array("overwave::largest_forced_ghost", 1)),
      first_failure_(upload("overwave::wall_data_failure", std::vector<long long>{LLONG_MAX})) {
  std::vector<ListedFormulas::Group> groups;
  std::vector<int> order;
  for (const std::vector<int>& numbers : points_by_formula(points_)) {
    const DataPoint& first = points_[numbers[0]];
    std::optional<Program> program = compiler_.compile(wall_part(
        discrete.problem, *first.wall, first.part, formula_of(function_of(first, forcing_))));
    std::vector<int>& list = program ? order : on_host_;
    list.insert(list.end(), numbers.begin(), numbers.end());
    if (!program) continue;
    groups.push_back({std::move(*program), {}});
    for (const int n : numbers) {
      const DataPoint& point = points_[n];
      groups.back().points.push_back({variables_at(point.position, point.normal, point.cell), {}});
    }
  }
  formulas_ = ListedFormulas(groups);
  order.insert(order.end(), on_host_.begin(), on_host_.end());
  std::vector<SampledPoint> sampled;
  sampled.reserve(order.size());
  for (const int n : order) sampled.push_back({n, forced_ghost(discrete.problem, points_[n])});
  sampled_ = upload("overwave::sampled_points", sampled);
  host_samples_.resize(on_host_.size());
  given_ = uninitialised<double>("overwave::given_samples", on_host_.size());
}

double MovingWallData::time_of(std::int64_t sample) const {
  return static_cast<double>(sample * steps_per_sample_) * discrete_.plan.dt;
}

/// The data need not be defined outside the run, where it serves only to take differences.
double MovingWallData::in_run(double time) const {
  return std::clamp(time, 0.0, discrete_.problem.time.end);
}

void MovingWallData::take(std::int64_t sample) {
  const double time = time_of(sample);
  const TakeSample take_sample{sampled_.data(), values_.data() + level_of_sample(sample) * count(),
                               largest_ghost_.data(), first_failure_.data(),
                               (sample + sample_window) * count()};
  const Space space;
  const Uniforms uniforms = compiler_.uniforms(time);
  for_each_value("overwave::sample_wall_data", space, formulas_.views(), uniforms,
                 in_run(time) == time ? uniforms : compiler_.uniforms(in_run(time)), take_sample);
  if (on_host_.empty()) return;
#pragma omp parallel for if (on_host_.size() > 500)
  for (std::size_t n = 0; n < on_host_.size(); ++n) {
    const DataPoint& point = points_[on_host_[n]];
    const Function& function = *function_of(point, forcing_);
    for (const double t : {time, in_run(time)}) {
      const auto at = [&](const Vec3& x) { return function.value(x, point.normal, t); };
      host_samples_[n] = wall_part(discrete_.problem, point, at).real();
      if (std::isfinite(host_samples_[n])) break;
    }
  }
  upload_behind(space, host_samples_, given_);
  take_given_samples(space, take_sample, static_cast<int>(points_.size() - on_host_.size()),
                     given_);
}

std::optional<InputError> MovingWallData::failure() const {
  const long long first = download(first_failure_)[0];
  if (first == LLONG_MAX) return std::nullopt;
  const DataPoint& point = points_[first % count()];
  return wall_data_not_finite(*function_of(point, forcing_), point.position,
                              discrete_.overset.dimension,
                              in_run(time_of(first / count() - sample_window)));
}

}  // namespace overwave
