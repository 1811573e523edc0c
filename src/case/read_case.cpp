#include "case/read_case.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "case/tables.hpp"
#include "core/files/text_file.hpp"
#include "core/limits.hpp"
#include "overwave/error.hpp"

namespace overwave {
namespace {

void check_parameter_name(const Entry& parameter) {
  const std::string& name = parameter.key();
  if (!is_identifier(name) || name.size() > limits::name_length) {
    parameter.fail(
        "cannot be used in expressions",
        fmt::format("Name it with up to {} letters, digits and _, starting with a letter.",
                    limits::name_length));
  }
  if (contains({"x", "y", "z", "t", "pi"}, name)) {
    parameter.fail("hides a name that expressions already have", "Rename the parameter.");
  }
}

/// Evaluates what `parameter` refers to, then itself. `waiting` are those that led here.
void evaluate(const Entry& table, const Entry& parameter, Names& waiting, Parameters& values) {
  const std::string& name = parameter.key();
  if (const auto first = std::find(waiting.begin(), waiting.end(), name); first != waiting.end()) {
    parameter.fail(
        fmt::format("depends on itself: {} -> {}", fmt::join(first, waiting.end(), " -> "), name),
        "Give one of these a value that does not need the others.");
  }
  if (parameter.is(Node::Kind::text)) {
    waiting.push_back(name);
    for (const std::string& used : scan_expression(parameter.text(), parameter.origin()).values) {
      if (values.count(used) != 0 || used == "pi") continue;
      if (table[used]) {
        evaluate(table, table[used], waiting, values);
      } else {
        // This one is about to be refused. Let the message suggest any parameter, read yet or not.
        for (const Entry& other : table.members()) values.emplace(other.key(), 0);
        break;
      }
    }
    waiting.pop_back();
  }
  const double value = parameter.number();
  values[name] = value;
}

void check_tables(const Entry& root) {
  root.allow({"title", "parameters", "domain", "grid", "body", "boundary", "scheme", "time",
              "solver", "exact", "initial", "output", "forcing", "source", "receiver", "incident",
              "helmholtz"});
}

void read_domain(const Entry& table, CaseSpec& spec) {
  table.allow({"spacing", "wave_speed", "density", "attenuation", "attenuation_frequency",
               "attenuation_power"});
  if (const Entry spacing = table["spacing"]) spec.domain.spacing = spacing.positive();
}

/// A wrong guess does no harm if only comments need it.
void warn_of_code_page(const std::string& bytes, CaseSpec& spec) {
  const auto is_ascii = [](unsigned char c) { return c < 0x80; };
  if (std::all_of(spec.resolved.begin(), spec.resolved.end(), is_ascii)) return;
  const std::string guessed = to_utf8(bytes, spec.file).guessed;
  if (guessed.empty()) return;
  spec.warnings.push_back(fmt::format(
      "{}: this is not UTF-8, and its code page is guessed to be {}. If its text looks wrong, save "
      "it as UTF-8, or start it with a line such as \"# coding: cp1250\"",
      spec.file, guessed));
}

}  // namespace

void read_parameters(const Entry& table, Parameters& parameters) {
  const std::vector<Entry> members = table.members();
  if (members.size() > limits::parameters) {
    table.fail(
        fmt::format("has {} entries, and the limit is {}", members.size(), limits::parameters),
        "Write some of the values where they are used.");
  }
  for (const Entry& member : members) check_parameter_name(member);
  Names waiting;
  for (const Entry& member : members) {
    if (parameters.count(member.key()) == 0) evaluate(table, member, waiting, parameters);
  }
}

CaseSpec read_case(const std::string& file, const std::vector<std::string>& overrides,
                   const UserMappings& mappings) {
  return parse_case(read_file_bytes(file, "", limits::case_bytes), file, overrides, mappings);
}

CaseSpec parse_case(const std::string& text, const std::string& file,
                    const std::vector<std::string>& overrides, const UserMappings& mappings) {
  if (text.size() > limits::case_bytes) {
    throw InputError(file, fmt::format("the case is larger than {} MiB", limits::case_bytes >> 20),
                     "Put long outlines in files of their own.");
  }
  CaseSpec spec =
      read_document(parse_document(decode_text(text, file), file), file, overrides, mappings);
  warn_of_code_page(text, spec);
  return spec;
}

CaseSpec read_document(Node document, const std::string& file,
                       const std::vector<std::string>& overrides, const UserMappings& mappings) {
  for (const std::string& assignment : overrides) apply_override(document, assignment);

  CaseSpec spec;
  spec.file = file;
  spec.name = std::filesystem::path(file).stem().string();
  const Entry root(document, spec.parameters);
  check_tables(root);
  if (const Entry title = root["title"]) spec.title = title.text();
  read_parameters(root["parameters"], spec.parameters);
  read_domain(root["domain"], spec);
  read_scheme(root["scheme"], spec);
  read_solver(root["solver"], spec);
  read_output(root["output"], spec);
  read_grids(root["grid"], mappings, spec);
  read_medium(root["domain"], spec);
  read_exact(root["exact"], spec);
  read_initial(root["initial"], spec);
  read_walls(root["boundary"], root["grid"], spec);
  read_bodies(root["body"], root["boundary"], spec);
  read_helmholtz(root["helmholtz"], root["time"], spec);
  read_excitation(root["forcing"], root["source"], spec);
  read_incident(root["incident"], spec);
  read_receivers(root["receiver"], spec);
  read_time(root["time"], spec);
  spec.resolved = to_toml(document);
  return spec;
}

}  // namespace overwave
