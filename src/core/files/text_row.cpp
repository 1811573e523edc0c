#include "core/files/number_table.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>
#include <cmath>
#include <optional>
#include <utility>

namespace overwave {
namespace {

std::optional<double> parse_number(std::string cell) {
  std::replace(cell.begin(), cell.end(), ',', '.');
  std::replace_if(
      cell.begin(), cell.end(), [](char c) { return c == 'D' || c == 'd'; }, 'e');
  const char* const last = cell.data() + cell.size();
  double value = 0;
  const auto [end, error] = std::from_chars(cell.data() + (cell[0] == '+' ? 1 : 0), last, value);
  if (error != std::errc() || end != last || !std::isfinite(value)) return std::nullopt;
  return value;
}

/// Splits at the separators that are not in quotes.
std::vector<std::string> split(std::string_view text, std::string_view separators) {
  std::vector<std::string> cells(1);
  bool quoted = false;
  for (const char c : text) {
    if (c == '"') {
      quoted = !quoted;
    } else if (!quoted && separators.find(c) != std::string_view::npos) {
      if (!cells.back().empty()) cells.emplace_back();
    } else if (c != ' ' && c != '\'') {
      cells.back() += c;
    }
  }
  if (cells.back().empty()) cells.pop_back();
  return cells;
}

/// In "0,5 0,25" and "0,5;1" every comma lies between digits, and something else parts the cells.
bool has_decimal_commas(std::string_view text) {
  const std::vector<std::string> cells = split(text, " \t;");
  const auto is_decimal = [](const std::string& cell) {
    return cell.back() != ',' && (cell.find(',') == std::string::npos || parse_number(cell));
  };
  if (text.find(';') != std::string_view::npos) return true;
  return cells.size() > 1 && text.find('.') == std::string_view::npos &&
         std::all_of(cells.begin(), cells.end(), is_decimal);
}

}  // namespace

bool is_missing_value(std::string_view cell) {
  constexpr std::array<std::string_view, 11> marks{"nan",      "na",    "n/a",     "inf",
                                                   "infinity", "#n/a",  "#div/0!", "#value!",
                                                   "#ref!",    "#num!", "#name?"};
  if (cell.find_first_of("+-") == 0) cell.remove_prefix(1);
  return std::any_of(marks.begin(), marks.end(), [&](std::string_view mark) {
    return std::equal(cell.begin(), cell.end(), mark.begin(), mark.end(),
                      [](unsigned char a, char b) { return std::tolower(a) == b; });
  });
}

TextRow split_row(std::string_view text, int line) {
  const std::size_t mark = std::min(text.find_first_of("#%!"), text.size());
  // A spreadsheet's error is not a remark.
  if (!is_missing_value(text.substr(mark, text.find_first_of(" \t,;\"", mark) - mark))) {
    text = text.substr(0, mark);
  }
  return make_row(split(text, has_decimal_commas(text) ? " \t;" : " \t,"), line);
}

TextRow make_row(std::vector<std::string> cells, int line) {
  TextRow row{line, std::move(cells), {}};
  for (const std::string& cell : row.cells) {
    const auto number = parse_number(cell);
    if (!number) break;
    row.numbers.push_back(*number);
  }
  return row;
}

}  // namespace overwave
