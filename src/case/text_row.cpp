#include "case/text_row.hpp"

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
  constexpr std::array<std::string_view, 16> marks{
      "nan",  "NaN",      "NA",   "N/A",     "n/a",     "inf",   "Inf",   "-inf",
      "-Inf", "Infinity", "#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?"};
  return std::find(marks.begin(), marks.end(), cell) != marks.end();
}

TextRow split_row(std::string_view text, int line) {
  // A spreadsheet's error is not a remark.
  if (!is_missing_value(text.substr(0, text.find_first_of(" \t,;")))) {
    text = text.substr(0, text.find_first_of("#%!"));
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
