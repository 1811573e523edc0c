#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "io/pictures/charts.hpp"
#include "library/commands/bench_report.hpp"

namespace overwave::benchmarks {

void draw_bench(const std::vector<BenchRow>& rows, const std::string& title,
                const std::string& path) {
  using namespace pictures;
  constexpr std::size_t colours = 6;
  std::vector<std::string> kernels;
  std::set<std::pair<int, int>> panels;
  Range sizes{1e300, 0};
  Range speeds{1e300, 0};
  for (const BenchRow& row : rows) {
    if (std::count(kernels.begin(), kernels.end(), row.kernel) == 0) kernels.push_back(row.kernel);
    if (row.dimension > 0) panels.emplace(row.dimension, row.order);
    const auto size = static_cast<double>(row.size);
    sizes = {std::min(sizes.low, size / 1.5), std::max(sizes.high, size * 1.5)};
    speeds = {std::min(speeds.low, row.points_per_second() / 2),
              std::max(speeds.high, row.points_per_second() * 2)};
  }
  if (panels.empty()) panels.emplace(0, 0);

  std::vector<Chart> charts;
  for (const auto& [dimension, order] : panels) {
    Chart chart{dimension > 0 ? fmt::format("{}D, order {}", dimension, order) : "",
                {"grid points", sizes, true},
                {"points a second", speeds, true},
                {}};
    for (std::size_t n = 0; n < kernels.size(); ++n) {
      Series series{{n < colours ? Symbol::line : Symbol::dashes, series_colour(n), kernels[n]},
                    {}};
      for (const BenchRow& row : rows) {
        const bool here = row.dimension == 0 || (row.dimension == dimension && row.order == order);
        if (row.kernel != kernels[n] || !here) continue;
        series.points.push_back({static_cast<double>(row.size), row.points_per_second()});
      }
      chart.series.push_back(series);
      series.style.symbol = Symbol::dot;
      chart.series.push_back(series);
    }
    charts.push_back(chart);
  }
  draw_charts(charts, std::min(2, static_cast<int>(charts.size())), title, path);
}

}  // namespace overwave::benchmarks
