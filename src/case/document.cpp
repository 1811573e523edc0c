#include "case/document.hpp"

#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>
#include <functional>
#include <sstream>
#include <string_view>
#include <utility>

#include "core/limits.hpp"
#include "core/names.hpp"
#include "overwave/error.hpp"

namespace overwave {
namespace {

using Locator = std::function<std::string(std::size_t line)>;

/// The position of the last character of the comment or string that opens at `at`.
std::size_t end_of_literal(std::string_view text, std::size_t at) {
  const char opener = text[at];
  if (opener == '#') return std::min(text.find('\n', at), text.size()) - 1;
  const std::string triple(3, opener);
  const std::string closer = text.substr(at, 3) == triple ? triple : std::string(1, opener);
  for (at += closer.size(); at < text.size(); ++at) {
    if (text.substr(at, closer.size()) == closer) {
      return std::min(text.find_first_not_of(opener, at), text.size()) - 1;
    }
    if (opener == '"' && text[at] == '\\') ++at;
  }
  return text.size();
}

/// toml++ recurses once for each part of a dotted key, without limit, and has undefined behaviour
/// on some characters beyond ASCII outside strings. Neither may reach it.
void check_outside_strings(std::string_view text, const Locator& locate) {
  int dots = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    const auto where = [&] {
      return locate(1 + std::count(text.begin(), text.begin() + at, '\n'));
    };
    if (c == '#' || c == '"' || c == '\'') at = end_of_literal(text, at);
    if (c == '\n' || c == ',' || c == '=') dots = 0;
    if (c == '.' && ++dots >= limits::key_depth) {
      throw InputError(where(), fmt::format("a key has more than {} parts", limits::key_depth),
                       "Check that this is a case file.");
    }
    if (static_cast<unsigned char>(c) >= 0x80) {
      const std::string rest(text.substr(at, text.find('\n', at) - at));
      throw InputError(where(), "a character beyond ASCII is outside quotes, at " + in_quotes(rest),
                       "Write keys in plain letters, and text in straight quotes (\").");
    }
  }
}

Node to_node(const toml::node& source, const Locator& locate, bool overridden) {
  Node node;
  node.where = locate(source.source().begin.line);
  node.overridden = overridden;
  if (const auto* table = source.as_table()) {
    std::vector<std::pair<std::string, const toml::node*>> items;
    for (const auto& [key, value] : *table) items.emplace_back(key.str(), &value);
    std::stable_sort(items.begin(), items.end(), [](const auto& a, const auto& b) {
      return a.second->source().begin < b.second->source().begin;
    });
    for (const auto& [key, value] : items) {
      node.children.push_back(to_node(*value, locate, overridden));
      node.children.back().key = key;
    }
  } else if (const auto* array = source.as_array()) {
    node.kind = Node::Kind::list;
    for (const auto& item : *array) node.children.push_back(to_node(item, locate, overridden));
  } else if (const auto* text = source.as_string()) {
    node.kind = Node::Kind::text;
    node.text = text->get();
  } else if (const auto* integer = source.as_integer()) {
    node.kind = Node::Kind::integer;
    node.integer = integer->get();
  } else if (const auto* real = source.as_floating_point()) {
    node.kind = Node::Kind::real;
    node.real = real->get();
  } else if (const auto* flag = source.as_boolean()) {
    node.kind = Node::Kind::flag;
    node.integer = flag->get() ? 1 : 0;
  } else {
    throw InputError(node.where, "no key takes a date or a time of day", "Put text in quotes.");
  }
  return node;
}

std::string line_of(const std::string& text, std::size_t number) {
  std::istringstream lines(text);
  std::string line;
  for (std::size_t i = 0; i < number; ++i) std::getline(lines, line);
  return line;
}

Node parse(const std::string& text, const Locator& locate, bool overridden) {
  check_outside_strings(text, locate);
  try {
    return to_node(toml::parse(text), locate, overridden);
  } catch (const toml::parse_error& error) {
    const std::size_t line = error.source().begin.line;
    const std::string shown = overridden ? "" : " in " + in_quotes(line_of(text, line));
    throw InputError(locate(line), fmt::format("bad TOML{}: {}", shown, error.description()),
                     "Words and expressions go in quotes (\"box\", \"0.1 / j\"), numbers are "
                     "written like 0.5, and a key or table is given once.");
  }
}

}  // namespace

const Node* Node::find(const std::string& name) const {
  const auto found = std::find_if(children.begin(), children.end(),
                                  [&](const Node& child) { return child.key == name; });
  return found == children.end() ? nullptr : &*found;
}

Node* Node::find(const std::string& name) {
  return const_cast<Node*>(std::as_const(*this).find(name));
}

Node parse_document(const std::string& text, const std::string& file) {
  Node root = parse(
      text, [&](std::size_t line) { return fmt::format("{}:{}", file, line); }, false);
  root.where = file;
  return root;
}

Node parse_override_value(const std::string& text, const std::string& where) {
  try {
    Node holder = parse(
        "value = " + text, [&](std::size_t) { return where; }, true);
    if (holder.children.size() == 1) return std::move(holder.children.front());
  } catch (const InputError&) {
    const bool meant_as_toml = text.find_first_of("[{\"'") == 0;
    if (meant_as_toml) throw;
  }
  Node word;
  word.kind = Node::Kind::text;
  word.where = where;
  word.overridden = true;
  word.text = text;
  return word;
}

}  // namespace overwave
