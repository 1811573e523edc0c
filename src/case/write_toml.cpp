// toml++ would sort the keys and print 0.7 as 0.69999999999999996; people read this text.
#include <fmt/format.h>
#include <boost/crc.hpp>

#include <algorithm>
#include <cctype>

#include "case/document.hpp"
#include "core/names.hpp"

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
    case Node::Kind::array: {
      boost::crc_32_type crc;
      crc.process_bytes(node.array->values.data(), sizeof(double) * node.array->values.size());
      return fmt::format(R"("an array of {} numbers with CRC-32 {:08x}")",
                         fmt::join(node.array->shape, " x "), crc.checksum());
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

/// Calls write(text, node) for each line, with the value or the table that it states.
template <class Tree, class Write>
void for_each_line(Tree& root, const Write& write) {
  const auto section = [&](const std::string& header, Tree& table) {
    write("", table);
    write(header, table);
    for (Tree& child : table.children) write(toml_pair(child), child);
  };
  for (Tree& child : root.children) {
    if (!is_table(child) && !is_table_list(child)) write(toml_pair(child), child);
  }
  for (Tree& child : root.children) {
    const std::string header = "[" + toml_key(child.key) + "]";
    if (is_table(child)) section(header, child);
    if (!is_table_list(child)) continue;
    for (Tree& item : child.children) section("[" + header + "]", item);
  }
}

void set_place(Node& node, const std::string& where) {
  node.where = where;
  for (Node& child : node.children) set_place(child, where);
}

}  // namespace

std::string to_toml(const Node& root) {
  std::string text;
  for_each_line(root, [&](const std::string& line, const Node&) { text += line + "\n"; });
  return text;
}

void number_lines(Node& root, const std::string& file) {
  int line = 0;
  for_each_line(root, [&](const std::string&, Node& node) {
    set_place(node, fmt::format("{}:{}", file, ++line));
  });
  root.where = file;
  for (Node& child : root.children) {
    if (is_table_list(child)) child.where = child.children.front().where;
  }
}

}  // namespace overwave
