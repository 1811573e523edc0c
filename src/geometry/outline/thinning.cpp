#include "geometry/outline/thinning.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "geometry/outline/polyline.hpp"

namespace overwave::curve {

double last_digit(const Points& points) {
  for (int decimals = 0; decimals <= 8; ++decimals) {
    const double scale = std::pow(10.0, decimals);
    const auto is_whole = [&](double x) { return std::abs(std::remainder(x * scale, 1)) < 1e-6; };
    if (std::all_of(points.begin(), points.end(),
                    [&](Point z) { return is_whole(z.real()) && is_whole(z.imag()); })) {
      return 1 / scale;
    }
  }
  return 0;
}

// Douglas and Peucker's algorithm, which also halves each run that is longer than the limit.
Points thinned(const Points& points, double round_off, double spacing) {
  const double longest = std::min(150 * round_off, spacing);
  const double tolerance = std::min(1.5 * round_off, spacing / 20);
  std::vector<bool> kept(points.size(), true);
  std::vector<std::pair<int, int>> runs{{0, count(points) - 1}};
  while (!runs.empty()) {
    const auto [first, last] = runs.back();
    runs.pop_back();
    if (last - first < 2) continue;
    int farthest = first;
    double deviation = -1;
    for (int k = first + 1; k < last; ++k) {
      const double distance = distance_to_segment(points[k], points[first], points[last]);
      if (distance > deviation) std::tie(farthest, deviation) = std::pair(k, distance);
    }
    const double chord = std::abs(points[last] - points[first]);
    if (deviation <= tolerance && chord <= longest) {
      std::fill(kept.begin() + first + 1, kept.begin() + last, false);
      continue;
    }
    // The farthest point may be next to an end time after time, which would take quadratic work.
    const bool at_farthest = deviation > tolerance && last - first < 4096;
    const int split = at_farthest ? farthest : (first + last) / 2;
    runs.emplace_back(first, split);
    runs.emplace_back(split, last);
  }
  Points found;
  for (int k = 0; k < count(points); ++k) {
    if (kept[k]) found.push_back(points[k]);
  }
  return count(found) > 3 ? found : points;
}

}  // namespace overwave::curve
