#include "io/plot/plot_tables.hpp"

#include <algorithm>
#include <cmath>

#include "io/pictures/charts.hpp"
#include "io/pictures/traces.hpp"
#include "io/plot/stored_table.hpp"

namespace overwave {
namespace {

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
