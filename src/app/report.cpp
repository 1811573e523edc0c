#include "app/console.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <vector>

namespace overwave::app {
namespace {

std::string counted(std::int64_t count, const char* noun) {
  return fmt::format("{} {}{}", count_text(count), noun, count == 1 ? "" : "s");
}

/// Copies of one grid that are stepped alike, with the most lines and largest CFL number of any.
struct GridRow {
  GridSummary grid;
  int copies = 1;

  std::string name() const {
    return copies == 1 ? grid.name : fmt::format("{} (x{})", grid.family, copies);
  }
};

std::vector<GridRow> rows_of(const std::vector<GridSummary>& grids) {
  std::vector<GridRow> rows;
  for (const GridSummary& grid : grids) {
    const auto row = std::find_if(rows.begin(), rows.end(), [&](const GridRow& other) {
      return other.grid.family == grid.family && other.grid.cells == grid.cells &&
             other.grid.implicit == grid.implicit &&
             other.grid.lines_added.size() == grid.lines_added.size();
    });
    if (row == rows.end()) {
      rows.push_back({grid});
      continue;
    }
    ++row->copies;
    row->grid.cfl = std::max(row->grid.cfl, grid.cfl);
    for (std::size_t side = 0; side < grid.lines_added.size(); ++side) {
      int& lines = row->grid.lines_added[side].second;
      lines = std::max(lines, grid.lines_added[side].second);
    }
  }
  return rows;
}

std::string added_text(const GridSummary& grid) {
  std::vector<std::string> sides;
  for (const auto& [side, lines] : grid.lines_added) {
    if (lines > 0) sides.push_back(fmt::format("{} {}", side, lines));
  }
  return sides.empty() ? "none" : fmt::format("{}", fmt::join(sides, ", "));
}

std::string grid_table(const std::vector<GridSummary>& grids) {
  const std::vector<GridRow> rows = rows_of(grids);
  std::size_t width = 10;
  for (const GridRow& row : rows) width = std::max(width, row.name().size());
  const auto line = [&](const std::string& name, const std::string& cells, const char* stepping,
                        const std::string& cfl, const std::string& added) {
    return fmt::format("  {:<{}}  {:<16}  {:<8}  {:>6}  {}\n", name, width, cells, stepping, cfl,
                       added);
  };
  std::string text = line("grid", "cells", "stepping", "CFL", "lines added");
  for (const GridRow& row : rows) {
    text += line(row.name(), fmt::format("{}", fmt::join(row.grid.cells, " x ")),
                 row.grid.implicit ? "implicit" : "explicit", fmt::format("{:.2f}", row.grid.cfl),
                 added_text(row.grid));
  }
  return text;
}

std::string body_lines(const Summary& summary) {
  constexpr std::size_t most = 6;
  const bool solid = summary.dimension == 3;
  std::string text;
  for (std::size_t n = 0; n < std::min(most, summary.bodies.size()); ++n) {
    const auto& [name, volume, area, facets] = summary.bodies[n];
    text += report_line(
        "body", fmt::format("{}: {}, {} {:.6g}, {} {:.6g}", name, counted(facets, "facet"),
                            solid ? "volume" : "area", volume, solid ? "area" : "length", area));
  }
  if (summary.bodies.size() > most)
    text += report_line("", fmt::format("and {} more", summary.bodies.size() - most));
  return text;
}

std::string solver_text(const SolverSummary& solver) {
  if (solver.preconditioner == "none") return solver.method;
  return fmt::format("{}, preconditioner {}", solver.method, solver.preconditioner);
}

/// Empty for a time-harmonic field.
std::string when(const Summary& summary, const char* joint) {
  return summary.time ? fmt::format("{} t = {:.6g}", joint, *summary.time) : "";
}

std::string cost_text(const Summary& summary) {
  std::vector<std::string> parts;
  for (const char* phase : {"setup", "stepping", "diagnostics", "output"}) {
    const double seconds = seconds_in(summary, phase);
    if (seconds > 0) parts.push_back(fmt::format("{} {}", phase, duration_text(seconds)));
  }
  return fmt::format("{}", fmt::join(parts, ", "));
}

}  // namespace

std::string duration_text(double seconds) {
  if (seconds < 59.5) return fmt::format("{:.{}f} s", seconds, seconds < 1 ? 2 : 1);
  const long long whole = std::llround(seconds);
  if (whole < 3600) return fmt::format("{} min {:02} s", whole / 60, whole % 60);
  return fmt::format("{} h {:02} min", whole / 3600, whole / 60 % 60);
}

std::string count_text(std::int64_t count) {
  if (count < 1000) return std::to_string(count);
  return fmt::format("{},{:03}", count_text(count / 1000), count % 1000);
}

std::string report_line(const std::string& label, const std::string& value) {
  return fmt::format("  {:<10}  {}\n", label, value);
}

std::string heading(const Summary& summary) {
  return fmt::format("{}\n  {}D, order {}, on {} with {} of {}\n\n",
                     summary.title.empty() ? summary.case_name : summary.title, summary.dimension,
                     summary.order, summary.backend, counted(summary.ranks, "rank"),
                     counted(summary.threads, "thread"));
}

std::string plan_report(const Summary& summary) {
  std::string text = grid_table(summary.grids) + "\n";
  text += report_line(
      "points",
      fmt::format("{}: {} active, {} implicit, {} interpolated", count_text(summary.points),
                  count_text(summary.active_points), count_text(summary.implicit_points),
                  count_text(summary.interpolation_points)));
  const std::string span =
      summary.helmholtz
          ? fmt::format("a period, {} an iteration", counted(summary.helmholtz->periods, "period"))
          : fmt::format("to t = {:.6g}", summary.dt * static_cast<double>(summary.planned_steps));
  text += report_line("time step", fmt::format("{:.4g}, {:.3g} times the explicit one; {} {}",
                                               summary.dt, summary.dt / summary.explicit_dt,
                                               counted(summary.planned_steps, "step"), span));
  std::vector<std::string> self_adjoint;
  for (const GridRow& row : rows_of(summary.grids)) {
    if (row.grid.self_adjoint) self_adjoint.push_back(row.name());
  }
  if (!self_adjoint.empty())
    text +=
        report_line("operator", fmt::format("self-adjoint on {}", fmt::join(self_adjoint, ", ")));
  text += body_lines(summary);
  if (summary.solver && summary.implicit_points > 0)
    text += report_line("solver", solver_text(*summary.solver));
  if (summary.restart_step) {
    text += report_line("restart",
                        fmt::format("from step {}{}", *summary.restart_step, when(summary, ",")));
  }
  for (const std::string& note : summary.notes) text += report_line("note", note);
  return text + "\n";
}

std::string result_report(const Summary& summary, const std::string& folder) {
  std::string text;
  if (summary.max_abs) {
    text += report_line("max |u|", fmt::format("{:.6g}{}", *summary.max_abs, when(summary, " at")));
    if (summary.max_error)
      text += report_line("max error", fmt::format("{:.3e}", *summary.max_error));
  }
  if (summary.max_abs && summary.energy_final) {
    text += report_line("energy", fmt::format("{:.6g}, from {:.6g}", *summary.energy_final,
                                              *summary.energy_initial));
  }
  if (summary.solver && summary.solver->mean_iterations > 0) {
    text +=
        report_line("iterations", fmt::format("{:.1f} a solve", summary.solver->mean_iterations));
  }
  text += report_line("time", cost_text(summary));
  text +=
      report_line("memory", fmt::format("{} MB{}", count_text(summary.peak_memory_bytes / 1000000),
                                        summary.ranks > 1 ? " on the largest rank" : ""));
  return text + report_line("results", folder);
}

}  // namespace overwave::app
