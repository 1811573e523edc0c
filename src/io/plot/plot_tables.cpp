#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <fstream>

#include "io/pictures/charts.hpp"
#include "io/plot/gallery.hpp"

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

using namespace pictures;
using Column = std::vector<double>;

/// The axis is logarithmic if the values span decades after their rise from rest.
Chart chart_of(const std::string& caption, const std::string& across, const Column& x,
               const Column& y) {
  Polyline points;
  Range range{HUGE_VAL, 0};
  for (std::size_t n = 0; n < x.size(); ++n) {
    if (!(std::abs(x[n]) < 1e300 && std::abs(y[n]) < 1e300)) continue;
    points.push_back({x[n], y[n]});
    if (y[n] < 1e-290) continue;
    range.high = std::max(range.high, y[n]);
    if (4 * n >= x.size()) range.low = std::min(range.low, y[n]);
  }
  const bool logarithmic = range.high > 1000 * range.low;
  range = logarithmic ? Range{std::max(range.low, 1e-12 * range.high), range.high}
                      : Range{0, range.high > 0 ? 1.05 * range.high : 1};
  for (Point& point : points)
    point.y = std::max(point.y, logarithmic ? range.low / 100 : -range.high);
  const Symbol symbol = points.size() == 1 ? Symbol::dot : Symbol::line;
  return {caption,
          {across, span_of(x)},
          {"", range, logarithmic},
          {{{symbol, series_colour(0), ""}, points}}};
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

void plot_history(const std::filesystem::path& file, Gallery& gallery) {
  const StoredTable table = read_stored_table(file, 16);
  if (table.columns[0].empty()) return;
  std::vector<Chart> charts;
  for (const auto& [name, caption] :
       {std::pair{"energy", "energy"}, {"max_abs", "max |u|"}, {"max_error", "max error"}}) {
    if (const Column* y = table.find(name))
      charts.push_back(chart_of(caption, "t", table.columns[0], *y));
  }
  if (charts.empty()) return;
  draw_charts(charts, static_cast<int>(charts.size()), gallery.title, gallery.add("energy.png"));
}

void plot_receivers(const std::filesystem::path& file, Gallery& gallery) {
  const StoredTable table = read_stored_table(file, 1 + most_traces);
  if (table.names[0] != "time" || table.columns[0].empty()) return;
  std::vector<Trace> traces;
  for (std::size_t n = 1; n < table.names.size(); ++n)
    traces.push_back({table.names[n], &table.columns[n]});
  draw_traces(table.columns[0], traces, table.width - 1, gallery.title,
              gallery.add("receivers.png"));
}

}  // namespace overwave
