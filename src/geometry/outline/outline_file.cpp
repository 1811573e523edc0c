#include "geometry/outline/outline_file.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "geometry/outline/point_table.hpp"
#include "geometry/outline/polyline.hpp"

namespace overwave::curve {
namespace {

/// Where the second surface begins, if the points are two runs from the nose to the tail. That is
/// told from the points themselves, because counts are often wrong and blank lines often lost.
std::optional<int> second_surface(const PointTable& table) {
  const Points& points = table.points;
  if (count(points) < 6) return std::nullopt;
  const auto jump = [&](int k) { return std::abs(points[k] - points[k - 1]); };
  int start = 1;
  for (int k = 2; k < count(points); ++k) {
    if (jump(k) > jump(start)) start = k;
  }
  const double noses = std::abs(points[start] - points.front());
  const double tails = std::abs(points[start - 1] - points.back());
  if (start < 3 || count(points) - start < 3 || std::min(noses, tails) > 0.05 * jump(start) ||
      std::max(noses, tails) > 0.3 * jump(start)) {
    return std::nullopt;
  }
  // A thin polygon may look the same, but is a sound outline as it is listed.
  if (!table.after_gap[start] && !Polyline(without_repeats(points), true).crossing()) {
    return std::nullopt;
  }
  return start;
}

bool could_be_counts(Point row) {
  const auto is_count = [](double x) { return x >= 2 && x == std::floor(x); };
  return is_count(row.real()) && is_count(row.imag());
}

}  // namespace

Points parse_outline(std::string_view text, const std::string& path,
                     std::vector<std::string>& warnings) {
  PointTable table = parse_point_table(text, path);
  if (const Point counts = table.points.front(); could_be_counts(counts)) {
    const PointTable rest{{table.points.begin() + 1, table.points.end()},
                          {table.after_gap.begin() + 1, table.after_gap.end()}};
    const int total = count(rest.points);
    const Bounds bounds = bounds_of(rest.points);
    if (const auto start = second_surface(rest)) {
      if (counts != Point(*start, total - *start)) {
        warnings.push_back(fmt::format(
            "{}: the header counts {} and {} points, but the surfaces have {} and {}; the header "
            "is ignored",
            path, counts.real(), counts.imag(), *start, total - *start));
      }
      table = rest;
    } else if (counts.real() + counts.imag() == total &&
               !bounds.grown(2 * bounds.diagonal()).contains(counts)) {
      table = rest;
    }
  }
  if (const auto start = second_surface(table)) {
    std::reverse(table.points.begin(), table.points.begin() + *start);
  }
  return table.points;
}

}  // namespace overwave::curve
