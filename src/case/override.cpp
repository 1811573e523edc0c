#include <fmt/format.h>

#include <algorithm>
#include <boost/algorithm/string/trim.hpp>
#include <utility>

#include "case/document.hpp"
#include "core/files/text_file.hpp"
#include "core/limits.hpp"
#include "core/names.hpp"
#include "overwave/error.hpp"

namespace overwave {
namespace {

/// Splits at the dots that are not in quotes.
Names split_key(const std::string& key, const std::string& where) {
  Names parts(1);
  bool quoted = false;
  for (const char c : key) {
    if (c == '"') {
      quoted = !quoted;
    } else if (c == '.' && !quoted) {
      parts.emplace_back();
    } else {
      parts.back() += c;
    }
  }
  if (quoted || contains(parts, "") || parts.size() > limits::key_depth) {
    throw InputError(where, in_quotes(key) + " is not a key",
                     "Keys look like j, scheme.order or grid.hole.stepping.");
  }
  return parts;
}

bool is_list_of_tables(const std::string& name) {
  return contains({"grid", "body", "source", "receiver"}, name);
}

/// A bare name is a parameter, unless it is one of the file's own top-level keys.
Names qualify(const Node& root, const std::string& name, const Node& value) {
  Names known;
  if (const Node* parameters = root.find("parameters")) {
    for (const Node& parameter : parameters->children) known.push_back(parameter.key);
  }
  if (contains(known, name)) return {"parameters", name};
  if (name == "title" || is_list_of_tables(name) || value.kind == Node::Kind::table) return {name};
  throw InputError(value.where, "the case has no parameter " + in_quotes(name),
                   suggest(name, known) + " Other keys go with their table, as in scheme.order.");
}

/// A table without a name goes by its place in the list, from 1.
Node& table_named(Node& list, const std::string& name, const std::string& where) {
  Names known;
  for (Node& table : list.children) {
    const Node* given = table.find("name");
    known.push_back(given != nullptr ? given->text : std::to_string(known.size() + 1));
    if (known.back() == name && table.kind == Node::Kind::table) return table;
  }
  throw InputError(where, fmt::format("the case has no {} named {}", list.key, in_quotes(name)),
                   suggest(name, known));
}

/// The table under `key`, made if it is missing. A word that is short for a table is spelled out,
/// so that setting one side of `boundary = "exact"` leaves the others as they were.
Node& table_under(Node& parent, const std::string& key, const std::string& where) {
  Node table;
  table.key = key;
  table.where = where;
  Node* found = parent.find(key);
  if (found == nullptr) return parent.children.emplace_back(std::move(table));
  if (found->kind == Node::Kind::text && (key == "boundary" || key == "upwind")) {
    table.children.push_back(*found);
    table.children.back().key = key == "boundary" ? "others" : "type";
    *found = std::move(table);
  }
  if (found->kind != Node::Kind::table) {
    throw InputError(where, in_quotes(key) + " is not a table, so it has no keys",
                     "Set it whole, as in radius=[0.1,0.3].");
  }
  return *found;
}

}  // namespace

void apply_override(Node& root, const std::string& assignment) {
  const std::string text = decode_text(assignment, "--set");
  const std::string shown = in_quotes(text);
  const std::string where = "--set " + shown.substr(1, shown.size() - 2);
  const std::size_t equals = std::min(text.find('='), text.size());
  const std::string value_text = boost::trim_copy(text.substr(std::min(equals + 1, text.size())));
  if (value_text.empty()) {
    throw InputError(where, "there is no value", "Write KEY=VALUE, as in --set scheme.order=2.");
  }
  Node value = parse_override_value(value_text, where);
  Names path = split_key(boost::trim_copy(text.substr(0, equals)), where);
  if (path.size() == 1) path = qualify(root, path.front(), value);

  Node* table = &root;
  std::size_t part = 0;
  if (Node* list = root.find(path.front()); list != nullptr && list->kind == Node::Kind::list &&
                                            is_list_of_tables(list->key) && path.size() > 1) {
    if (path.size() == 2) {
      throw InputError(
          where, fmt::format("a {0}'s key needs the {0}'s name", list->key),
          fmt::format("Write {}.NAME.KEY=VALUE. One without a name has its number, from 1.",
                      list->key));
    }
    table = &table_named(*list, path[1], where);
    part = 2;
  }
  for (; part + 1 < path.size(); ++part) table = &table_under(*table, path[part], where);
  value.key = path.back();
  Node* old = table->find(value.key);
  (old != nullptr ? *old : table->children.emplace_back()) = std::move(value);
}

}  // namespace overwave
