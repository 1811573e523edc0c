#include "overwave/case_builder.hpp"

#include <sstream>

#include "case/document.hpp"

namespace overwave {
namespace {

Node node_of(const CaseValue& value) {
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
  } else if (const auto* text = std::get_if<std::string>(&value.content)) {
    node.kind = Node::Kind::text;
    node.text = *text;
  } else {
    node.kind = Node::Kind::list;
    for (const CaseValue& item : std::get<std::vector<CaseValue>>(value.content)) {
      node.children.push_back(node_of(item));
    }
  }
  return node;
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

Node table_of(const std::vector<std::pair<std::string, CaseValue>>& settings) {
  Node table;
  for (const auto& [key, value] : settings) {
    Node* place = &table;
    std::istringstream parts(key + '.');
    for (std::string part; std::getline(parts, part, '.');) {
      place = &child_of_kind(*place, part, Node::Kind::table);
    }
    Node node = node_of(value);
    node.key = place->key;
    *place = std::move(node);
  }
  return table;
}

}  // namespace

CaseTable& CaseTable::set(std::string key, CaseValue value) {
  settings_.emplace_back(std::move(key), std::move(value));
  return *this;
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

std::string CaseBuilder::toml() const {
  Node root = table_of(settings_);
  for (const auto& [list, table] : tables_) {
    child_of_kind(root, list, Node::Kind::list).children.push_back(table_of(table.settings_));
  }
  return to_toml(root);
}

Case CaseBuilder::build() const { return Case::from_text(toml(), name_ + ".toml", {}, mappings_); }

}  // namespace overwave
