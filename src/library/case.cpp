#include "overwave/case.hpp"

#include <utility>
#include <variant>

#include "case/read_case.hpp"
#include "library/spec_of.hpp"

namespace overwave {

struct Case::Data {
  std::variant<std::monostate, std::string, Node> source;  ///< its file, text, or a builder's tree
  std::vector<std::string> overrides;
  UserMappings mappings;
  CaseSpec spec;
};

Case::Case(Data data) : data_(std::make_shared<const Data>(std::move(data))) {}

Case Case::from_file(const std::string& file, const std::vector<std::string>& overrides,
                     const UserMappings& mappings) {
  return Case({{}, overrides, mappings, read_case(file, overrides, mappings)});
}

Case Case::from_text(const std::string& text, const std::string& file,
                     const std::vector<std::string>& overrides, const UserMappings& mappings) {
  return Case({text, overrides, mappings, parse_case(text, file, overrides, mappings)});
}

Case Case::from_tree(Node tree, const std::string& file, const std::vector<std::string>& overrides,
                     const UserMappings& mappings) {
  CaseSpec spec = read_document(tree, file, overrides, mappings);
  return Case({std::move(tree), overrides, mappings, std::move(spec)});
}

Case Case::with(const std::vector<std::string>& overrides) const {
  std::vector<std::string> all = data_->overrides;
  all.insert(all.end(), overrides.begin(), overrides.end());
  const std::string& file = data_->spec.file;
  if (const auto* tree = std::get_if<Node>(&data_->source))
    return from_tree(*tree, file, all, data_->mappings);
  const auto* text = std::get_if<std::string>(&data_->source);
  return text != nullptr ? from_text(*text, file, all, data_->mappings)
                         : from_file(file, all, data_->mappings);
}

const std::string& Case::name() const { return data_->spec.name; }
const std::string& Case::title() const { return data_->spec.title; }
const std::string& Case::toml() const { return data_->spec.resolved; }

std::optional<double> Case::parameter(const std::string& parameter_name) const {
  const auto found = data_->spec.parameters.find(parameter_name);
  if (found == data_->spec.parameters.end()) return {};
  return found->second;
}

const CaseSpec& spec_of(const Case& wave_case) { return wave_case.data_->spec; }

}  // namespace overwave
