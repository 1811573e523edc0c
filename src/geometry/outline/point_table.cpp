#include "geometry/outline/point_table.hpp"

#include <fmt/format.h>

#include "core/files/number_table.hpp"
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

}  // namespace overwave::curve
