#include "geometry/curve/point_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <map>

#include "geometry/curve/text_row.hpp"
#include "overwave/error.hpp"

namespace overwave::curve {
namespace {

constexpr int max_rows = 500'000;
constexpr std::size_t max_line_length = 10'000;

InputError row_error(const std::string& path, const TextRow& row, const std::string& cause) {
  return {fmt::format("{}:{}", path, row.line), cause,
          "Give one point a line, as x and y. Start a line with # to leave it out."};
}

/// The lines that are not blank.
std::vector<TextRow> split_rows(std::string_view text, const std::string& path) {
  std::vector<TextRow> rows;
  for (int line = 1; !text.empty(); ++line) {
    const std::size_t end = std::min(text.find('\n'), text.size());
    if (end > max_line_length) throw row_error(path, {line, {}, {}}, "this line is far too long");
    TextRow row = split_row(text.substr(0, end), line);
    if (!row.cells.empty()) rows.push_back(std::move(row));
    if (count(rows) > max_rows) {
      throw InputError(path, fmt::format("it has more than {} lines", max_rows),
                       "Thin the outline out: a few points for each grid cell are plenty.");
    }
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return rows;
}

/// Removes a first column of names, and remarks that follow a point.
void drop_labels(std::vector<TextRow>& rows) {
  const auto unlabelled = [](const TextRow& row) {
    return make_row({row.cells.begin() + 1, row.cells.end()}, row.line);
  };
  const auto labelled = std::count_if(rows.begin(), rows.end(), [&](const TextRow& row) {
    return row.numbers.empty() && unlabelled(row).numbers.size() >= 2;
  });
  for (TextRow& row : rows) {
    if (2 * labelled > count(rows) && row.cells.size() > 1) row = unlabelled(row);
    if (row.numbers.size() < 2) continue;
    const auto could_be_name = [](double x) { return x >= 10 && x == std::floor(x); };
    // "63 415 airfoil" is a title.
    const bool is_title = &row == rows.data() && could_be_name(row.numbers[0]) &&
                          could_be_name(row.numbers[1]) && rows.back().numeric();
    if (!is_title) row.cells.resize(row.numbers.size());
  }
}

/// The commonest length of the rows that could be points; 0 if there are none.
int column_count(const std::vector<TextRow>& rows) {
  std::map<int, int> tally{{0, 0}};
  for (const TextRow& row : rows) {
    if (row.numeric() && row.cells.size() >= 2) ++tally[count(row.cells)];
  }
  return std::max_element(tally.begin(), tally.end(),
                          [](const auto& a, const auto& b) { return a.second < b.second; })
      ->first;
}

/// The column that a header calls "x", "X/c", "x_mm" or the like; -1 if there is none.
int named_column(const TextRow& header, int columns, char name) {
  std::vector<std::string> names;
  std::copy_if(header.cells.begin(), header.cells.end(), std::back_inserter(names),
               [](const std::string& cell) { return cell[0] != '(' && cell[0] != '['; });
  const auto found = std::find_if(names.begin(), names.end(), [&](const std::string& cell) {
    return std::tolower(static_cast<unsigned char>(cell[0])) == name &&
           (cell.size() == 1 || std::isalpha(static_cast<unsigned char>(cell[1])) == 0);
  });
  return found == names.end() || found - names.begin() >= columns
             ? -1
             : static_cast<int>(found - names.begin());
}

bool is_decimal(const std::string& cell) {
  const auto digits =
      std::count_if(cell.begin(), cell.end(), [](unsigned char c) { return std::isdigit(c) != 0; });
  return cell.find_first_of(".,") != std::string::npos &&
         2 * digits > static_cast<long>(cell.size());
}

/// Whether row k, which is not a point, reads like a damaged one rather than like a remark. The
/// points run from `first` to `last`.
bool is_damaged_point(const std::vector<TextRow>& rows, int k, int first, int last) {
  const TextRow& row = rows[k];
  const std::string& start = row.cells.front();
  const int columns = count(rows[first].cells);
  const bool has_decimal = std::any_of(row.cells.begin(), row.cells.end(), is_decimal);
  if (is_missing_value(start)) return true;
  if (k < first) {
    if (k > 0 && has_decimal && named_column(rows[k - 1], columns, 'x') >= 0 &&
        named_column(rows[k - 1], columns, 'y') >= 0) {
      return true;
    }
    // A title may be a number or start with one, as in "2412" or "4412 airfoil".
    if (row.numeric() || start.find_first_of(".,") == std::string::npos) return false;
  }
  if (row.numeric() || (has_decimal && k > first && k < last)) return true;
  if (count(row.cells) > columns) return false;
  return !row.numbers.empty() || is_decimal(start) ||
         (count(row.cells) == columns && has_decimal && start.size() <= 3);
}

/// By the header if it names them; else the two that neither are constant nor count the rows.
std::vector<int> coordinate_columns(const std::vector<const TextRow*>& data,
                                    const TextRow* header) {
  const int columns = count(data.front()->cells);
  const auto steps_by = [&](int column, double step) {
    return std::adjacent_find(data.begin(), data.end(), [&](const TextRow* a, const TextRow* b) {
             return b->numbers[column] != a->numbers[column] + step;
           }) == data.end();
  };
  if (header != nullptr) {
    const int x = named_column(*header, columns, 'x');
    const int y = named_column(*header, columns, 'y');
    const int z = named_column(*header, columns, 'z');
    if (x >= 0 && y >= 0 && !steps_by(y, 0) && (z < 0 || steps_by(z, 0))) return {x, y};
  }
  std::vector<int> kept;
  for (int column = 0; column < columns; ++column) {
    if (columns == 2 || !steps_by(column, 0)) kept.push_back(column);
  }
  if (kept.size() == 3 && steps_by(kept.front(), 1)) kept.erase(kept.begin());
  return kept;
}

}  // namespace

PointTable parse_point_table(std::string_view text, const std::string& path) {
  std::vector<TextRow> rows = split_rows(text, path);
  drop_labels(rows);
  const int columns = column_count(rows);
  if (columns == 0) {
    throw InputError(path, "it holds no points", "Give one point a line, as x and y.");
  }
  const auto is_point = [&](const TextRow& row) {
    return row.numeric() && count(row.cells) == columns;
  };
  const int first =
      static_cast<int>(std::find_if(rows.begin(), rows.end(), is_point) - rows.begin());
  const int last =
      static_cast<int>(rows.rend() - std::find_if(rows.rbegin(), rows.rend(), is_point)) - 1;

  std::vector<const TextRow*> data;
  for (int k = std::max(first - 1, 0); k <= std::min(last + 1, count(rows) - 1); ++k) {
    const TextRow& row = rows[k];
    if (is_point(row)) {
      data.push_back(&row);
      continue;
    }
    if (!is_damaged_point(rows, k, first, last)) continue;
    if (row.numeric()) {
      throw row_error(path, row,
                      fmt::format("the other points have {} numbers, but this has {}", columns,
                                  row.cells.size()));
    }
    throw row_error(path, row,
                    fmt::format("\"{:.40}\" is not a number", row.cells[row.numbers.size()]));
  }

  const std::vector<int> xy = coordinate_columns(data, first > 0 ? &rows[first - 1] : nullptr);
  if (xy.size() != 2) {
    throw InputError(fmt::format("{}:{}", path, rows[first].line),
                     fmt::format("it is not clear which of the {} columns are x and y", columns),
                     "Keep two columns, or name them x and y in a header. An outline must be flat. "
                     "With decimal commas, part the cells by semicolons.");
  }
  PointTable table;
  for (int k = 0; k < count(data); ++k) {
    table.points.emplace_back(data[k]->numbers[xy[0]], data[k]->numbers[xy[1]]);
    table.after_gap.push_back(k > 0 && data[k]->line > data[k - 1]->line + 1);
  }
  return table;
}

}  // namespace overwave::curve
