#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace overwave {

/// Columns of a CSV file that overwave wrote.
struct StoredTable {
  std::vector<std::string> names;
  std::vector<std::vector<double>> columns;
  std::size_t width = 0;  ///< the columns in the file

  /// Null if there is none of this name.
  const std::vector<double>* find(const std::string& name) const;
};

/// Of more than `most` columns it keeps the first, and an even spread of the others. A last row
/// that a kill cut short is left out, and a cell of text reads as NaN. Throws InputError.
StoredTable read_stored_table(const std::filesystem::path& path, std::size_t most);

}  // namespace overwave
