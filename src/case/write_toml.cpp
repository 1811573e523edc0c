// toml++ would sort the keys and print 0.7 as 0.69999999999999996; people read this text.
#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "case/document.hpp"
#include "case/names.hpp"

namespace overwave {
namespace {

std::string toml_string(const std::string& text) {
  std::string result = "\"";
  for (const char c : text) {
    if (std::iscntrl(static_cast<unsigned char>(c)) != 0) {
      result += fmt::format("\\u{:04X}", static_cast<int>(c));
    } else {
      if (c == '"' || c == '\\') result += '\\';
      result += c;
    }
  }
  return result + '"';
}

std::string toml_key(const std::string& key) {
  const auto is_bare = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_' || c == '-'; };
  return !key.empty() && std::all_of(key.begin(), key.end(), is_bare) ? key : toml_string(key);
}

std::string toml_value(const Node& node);

std::string toml_pair(const Node& node) { return toml_key(node.key) + " = " + toml_value(node); }

std::string toml_value(const Node& node) {
  Names items;
  switch (node.kind) {
    case Node::Kind::text:
      return toml_string(node.text);
    case Node::Kind::integer:
      return std::to_string(node.integer);
    case Node::Kind::flag:
      return node.integer != 0 ? "true" : "false";
    case Node::Kind::real: {
      const std::string digits = fmt::format("{}", node.real);
      return digits.find_first_of(".en") == std::string::npos ? digits + ".0" : digits;
    }
    case Node::Kind::list:
      for (const Node& child : node.children) items.push_back(toml_value(child));
      return fmt::format("[{}]", fmt::join(items, ", "));
    case Node::Kind::table:
      for (const Node& child : node.children) items.push_back(toml_pair(child));
  }
  return fmt::format("{{ {} }}", fmt::join(items, ", "));
}

bool is_table(const Node& node) { return node.kind == Node::Kind::table; }

bool is_table_list(const Node& node) {
  return node.kind == Node::Kind::list && !node.children.empty() &&
         std::all_of(node.children.begin(), node.children.end(), is_table);
}

std::string section(const std::string& header, const Node& table) {
  std::string text = "\n" + header + "\n";
  for (const Node& child : table.children) text += toml_pair(child) + "\n";
  return text;
}

}  // namespace

std::string to_toml(const Node& root) {
  std::string pairs;
  std::string sections;
  for (const Node& child : root.children) {
    const std::string header = "[" + toml_key(child.key) + "]";
    if (is_table(child)) {
      sections += section(header, child);
    } else if (is_table_list(child)) {
      for (const Node& item : child.children) sections += section("[" + header + "]", item);
    } else {
      pairs += toml_pair(child) + "\n";
    }
  }
  return pairs + sections;
}

}  // namespace overwave
