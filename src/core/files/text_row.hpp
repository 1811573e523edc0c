#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace overwave {

/// One line of a table of numbers, split into cells.
struct TextRow {
  int line = 0;
  std::vector<std::string> cells;  ///< trimmed and unquoted; empty cells are left out
  std::vector<double> numbers;     ///< the cells up to the first that is not a finite number

  bool numeric() const { return !cells.empty() && numbers.size() == cells.size(); }
};

TextRow make_row(std::vector<std::string> cells, int line);

/// Cells are parted by semicolons or tabs if there are any, and commas are then decimal marks.
/// Otherwise they are parted by spaces and commas. What follows #, % or ! is a comment.
TextRow split_row(std::string_view text, int line);

/// Whether a cell is what programs and spreadsheets write in place of a number.
bool is_missing_value(std::string_view cell);

}  // namespace overwave
