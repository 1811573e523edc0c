#include "io/plot/stored_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <fstream>

#include "overwave/error.hpp"

namespace overwave {
namespace {

/// Boost's tokenizer would drop the doubled quotes of a name.
std::vector<std::string> cells_of(const std::string& line) {
  std::vector<std::string> cells(1);
  bool quoted = false;
  for (std::size_t n = 0; n < line.size(); ++n) {
    if (line[n] == '"') {
      if (!quoted && n > 0 && line[n - 1] == '"') cells.back() += '"';
      quoted = !quoted;
    } else if (line[n] == ',' && !quoted) {
      cells.emplace_back();
    } else {
      cells.back() += line[n];
    }
  }
  return cells;
}

double number_in(const std::string& cell) {
  char* end = nullptr;
  const double value = std::strtod(cell.c_str(), &end);
  return cell.empty() || *end != 0 ? std::nan("") : value;
}

/// False at the end of the file, also within a line.
bool read_line(std::istream& file, std::string& line) {
  if (!std::getline(file, line) || file.eof()) return false;
  if (!line.empty() && line.back() == '\r') line.pop_back();
  return true;
}

}  // namespace

const std::vector<double>* StoredTable::find(const std::string& name) const {
  const auto found = std::find(names.begin(), names.end(), name);
  return found == names.end() ? nullptr : &columns[found - names.begin()];
}

StoredTable read_stored_table(const std::filesystem::path& path, std::size_t most) {
  const std::string remedy = "Put back the file that the run wrote, or move this one away.";
  std::ifstream file(path);
  std::string line;
  const std::vector<std::string> header =
      read_line(file, line) ? cells_of(line) : std::vector<std::string>();
  if (header.size() < 2) throw InputError(path.string(), "this is not a table of results", remedy);

  StoredTable table;
  table.width = header.size();
  std::vector<std::size_t> places;
  const std::size_t kept = std::min(header.size(), most);
  for (std::size_t n = 0; n < kept; ++n) {
    const std::size_t place = n < 2 ? n : 1 + (n - 1) * (header.size() - 2) / (kept - 2);
    places.push_back(place);
    table.names.push_back(header[place]);
  }
  table.columns.resize(kept);
  for (int number = 2; read_line(file, line); ++number) {
    const std::vector<std::string> cells = cells_of(line);
    if (cells.size() != header.size()) {
      throw InputError(
          fmt::format("{}:{}", path.string(), number),
          fmt::format("this row has {} cells, and the header {}", cells.size(), header.size()),
          remedy);
    }
    for (std::size_t n = 0; n < kept; ++n) table.columns[n].push_back(number_in(cells[places[n]]));
  }
  return table;
}

}  // namespace overwave
