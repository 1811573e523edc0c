#include "geometry/outline/place_outline.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/files/number_table.hpp"
#include "geometry/outline/polyline.hpp"
#include "overwave/error.hpp"

namespace overwave::curve {
namespace {

/// By the header if it names them; else the two that neither are constant nor count the rows.
std::vector<int> coordinate_columns(const NumberTable& table) {
  const int x = table.column_named("x");
  const int y = table.column_named("y");
  const int z = table.column_named("z");
  if (x >= 0 && y >= 0 && !table.steps_by(y, 0) && (z < 0 || table.steps_by(z, 0))) return {x, y};
  const int columns = count(table.columns);
  std::vector<int> kept;
  for (int column = 0; column < columns; ++column) {
    if (columns == 2 || !table.steps_by(column, 0)) kept.push_back(column);
  }
  if (kept.size() == 3 && table.steps_by(kept.front(), 1)) kept.erase(kept.begin());
  return kept;
}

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

PointTable parse_point_table(std::string_view text, const std::string& path) {
  const NumberTable numbers = parse_number_table(
      text, path, {"point", "Give one point a line, as x and y.", 2, {{"x", "y"}}});
  const std::vector<int> xy = coordinate_columns(numbers);
  if (xy.size() != 2) {
    throw InputError(
        fmt::format("{}:{}", path, numbers.lines.front()),
        fmt::format("it is not clear which of the {} columns are x and y", numbers.columns.size()),
        "Keep two columns, or name them x and y in a header. An outline must be flat. "
        "With decimal commas, part the cells by semicolons.");
  }
  PointTable table;
  for (int k = 0; k < count(numbers.lines); ++k) {
    table.points.emplace_back(numbers.columns[xy[0]][k], numbers.columns[xy[1]][k]);
    table.after_gap.push_back(k > 0 && numbers.lines[k] > numbers.lines[k - 1] + 1);
  }
  return table;
}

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
