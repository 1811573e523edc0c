#include "library/job.hpp"

#include <array>
#include <cmath>
#include <nlohmann/json.hpp>

#include "io/grid_file.hpp"
#include "overwave/runtime.hpp"

namespace overwave {
namespace {

using Json = nlohmann::ordered_json;

template <class Number>
void put(Json& json, const char* key, const std::optional<Number>& value) {
  if (value && std::isfinite(static_cast<double>(*value))) json[key] = *value;
}

template <class Value>
Json object_of(const std::vector<std::pair<std::string, Value>>& pairs) {
  Json json = Json::object();
  for (const auto& [key, value] : pairs) json[key] = value;
  return json;
}

Json grid_json(const GridSummary& grid) {
  Json json;
  json["name"] = grid.name;
  json["family"] = grid.family;
  json["stepping"] = grid.implicit ? "implicit" : "explicit";
  json["operator"] = grid.self_adjoint ? "self-adjoint" : "paper";
  json["cells"] = grid.cells;
  json["lines_added"] = object_of(grid.lines_added);
  json["active_points"] = grid.active_points;
  json["cfl"] = grid.cfl;
  return json;
}

void put_problem(Json& json, const Summary& summary) {
  json["backend"] = summary.backend;
  json["ranks"] = summary.ranks;
  json["threads"] = summary.threads;
  json["dimension"] = summary.dimension;
  json["order"] = summary.order;
  json["points"] = summary.points;
  json["active_points"] = summary.active_points;
  json["implicit_points"] = summary.implicit_points;
  json["interpolation_points"] = summary.interpolation_points;
  json["dt"] = summary.dt;
  json["explicit_dt"] = summary.explicit_dt;
  json["planned_steps"] = summary.planned_steps;
}

void put_results(Json& json, const Summary& summary) {
  put(json, "steps", summary.steps);
  put(json, "restart_step", summary.restart_step);
  put(json, "time", summary.time);
  put(json, "max_abs", summary.max_abs);
  put(json, "max_error", summary.max_error);
  put(json, "energy_initial", summary.energy_initial);
  put(json, "energy_final", summary.energy_final);
  if (summary.solver) {
    json["solver"]["method"] = summary.solver->method;
    json["solver"]["preconditioner"] = summary.solver->preconditioner;
    json["solver"]["mean_iterations"] = summary.solver->mean_iterations;
  }
  json["seconds"] = object_of(summary.seconds);
  json["peak_memory_bytes"] = summary.peak_memory_bytes;
}

void put_levels(Json& json, const std::vector<LevelSummary>& levels) {
  if (levels.empty()) return;
  for (const char* key : {"levels", "errors", "rates"}) json[key] = Json::array();
  for (const LevelSummary& level : levels) {
    const bool whole = level.j == std::floor(level.j) && level.j < 1e9;
    json["levels"].push_back(whole ? Json(static_cast<int>(level.j)) : Json(level.j));
    json["errors"].push_back(level.max_error);
    if (&level != &levels.front()) json["rates"].push_back(level.rate ? Json(*level.rate) : Json());
  }
}

void put_stability(Json& json, const StabilitySummary& found) {
  constexpr std::array<const char*, 3> verdicts{"stable", "unstable", "undecided"};
  json["verdict"] = verdicts.at(static_cast<std::size_t>(found.verdict));
  json["converged"] = found.converged;
  json["symmetric"] = found.symmetric;
  json["amplification"] = found.amplification;
  json["amplification_bound"] = found.amplification_bound;
  json["growth_rate"] = found.growth_rate;
  json["mode"]["grid"] = found.grid;
  json["mode"]["position"] = found.position;
  put(json["mode"], "frequency", found.frequency);
  if (!found.remedy.empty()) json["remedy"] = found.remedy;
}

void put_helmholtz(Json& json, const HelmholtzSummary& found) {
  json["omega"] = found.omega;
  json["periods"] = found.periods;
  json["iterations"] = found.iterations;
  put(json, "iteration_residual", found.iteration_residual);
  put(json, "residual", found.residual);
  put(json, "resonance_gap", found.resonance_gap);
}

}  // namespace

std::string summary_json(const Summary& summary, const std::string& command,
                         const std::optional<std::set<std::string>>& files) {
  constexpr std::array<const char*, 4> statuses{"running", "done", "stopped", "failed"};
  Json json;
  json["format"] = file_format;
  json["program"] = "overwave";
  json["version"] = version();
  json["command"] = command;
  json["status"] = statuses.at(static_cast<std::size_t>(summary.status));
  if (!summary.message.empty()) json["message"] = summary.message;
  json["case"] = summary.case_name;
  json["title"] = summary.title;
  put_levels(json, summary.levels);
  if (summary.stability) put_stability(json, *summary.stability);
  for (const ModeSummary& mode : summary.modes)
    json["modes"].push_back({{"omega", mode.omega}, {"residual", mode.residual}});
  if (summary.helmholtz) put_helmholtz(json, *summary.helmholtz);
  if (summary.dimension > 0) {  // a study of the scheme has no grids
    put_problem(json, summary);
    put_results(json, summary);
  }
  if (files) json["files"] = *files;
  json["notes"] = summary.notes;
  json["warnings"] = summary.warnings;
  for (const GridSummary& grid : summary.grids) json["grids"].push_back(grid_json(grid));
  for (const auto& [name, volume, area, facets] : summary.bodies)
    json["bodies"].push_back(
        {{"name", name}, {"volume", volume}, {"area", area}, {"facets", facets}});
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace overwave
