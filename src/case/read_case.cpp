#include "case/read_case.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "case/document.hpp"
#include "case/read_drive.hpp"
#include "core/files/encoding.hpp"
#include "core/files/text_file.hpp"
#include "core/limits.hpp"
#include "overwave/error.hpp"

namespace overwave {
namespace {

void check_tables(const Entry& root) {
  root.allow({"title", "parameters", "domain", "grid", "boundary", "scheme", "time", "solver",
              "exact", "initial", "output", "forcing", "source", "receiver", "incident",
              "helmholtz"});
}

void read_domain(const Entry& table, CaseSpec& spec) {
  table.allow({"spacing", "wave_speed"});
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
  read_speed(root["domain"]["wave_speed"], spec);
  read_exact(root["exact"], spec);
  read_initial(root["initial"], spec);
  read_walls(root["boundary"], root["grid"], spec);
  read_helmholtz(root["helmholtz"], root["time"], spec);
  read_excitation(root["forcing"], root["source"], spec);
  read_incident(root["incident"], spec);
  read_receivers(root["receiver"], spec);
  read_time(root["time"], spec);
  spec.resolved = to_toml(document);
  return spec;
}

}  // namespace overwave
