// Columns of numbers in a text file, as people and spreadsheets save them.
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

/// What a table is meant to hold. It words the messages, and tells a header from a title.
struct TableForm {
  std::string item;    ///< what one row is, as in "point"
  std::string layout;  ///< a sentence that says how to write the rows
  int min_columns = 2;
  std::vector<std::vector<std::string>> headers;  ///< a header has all the names of one of these
  std::string lacking = "second coordinates";     ///< what a file of one column is without
};

/// The rows of numbers, without titles, comments, a column of labels and closing remarks.
struct NumberTable {
  std::vector<std::string> header;           ///< the cells of the line above the numbers, if any
  std::vector<int> lines;                    ///< each row's line in the file
  std::vector<std::vector<double>> columns;  ///< as long as `lines`, not empty, and finite

  /// The column whose heading is `name` in any case, with or without a unit ("X/c", "x_mm",
  /// "Time (s)"); -1 if there is none.
  int column_named(std::string_view name) const;

  /// Whether each row adds `step` to that column: 0 finds a constant, and 1 a row count.
  bool steps_by(int column, double step) const;
};

/// `text` comes from `read_text_file`. Cells are parted by spaces, tabs, commas or semicolons, and
/// may be quoted or have decimal commas. A damaged row is never skipped: it throws InputError,
/// naming `path` and the line.
NumberTable parse_number_table(std::string_view text, const std::string& path,
                               const TableForm& form);

}  // namespace overwave
