#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "library/commands/paper_studies.hpp"
#include "studies/paper_studies.hpp"
#include "time/remedy.hpp"

namespace overwave {
namespace {

using namespace pictures;

/// Its axes are sampled at the middles of this many cells, which keeps off the theorems' limits.
constexpr int region_cells = 36;

double sample(const ChartAxis& axis, int cell) {
  const double share = (cell + 0.5) / region_cells;
  const auto [low, high] = axis.range;
  return axis.logarithmic ? low * std::pow(high / low, share) : low + share * (high - low);
}

struct Region {
  Chart chart;
  Polyline limit;
  std::function<double(double, double)> largest;
  std::function<bool(double, double)> promised;
};

double largest_in_plane(FourierScheme scheme, double cfl) {
  scheme.cfl.assign(2, cfl / std::sqrt(2));
  return largest_amplification(scheme, 24);
}

double largest_at_any_step(double alpha2, double alpha4) {
  double largest = 0;
  for (double cfl = 0.5; cfl < 2000; cfl *= 4) {
    largest = std::max(largest, largest_amplification({4, alpha2, alpha4, {cfl}}, 400));
  }
  return largest;
}

Region upwind_region(const std::string& caption, UpwindType type, int corrections, double limit) {
  const ChartAxis cfl{"CFL number", {0.1, 100}, true};
  return {{caption, cfl, {"strength of upwinding", {0, 3}}, {}},
          {{0.1, limit}, {100, limit}},
          [=](double x, double y) {
            return largest_in_plane({4, 1.0 / 4, 1.0 / 12, {}, type, corrections, y}, x);
          },
          [=](double, double y) { return y < limit; }};
}

std::vector<Region> regions() {
  const ChartAxis alpha2{"α₂", {0, 0.5}};
  Polyline limit{{1.0 / 12, 1}};
  for (int n = 10; n <= 60; ++n) limit.push_back({n / 120.0, least_alpha4(n / 120.0)});
  return {{{"order 2", alpha2, {"CFL number", {0.1, 100}, true}, {}},
           {{0, 1}, {0.25, 1}, {0.25, 100}},
           [](double x, double y) {
             return largest_in_plane({2, x, 0, {}}, y);
           },
           [](double x, double y) { return y < 1 || stable_at_any_step(2, x, 0); }},
          {{"order 4 at any CFL number", alpha2, {"α₄", {0, 0.12}}, {}},
           limit,
           largest_at_any_step,
           [](double x, double y) { return stable_at_any_step(4, x, y); }},
          {{"order 4 with α₄ = 0", alpha2, {"CFL number", {0.1, 100}, true}, {}},
           {},
           [](double x, double y) {
             return largest_in_plane({4, x, 0, {}}, y);
           },
           [](double, double) { return false; }},
          upwind_region("order 4 with monolithic upwinding", UpwindType::monolithic, 0, 10),
          upwind_region("order 4 with one correction", UpwindType::corrector, 1, 1),
          upwind_region("order 4 with two corrections", UpwindType::corrector, 2, 2)};
}

}  // namespace

StudyPart fourier_modes() {
  struct Variant {
    const char* name;
    bool implicit;
    UpwindType upwind;
  };
  StudyPart part{
      "Amplification of Fourier modes on a line", "scheme,order,cfl,phase,amplification\n", {}, ""};
  for (const Variant variant : {Variant{"explicit", false, UpwindType::none},
                                {"explicit with two corrections", false, UpwindType::corrector},
                                {"implicit with two corrections", true, UpwindType::corrector},
                                {"implicit and monolithic", true, UpwindType::monolithic}}) {
    for (const int order : {2, 4}) {
      Chart chart{fmt::format("order {}, {}", order, variant.name),
                  {"wave number times spacing", {0, pi}},
                  {"|a|", {0, 2}},
                  {}};
      for (const double cfl : {0.5, 0.9, 1.05, 5.0, 50.0}) {
        if (cfl > 2 && !variant.implicit) continue;
        // The strength is that of the default scheme.
        const double weight = variant.upwind == UpwindType::monolithic ? cfl : std::min(cfl, 1.0);
        const FourierScheme scheme{order,
                                   variant.implicit ? 1.0 / 4 : 0,
                                   variant.implicit ? 1.0 / 12 : 0,
                                   {cfl},
                                   variant.upwind,
                                   2,
                                   0.9 * weight};
        Series series{
            {Symbol::line, series_colour(chart.series.size()), fmt::format("CFL {}", cfl)}, {}};
        for (int n = 0; n <= 200; ++n) {
          const double phase = pi * n / 200;
          series.points.push_back({phase, amplification(scheme, {phase})});
          part.csv += fmt::format("{},{},{},{:.6f},{}\n", variant.name, order, cfl, phase,
                                  series.points.back().y);
        }
        chart.series.push_back(series);
      }
      part.charts.push_back(chart);
    }
  }
  return part;
}

StudyPart stable_regions() {
  constexpr const char* row = "  {:<36}{:>8}{:>10}{:>22}\n";
  StudyPart part{"Von Neumann stability of the implicit schemes",
                 "region,x,y,amplification,promised\n",
                 {},
                 fmt::format(row, "region", "stable", "promised", "promised but unstable")};
  for (Region& region : regions()) {
    Chart& chart = region.chart;
    chart.series = {{{Symbol::dot, series_colour(5), "stable"}, {}},
                    {{Symbol::dot, series_colour(1), "unstable"}, {}},
                    {{Symbol::line, ink, "limit of the theorems"}, region.limit}};
    int promises = 0, broken = 0;
    for (int n = 0; n < region_cells * region_cells; ++n) {
      const double x = sample(chart.x, n / region_cells), y = sample(chart.y, n % region_cells);
      const double largest = region.largest(x, y);
      const bool promised = region.promised(x, y);
      chart.series[largest > paper_limit ? 1 : 0].points.push_back({x, y});
      promises += promised ? 1 : 0;
      broken += promised && largest > paper_limit ? 1 : 0;
      part.csv += fmt::format("{},{:.6g},{:.6g},{},{:d}\n", chart.caption, x, y, largest, promised);
    }
    part.report += fmt::format(row, chart.caption, chart.series[0].points.size(), promises, broken);
    part.charts.push_back(chart);
  }
  return part;
}

}  // namespace overwave
