// Entry as a place in the document: tables, lists and words. Numbers are in entry_numbers.cpp.
#include "case/entry.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/algorithm/string/trim.hpp>
#include <filesystem>

#include "overwave/error.hpp"

namespace overwave {
namespace {

std::string describe(const Node& node) {
  switch (node.kind) {
    case Node::Kind::table:
      return "a table";
    case Node::Kind::list:
      return "a list";
    case Node::Kind::text:
      return in_quotes(node.text);
    case Node::Kind::flag:
      return node.integer != 0 ? "true" : "false";
    case Node::Kind::array:
      return "an array";
    default:
      return "a number";
  }
}

std::string plain_word(const std::string& text) { return lower_case(boost::trim_copy(text)); }

}  // namespace

Entry::Entry(const Node& root, const Parameters& parameters)
    : node_(&root), where_(&root.where), parameters_(&parameters) {}

Entry Entry::child(const Node* node, std::string path) const {
  Entry entry = renamed(std::move(path));
  entry.node_ = node;
  if (node != nullptr) entry.where_ = &node->where;
  return entry;
}

Entry Entry::renamed(std::string path) const {
  Entry entry = *this;
  entry.path_ = std::move(path);
  return entry;
}

std::string Entry::origin() const { return where() + ": " + path_; }

void Entry::fail(const std::string& predicate, const std::string& remedy) const {
  throw InputError(where(), path_ + " " + predicate, remedy);
}

void Entry::require(const std::string& remedy) const {
  if (node_ == nullptr) fail("is missing", remedy);
}

const Node& Entry::node() const {
  require("Add it: it has no default.");
  return *node_;
}

void Entry::expect(bool fits, const std::string& kind, const std::string& remedy) const {
  if (!fits) fail(fmt::format("must be {}, not {}", kind, describe(node())), remedy);
}

Entry Entry::operator[](const std::string& name) const {
  if (*this)
    expect(is(Node::Kind::table), "a table", fmt::format("Write [{}], then its keys.", path_));
  return child(*this ? node_->find(name) : nullptr, path_.empty() ? name : path_ + "." + name);
}

std::vector<Entry> Entry::members() const {
  std::vector<Entry> entries;
  if (!*this) return entries;
  expect(is(Node::Kind::table), "a table", fmt::format("Write [{}], then its keys.", path_));
  for (const Node& member : node_->children) {
    entries.push_back(child(&member, path_ + "." + member.key));
  }
  return entries;
}

void Entry::allow(const Names& keys) const {
  for (const Entry& member : members()) {
    if (contains(keys, member.key())) continue;
    throw InputError(
        member.where(),
        "unknown key " + in_quotes(member.key()) + (path_.empty() ? "" : " in " + path_),
        suggest(member.key(), keys));
  }
}

std::vector<Entry> Entry::items() const {
  if (node().kind != Node::Kind::list) return {*this};
  std::vector<Entry> entries;
  for (const Node& item : node_->children) entries.push_back(child(&item, path_));
  return entries;
}

std::vector<Entry> Entry::items(std::size_t least, std::size_t most,
                                const std::string& form) const {
  require(fmt::format("Give it as {}.", form));
  std::vector<Entry> entries = items();
  if (entries.size() < least || entries.size() > most) {
    fail(fmt::format("has {} value{}, but needs {}", entries.size(), entries.size() == 1 ? "" : "s",
                     least == most ? std::to_string(least) : fmt::format("{} to {}", least, most)),
         fmt::format("Give it as {}.", form));
  }
  return entries;
}

const std::string& Entry::text() const {
  expect(is(Node::Kind::text), "text", "Give a word in quotes.");
  return node().text;
}

bool Entry::flag() const {
  expect(is(Node::Kind::flag), "true or false", "Write it in small letters, without quotes.");
  return node().integer != 0;
}

std::string Entry::path_beside(const std::string& case_file) const {
  if (text().empty()) fail("is empty", "Give a file name, relative to the case file.");
  return (std::filesystem::path(case_file).parent_path() / text()).string();
}

bool Entry::is_word(const std::string& word) const {
  return is(Node::Kind::text) && plain_word(text()) == word;
}

std::size_t Entry::choice(const Names& words) const {
  const std::string remedy = fmt::format("Give one of: {}.", fmt::join(words, ", "));
  require(remedy);
  expect(is(Node::Kind::text), "a word", remedy);
  const auto found = std::find(words.begin(), words.end(), plain_word(text()));
  if (found == words.end())
    fail("has the unknown value " + in_quotes(text()), suggest(text(), words));
  return found - words.begin();
}

const NumberArray& Entry::array() const {
  expect(is(Node::Kind::array), "an array in memory",
         "Give it with CaseBuilder::set_array. A case file names an HDF5 file instead.");
  return *node().array;
}

}  // namespace overwave
