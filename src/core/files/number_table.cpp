#include "core/files/number_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <map>

#include "core/limits.hpp"
#include "overwave/error.hpp"

namespace overwave {
namespace {

using Rows = std::vector<TextRow>;

InputError row_error(const std::string& path, int line, const std::string& cause,
                     const TableForm& form) {
  return {fmt::format("{}:{}", path, line), cause,
          form.layout + " Start a line with # to leave it out."};
}

/// The lines that are not blank.
Rows split_rows(std::string_view text, const std::string& path, const TableForm& form) {
  Rows rows;
  std::size_t cells = 0;
  for (int line = 1; !text.empty(); ++line) {
    const std::size_t end = std::min(text.find('\n'), text.size());
    if (end > limits::table_line_length) {
      throw row_error(path, line,
                      fmt::format("this line has over {} characters", limits::table_line_length),
                      form);
    }
    TextRow row = split_row(text.substr(0, end), line);
    cells += row.cells.size();
    if (!row.cells.empty()) rows.push_back(std::move(row));
    if (rows.size() > limits::table_rows || cells > limits::table_cells) {
      throw InputError(
          path,
          fmt::format("it has more than {} lines or {} cells", limits::table_rows,
                      limits::table_cells),
          fmt::format("Thin it out: a few {}s for each grid cell or time step are plenty.",
                      form.item));
    }
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return rows;
}

/// The commonest length of the rows that could be data; 0 if there are none.
std::size_t column_count(const Rows& rows, std::size_t min_columns) {
  std::map<std::size_t, int> tally{{0, 0}};
  for (const TextRow& row : rows) {
    if (row.numeric() && row.cells.size() >= min_columns) ++tally[row.cells.size()];
  }
  return std::max_element(tally.begin(), tally.end(),
                          [](const auto& a, const auto& b) { return a.second < b.second; })
      ->first;
}

/// Removes a first column of names, and remarks that follow the numbers.
void drop_labels(Rows& rows) {
  const auto unlabelled = [](const TextRow& row) {
    return make_row({row.cells.begin() + 1, row.cells.end()}, row.line);
  };
  const std::size_t labelled = std::count_if(rows.begin(), rows.end(), [&](const TextRow& row) {
    return row.numbers.empty() && unlabelled(row).numbers.size() >= 2;
  });
  const std::size_t columns = column_count(rows, 2);
  for (TextRow& row : rows) {
    if (2 * labelled > rows.size() && row.cells.size() > 1) row = unlabelled(row);
    if (row.numbers.size() < 2 || row.numeric()) continue;
    if (row.numbers.size() < columns && is_missing_value(row.cells[row.numbers.size()])) continue;
    const auto could_be_name = [](double x) { return x >= 10 && x == std::floor(x); };
    // "63 415 airfoil" is a title.
    const bool is_title = &row == rows.data() && could_be_name(row.numbers[0]) &&
                          could_be_name(row.numbers[1]) && rows.back().numeric();
    if (!is_title) row.cells.resize(row.numbers.size());
  }
}

/// The cells of a header, less the units that spaces parted from their names.
std::vector<std::string> headings(const TextRow& row) {
  std::vector<std::string> names;
  std::copy_if(row.cells.begin(), row.cells.end(), std::back_inserter(names),
               [](const std::string& cell) { return cell[0] != '(' && cell[0] != '['; });
  return names;
}

int find_heading(const std::vector<std::string>& header, std::size_t columns,
                 std::string_view name) {
  const auto same = [](unsigned char a, unsigned char b) {
    return std::tolower(a) == std::tolower(b);
  };
  for (std::size_t k = 0; k < std::min(columns, header.size()); ++k) {
    const std::string& cell = header[k];
    if (cell.size() >= name.size() && std::equal(name.begin(), name.end(), cell.begin(), same) &&
        std::isalpha(static_cast<unsigned char>(cell[name.size()])) == 0) {
      return static_cast<int>(k);
    }
  }
  return -1;
}

bool is_header(const TextRow& row, std::size_t columns, const TableForm& form) {
  const std::vector<std::string> header = headings(row);
  const auto is_there = [&](const std::string& name) {
    return find_heading(header, columns, name) >= 0;
  };
  return std::any_of(form.headers.begin(), form.headers.end(), [&](const auto& names) {
    return std::all_of(names.begin(), names.end(), is_there);
  });
}

bool is_decimal(const std::string& cell) {
  const std::size_t digits =
      std::count_if(cell.begin(), cell.end(), [](unsigned char c) { return std::isdigit(c) != 0; });
  return cell.find_first_of(".,") != std::string::npos && 2 * digits > cell.size();
}

/// As accounts write negative numbers, "(0.7)" or "0.7-". Other tables bracket doubtful ones.
bool is_dressed_number(const std::string& cell) {
  const std::size_t first = cell.find_first_not_of('(');
  const std::size_t last = cell.find_last_not_of(")-");
  return last != std::string::npos && first <= last &&
         make_row({cell.substr(first, last + 1 - first)}, 0).numeric();
}

/// Whether row k, which is not data, reads like damaged data rather than like a remark. The data
/// run from `first` to `last`.
bool is_damaged(const Rows& rows, std::size_t k, std::size_t first, std::size_t last,
                const TableForm& form) {
  const TextRow& row = rows[k];
  const std::string& start = row.cells.front();
  const std::size_t columns = rows[first].cells.size();
  const bool has_decimal = std::any_of(row.cells.begin(), row.cells.end(), is_decimal);
  const auto stands_for_number = [](const std::string& cell) {
    return is_dressed_number(cell) || is_missing_value(cell);
  };
  if (row.cells.size() == columns &&
      std::all_of(row.cells.begin(), row.cells.end(), stands_for_number)) {
    return true;
  }
  if (k + 1 < first || k > last + 1) return false;
  if (is_missing_value(start)) return true;
  if (k < first) {
    if (k > 0 && has_decimal && is_header(rows[k - 1], columns, form)) return true;
    // A title may be a number or start with one, as in "2412" or "4412 airfoil".
    if (row.numeric() || start.find_first_of(".,") == std::string::npos) return false;
  }
  if (row.numeric() || (has_decimal && k > first && k < last)) return true;
  if (row.cells.size() > columns) return false;
  return !row.numbers.empty() || is_decimal(start) ||
         (row.cells.size() == columns && has_decimal && start.size() <= 3);
}

std::string damage(const TextRow& row, std::size_t columns, const TableForm& form) {
  if (!row.numeric())
    return fmt::format("\"{:.40}\" is not a number", row.cells[row.numbers.size()]);
  return fmt::format("the other {}s have {} numbers, but this has {}", form.item, columns,
                     row.cells.size());
}

}  // namespace

int NumberTable::column_named(std::string_view name) const {
  return find_heading(header, columns.size(), name);
}

bool NumberTable::steps_by(int column, double step) const {
  const std::vector<double>& values = columns[column];
  return std::adjacent_find(values.begin(), values.end(),
                            [&](double a, double b) { return b != a + step; }) == values.end();
}

NumberTable parse_number_table(std::string_view text, const std::string& path,
                               const TableForm& form) {
  Rows rows = split_rows(text, path, form);
  drop_labels(rows);
  const std::size_t columns = column_count(rows, form.min_columns);
  if (columns == 0 && column_count(rows, 1) == 1) {
    throw InputError(path, "it has one column, and no " + form.lacking, form.layout);
  }
  if (columns == 0) throw InputError(path, fmt::format("it holds no {}s", form.item), form.layout);
  const auto is_data = [&](const TextRow& row) {
    return row.numeric() && row.cells.size() == columns;
  };
  const std::size_t first = std::find_if(rows.begin(), rows.end(), is_data) - rows.begin();
  const std::size_t last = rows.rend() - std::find_if(rows.rbegin(), rows.rend(), is_data) - 1;

  NumberTable table;
  table.columns.resize(columns);
  if (first > 0) table.header = headings(rows[first - 1]);
  for (std::size_t k = 0; k < rows.size(); ++k) {
    const TextRow& row = rows[k];
    if (is_data(row)) {
      table.lines.push_back(row.line);
      for (std::size_t c = 0; c < columns; ++c) table.columns[c].push_back(row.numbers[c]);
    } else if (is_damaged(rows, k, first, last, form)) {
      throw row_error(path, row.line, damage(row, columns, form), form);
    }
  }
  return table;
}

}  // namespace overwave
