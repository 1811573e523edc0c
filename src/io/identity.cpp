#include "io/checkpoint.hpp"

#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>
#include <cctype>
#include <set>
#include <sstream>

#include "geometry/bodies/body.hpp"
#include "io/files/checksum.hpp"
#include "overwave/user_mapping.hpp"
#include "physics/incident_wave.hpp"
#include "physics/media/sampled_map.hpp"

namespace overwave {
namespace {

bool leaves_solution_alone(const std::string& key) {
  return key == "title" || key == "output" || key == "parameters" || key == "time.end" ||
         key == "time.wall_limit" || key == "solver.max_iterations";
}

std::string one_line(std::string text) {
  std::replace_if(
      text.begin(), text.end(), [](unsigned char c) { return c < ' '; }, ' ');
  return text;
}

/// The same for 1 and 1.0.
std::string value_text(const toml::node& node) {
  if (const auto* text = node.as_string()) return '"' + one_line(text->get()) + '"';
  if (const auto* flag = node.as_boolean()) return flag->get() ? "true" : "false";
  if (const auto* whole = node.as_integer()) return fmt::format("{}", whole->get());
  if (const auto* real = node.as_floating_point()) return fmt::format("{}", real->get());
  std::vector<std::string> items;
  if (const auto* array = node.as_array()) {
    for (const toml::node& item : *array) items.push_back(value_text(item));
  } else if (const auto* table = node.as_table()) {
    for (const auto& [key, item] : *table) {
      items.push_back(one_line(std::string(key.str())) + " = " + value_text(item));
    }
  }
  return fmt::format("[{}]", fmt::join(items, ", "));
}

void flatten(const toml::node& node, const std::string& key, Identity& identity) {
  if (leaves_solution_alone(key)) return;
  const auto* table = node.as_table();
  if (table == nullptr) {
    identity[one_line(key)] = value_text(node);
    return;
  }
  for (const auto& [name, child] : *table) {
    flatten(child, (key.empty() ? "" : key + ".") + std::string(name.str()), identity);
  }
}

std::string file_text(const std::string& file, const Communicator& world) {
  return fmt::format("a file with CRC-32 {:08x}", checksum(file, 0, world));
}

std::string data_file(const GridSpec& grid) {
  if (const auto* curve = std::get_if<CurveSpec>(&grid.shape)) return curve->file;
  if (const auto* plot3d = std::get_if<Plot3dSpec>(&grid.shape)) return plot3d->file;
  return "";
}

/// Where the mapping takes a few points that lie on no line of symmetry.
std::string mapping_text(const UserMapping& mapping) {
  std::string text;
  for (int n = 1; n <= 16; ++n) {
    UserMapping::Point r{};
    for (int axis = 0; axis < mapping.dimension; ++axis) {
      r[axis] = std::fmod(n * std::sqrt(std::array{2.0, 3.0, 7.0}[axis]), 1);
    }
    const UserMapping::Point x = mapping.position(r);
    text += fmt::format("({:.10g}) ", fmt::join(x.begin(), x.begin() + mapping.dimension, ", "));
  }
  return text;
}

void add_grids(const toml::array& tables, const CaseSpec& spec, const Communicator& world,
               Identity& identity) {
  std::vector<std::string> names;
  for (std::size_t n = 0; n < spec.domain.grids.size(); ++n) {
    const GridSpec& grid = spec.domain.grids[n];
    names.push_back(one_line(grid.name));
    const std::string key = "grid." + names.back();
    flatten(tables.at(n), key, identity);
    identity.erase(key + ".name");
    if (const auto* mapped = std::get_if<MappedSpec>(&grid.shape)) {
      identity[key + ".mapping"] = mapping_text(*mapped->mapping);
    }
    if (const std::string file = data_file(grid); !file.empty()) {
      identity[key + ".file"] = file_text(file, world);
    }
  }
  identity["grid"] = fmt::format("[{}]", fmt::join(names, ", "));
}

void add_bodies(const toml::array& tables, const BodySpecs& bodies, const Communicator& world,
                Identity& identity) {
  for (std::size_t n = 0; n < bodies.list.size(); ++n) {
    const std::string key = "body." + one_line(bodies.list[n].name);
    flatten(tables.at(n), key, identity);
    if (const auto* file = std::get_if<BodyFile>(&bodies.list[n].shape))
      identity[key + ".file"] = file_text(file->path, world);
  }
}

void add_signal_files(const CaseSpec& spec, const Communicator& world, Identity& identity) {
  const auto add = [&](const std::string& key, const Signal& signal) {
    if (!signal.file.empty()) identity[key + ".file"] = file_text(signal.file, world);
  };
  if (spec.incident) add("incident", spec.incident->signal);
  for (std::size_t n = 0; spec.excitation && n < spec.excitation->sources.size(); ++n) {
    add(fmt::format("source.{}", n + 1), spec.excitation->sources[n].signal);
  }
}

/// Keys with defaults count by their values, so that writing a default out changes nothing.
void add_defaults(const CaseSpec& spec, Identity& identity) {
  const auto set = [&](const char* key, const auto& value) {
    identity[key] = fmt::format("{}", value);
  };
  const auto choose = [&](const char* key, auto choice, std::vector<const char*> words) {
    set(key, words.at(static_cast<std::size_t>(choice)));
  };
  const UpwindSpec& upwind = spec.scheme.upwind;
  if (spec.domain.spacing) set("domain.spacing", *spec.domain.spacing);
  if (!spec.medium.varying_speed) set("domain.wave_speed", spec.medium.speed);
  set("scheme.order", spec.scheme.order);
  choose("scheme.stepping", spec.scheme.stepping, {"spie", "explicit", "implicit"});
  if (spec.scheme.curved_operator == OperatorType::automatic) identity.erase("scheme.operator");
  identity.erase("scheme.precision");
  if (spec.scheme.precision == Precision::single_words) set("scheme.precision", "single");
  set("scheme.alpha2", spec.scheme.alpha2);
  set("scheme.alpha4", spec.scheme.alpha4);
  choose("scheme.upwind.type", upwind.type, {"corrector", "monolithic", "none"});
  set("scheme.upwind.corrections", upwind.corrections);
  set("scheme.upwind.safety", upwind.safety);
  choose("scheme.upwind.coefficient", upwind.coefficient, {"local", "grid"});
  set("scheme.upwind.reach", upwind.reach ? std::to_string(*upwind.reach) : "all");
  set("time.cfl", spec.time.cfl);
  set("time.dt", spec.time.dt.value_or(0));
  set("solver.tolerance", spec.solver.tolerance);
  if (spec.solver.method == SolverMethod::automatic) set("solver.method", "auto");
  if (spec.solver.preconditioner == PreconditionerType::automatic)
    set("solver.preconditioner", "auto");
}

void add_used_parameters(const CaseSpec& spec, Identity& identity) {
  std::set<std::string> words;
  for (auto [key, value] : identity) {
    if (value.find('"') == std::string::npos) continue;
    const auto separates = [](unsigned char c) { return std::isalnum(c) == 0 && c != '_'; };
    std::replace_if(value.begin(), value.end(), separates, ' ');
    std::istringstream stream(value);
    for (std::string word; stream >> word;) words.insert(word);
  }
  for (const auto& [name, value] : spec.parameters) {
    if (words.count(name) > 0) identity["parameters." + name] = fmt::format("{}", value);
  }
}

std::string shown(const Identity& identity, const std::string& key) {
  constexpr std::size_t longest = 60;
  const auto found = identity.find(key);
  if (found == identity.end()) return "unset";
  return found->second.size() > longest ? found->second.substr(0, longest) + "..." : found->second;
}

}  // namespace

Identity case_identity(const CaseSpec& spec, const Communicator& world, bool with_drives) {
  Identity identity;
  toml::table root = toml::parse(spec.resolved);
  add_grids(*root["grid"].as_array(), spec, world, identity);
  if (spec.bodies) add_bodies(*root["body"].as_array(), *spec.bodies, world, identity);
  root.erase("grid");
  root.erase("body");
  for (const char* key : {"source", "receiver", "incident"}) {
    if (!with_drives) root.erase(key);
  }
  flatten(root, "", identity);
  for (const auto& [key, function] : {std::pair{"domain.wave_speed", spec.medium.varying_speed},
                                      {"domain.density", spec.medium.varying_density},
                                      {"domain.attenuation", spec.medium.attenuation}}) {
    const SampledMap* map = as_map(function);
    if (map == nullptr || map->file().empty()) continue;
    identity.erase(key + std::string(".file"));
    identity[key] = file_text(map->file(), world);
  }
  // The sums of these are part of the state.
  if (with_drives && spec.output.peak) identity["output.peak"] = "true";
  if (with_drives && !spec.output.frequencies.empty()) {
    identity["output.frequencies"] = fmt::format("{}", fmt::join(spec.output.frequencies, ", "));
    if (spec.output.fields) identity["output.fields"] = "true";
    if (spec.output.far_field == 0) identity["output.far_field"] = "0";
  }
  if (with_drives) add_signal_files(spec, world, identity);
  add_used_parameters(spec, identity);
  add_defaults(spec, identity);
  return identity;
}

Identity grid_identity(const Discretisation& discrete) {
  Identity identity;
  for (std::size_t n = 0; n < discrete.overset.grids.size(); ++n) {
    const ComponentGrid& grid = discrete.overset.grids[n];
    const std::string key = "grid." + one_line(grid.name);
    identity[key + ".stepping"] = discrete.plan.implicit[n] ? "implicit" : "explicit";
    identity[key + ".nodes"] =
        fmt::format("{} of ({}) to ({})", discrete.overset.masks[n].discretisation.size(),
                    fmt::join(grid.nodes.lo, ", "), fmt::join(grid.nodes.hi, ", "));
    if (const std::size_t extras = discrete.overset.masks[n].extras.size(); extras > 0)
      identity[key + ".extras"] = std::to_string(extras);
  }
  return identity;
}

std::vector<std::string> differences(const Identity& before, const Identity& now) {
  Identity all = before;
  all.insert(now.begin(), now.end());
  std::vector<std::string> lines;
  for (const auto& [key, value] : all) {
    if (before.count(key) > 0 && now.count(key) > 0 && now.at(key) == value) continue;
    lines.push_back(
        fmt::format("{} was {} and is now {}", key, shown(before, key), shown(now, key)));
  }
  return lines;
}

std::string to_text(const Identity& identity) {
  std::string text;
  for (const auto& [key, value] : identity) text += key + '\t' + value + '\n';
  return text;
}

Identity identity_from_text(const std::string& text) {
  Identity identity;
  std::istringstream stream(text);
  for (std::string key; std::getline(stream, key, '\t');) std::getline(stream, identity[key]);
  return identity;
}

}  // namespace overwave
