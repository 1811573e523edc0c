#include <algorithm>
#include <map>
#include <sstream>
#include <utility>
#include <variant>

#include "case/read_case.hpp"
#include "core/files/text_file.hpp"
#include "library/spec_of.hpp"
#include "overwave/case_builder.hpp"

namespace overwave {
namespace {

Node node_of(CaseValue value) {
  Node node;
  if (const auto* flag = std::get_if<bool>(&value.content)) {
    node.kind = Node::Kind::flag;
    node.integer = *flag ? 1 : 0;
  } else if (const auto* whole = std::get_if<std::int64_t>(&value.content)) {
    node.kind = Node::Kind::integer;
    node.integer = *whole;
  } else if (const auto* real = std::get_if<double>(&value.content)) {
    node.kind = Node::Kind::real;
    node.real = *real;
  } else if (auto* text = std::get_if<std::string>(&value.content)) {
    node.kind = Node::Kind::text;
    node.text = std::move(*text);
  } else {
    node.kind = Node::Kind::list;
    for (CaseValue& item : std::get<std::vector<CaseValue>>(value.content)) {
      node.children.push_back(node_of(std::move(item)));
    }
  }
  return node;
}

/// Text may come in any encoding that a file may.
void decode_texts(Node& node) {
  for (std::string* text : {&node.key, &node.text}) {
    const auto is_ascii = [](unsigned char c) { return c < 0x80; };
    if (!std::all_of(text->begin(), text->end(), is_ascii)) *text = decode_text(*text, node.where);
  }
  for (Node& child : node.children) decode_texts(child);
}

using NamedArrays = std::map<std::string, std::shared_ptr<const NumberArray>>;

void place_arrays(Node& node, const NamedArrays& arrays) {
  if (const auto found = arrays.find(node.text);
      node.kind == Node::Kind::text && found != arrays.end()) {
    node.kind = Node::Kind::array;
    node.array = found->second;
  }
  for (Node& child : node.children) place_arrays(child, arrays);
}

Node with_arrays(Node tree, const std::vector<std::string>& overrides,
                 std::vector<CaseArray> arrays) {
  NamedArrays named;
  for (CaseArray& array : arrays)
    named[array.name] =
        std::make_shared<NumberArray>(NumberArray{std::move(array.shape), std::move(array.values)});
  for (const std::string& assignment : overrides) apply_override(tree, assignment);
  place_arrays(tree, named);
  return tree;
}

/// Whatever else has this key gives way, unless it is of this kind.
Node& child_of_kind(Node& table, const std::string& key, Node::Kind kind) {
  Node* found = table.find(key);
  Node& child = found != nullptr ? *found : table.children.emplace_back();
  if (child.kind != kind) child = Node();
  child.kind = kind;
  child.key = key;
  return child;
}

}  // namespace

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

Case Case::with(const std::vector<std::string>& overrides, std::vector<CaseArray> arrays) const {
  if (arrays.empty()) return with(overrides);
  const std::string& file = data_->spec.file;
  const auto* tree = std::get_if<Node>(&data_->source);
  std::vector<std::string> all = tree != nullptr ? data_->overrides : std::vector<std::string>();
  all.insert(all.end(), overrides.begin(), overrides.end());
  return from_tree(
      with_arrays(tree != nullptr ? *tree : parse_document(toml(), file), all, std::move(arrays)),
      file, {}, data_->mappings);
}

Case Case::from_text_and_arrays(const std::string& text, const std::string& file,
                                const std::vector<std::string>& overrides,
                                std::vector<CaseArray> arrays) {
  return from_tree(
      with_arrays(parse_document(decode_text(text, file), file), overrides, std::move(arrays)),
      file, {}, {});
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

CaseTable& CaseTable::set(std::string key, CaseValue value) {
  settings_.emplace_back(std::move(key), std::make_shared<Node>(node_of(std::move(value))));
  return *this;
}

CaseTable& CaseTable::set_array(std::string key, std::vector<std::size_t> shape,
                                std::vector<double> values) {
  auto node = std::make_shared<Node>();
  node->kind = Node::Kind::array;
  node->array = std::make_shared<NumberArray>(NumberArray{std::move(shape), std::move(values)});
  settings_.emplace_back(std::move(key), std::move(node));
  return *this;
}

Node CaseTable::tree() const {
  Node table;
  for (const auto& [key, value] : settings_) {
    Node* place = &table;
    std::istringstream parts(key + '.');
    for (std::string part; std::getline(parts, part, '.');) {
      place = &child_of_kind(*place, part, Node::Kind::table);
    }
    Node node = *value;
    node.key = place->key;
    *place = std::move(node);
  }
  return table;
}

CaseTable& CaseBuilder::add(std::string list) {
  return tables_.emplace_back(std::move(list), CaseTable()).second;
}

CaseTable& CaseBuilder::add_grid(const std::string& name, const std::string& type) {
  return add("grid").set("name", name).set("type", type);
}

CaseTable& CaseBuilder::add_grid(const std::string& name, UserMapping mapping) {
  mappings_[name] = std::move(mapping);
  return add_grid(name, "mapped");
}

Node CaseBuilder::document() const {
  Node root = tree();
  for (const auto& [list, table] : tables_) {
    child_of_kind(root, list, Node::Kind::list).children.push_back(table.tree());
  }
  return root;
}

std::string CaseBuilder::toml() const { return to_toml(document()); }

Case CaseBuilder::build() const {
  Node root = document();
  number_lines(root, name_ + ".toml");
  decode_texts(root);
  return Case::from_tree(std::move(root), name_ + ".toml", {}, mappings_);
}

}  // namespace overwave
