#include "library/commands/paper_studies.hpp"

#include <fmt/core.h>

#include <exception>

#include "library/job.hpp"
#include "overwave/stability.hpp"
#include "studies/paper_studies.hpp"

namespace overwave {
namespace {

using namespace pictures;

constexpr int grid_count = 101, gamma_count = 11;

double ratio_of(int grid) { return 0.25 + 1.75 * grid / (grid_count - 1); }
double gamma_of(int level) { return level / (gamma_count - 1.0); }

struct Variant {
  std::string name;
  LineScheme scheme;
};

/// The paper's settings. The chart is one of explicit, implicit, SPIE and trapezoidal SPIE.
std::vector<Variant> variants_of(int chart, int order) {
  if (chart == 0) return {{"explicit", {order, {false, false}}}};
  if (chart == 1) {
    const int cfl = order == 2 ? 4 : 5;
    return {{"implicit", {order, {true, true}, 1.0 * cfl, 1.0 / 4, 1.0 / 12, cfl}}};
  }
  const char* name = chart == 2 ? "SPIE" : "trapezoidal SPIE";
  const double alpha2 = chart == 2 ? 1.0 / 4 : 1.0 / 2, alpha4 = chart == 2 ? 1.0 / 12 : 5.0 / 24;
  return {{name, {order, {false, true}, 0.9, alpha2, alpha4, 1, 0.9}},
          {name, {order, {false, true}, 0.9, alpha2, alpha4, 2, 1.9}}};
}

/// By level of gamma, and then by grid.
std::vector<double> amplifications(const LineScheme& full, const Communicator& world) {
  constexpr int count = grid_count * gamma_count;
  std::vector<double> values(count);
  world.together([&] {
    std::exception_ptr failure;
#pragma omp parallel for schedule(dynamic)
    for (int n = world.rank(); n < count; n += world.size()) {
      LineScheme scheme = full;
      scheme.safety *= gamma_of(n / grid_count);
      try {
        values[n] = line_amplification(paper_grids(ratio_of(n % grid_count), scheme.order), scheme);
      } catch (...) {
#pragma omp critical
        failure = std::current_exception();
      }
    }
    if (failure) std::rethrow_exception(failure);
  });
  world.sum(values.data(), count);
  return values;
}

Series count_unstable(const Variant& variant, const Communicator& world, StudyPart& part) {
  const auto& [name, scheme] = variant;
  const std::vector<double> values = amplifications(scheme, world);
  const int passes = scheme.corrections;
  Series series{{Symbol::line, series_colour(passes - 1),
                 fmt::format("{} correction{}", passes, passes == 1 ? "" : "s")},
                {}};
  part.report += fmt::format("  {:<18}{:>5}{:>13} ", name, scheme.order, passes);
  for (int level = 0; level < gamma_count; ++level) {
    int unstable = 0;
    for (int grid = 0; grid < grid_count; ++grid) {
      const double value = values[level * grid_count + grid];
      unstable += value > paper_limit ? 1 : 0;
      part.csv += fmt::format("{},{},{},{},{:.4f},{}\n", name, scheme.order, passes,
                              gamma_of(level), ratio_of(grid), value);
    }
    series.points.push_back({gamma_of(level), 1.0 * unstable});
    part.report += fmt::format("{:>5}", unstable);
  }
  part.report += "\n";
  return series;
}

}  // namespace

std::string stability_study(const std::string& study, const RunOptions& options) {
  if (study != "von-neumann" && study != "overset-1d") {
    throw InputError("--study", fmt::format(R"("{}" is not a study)", study),
                     "The studies are von-neumann and overset-1d.");
  }
  const bool fourier = study == "von-neumann";
  const std::vector<std::string> names =
      fourier ? std::vector<std::string>{"modes", "regions"} : std::vector<std::string>{"grids"};
  std::vector<std::string> files;
  for (const std::string& name : names) files.insert(files.end(), {name + ".csv", name + ".png"});
  require_files(options, study);
  const Job job("stability", files, study, options);
  Summary summary;
  summary.case_name = study;
  job.begin(summary);

  std::string report;
  const auto write = [&] {
    for (const std::string& name : names) {
      const StudyPart part = !fourier          ? unstable_line_grids(job.world())
                             : name == "modes" ? fourier_modes()
                                               : stable_regions();
      on_root(job.world(), [&] {
        replace_file(job.folder() / (name + ".csv"), part.csv);
        pictures::draw_charts(part.charts, 2, part.title,
                              (job.folder() / (name + ".png")).string());
      });
      report += part.report;
    }
    summary.status = Status::done;
    return summary;
  };
  job.complete(write, [&] { return summary; });
  return fmt::format("{}\n  results     {}\n", report, (job.folder() / "").string());
}

StudyPart unstable_line_grids(const Communicator& world) {
  StudyPart part{"Unstable grids among 101 overset grids on a line",
                 "scheme,order,corrections,gamma,ratio,amplification\n",
                 {},
                 "  Unstable grids of 101, by the share gamma of the full upwinding\n\n"
                 "  scheme            order  corrections "};
  for (int level = 0; level < gamma_count; ++level) {
    part.report += fmt::format("{:>5.1f}", gamma_of(level));
  }
  part.report += "\n";
  constexpr int chart_count = 8;
  for (int n = 0; n < chart_count; ++n) {
    const int order = n % 2 == 0 ? 2 : 4;
    Chart chart{"", {"γ", {0, 1}}, {"unstable grids", {0, grid_count}}, {}};
    for (const Variant& variant : variants_of(n / 2, order)) {
      chart.caption = fmt::format("{}, order {}", variant.name, order);
      chart.series.push_back(count_unstable(variant, world, part));
      chart.series.push_back(chart.series.back());
      chart.series.back().style.symbol = Symbol::dot;
    }
    part.charts.push_back(chart);
  }
  return part;
}

}  // namespace overwave
