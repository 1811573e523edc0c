#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "case/document.hpp"
#include "case/expression.hpp"

namespace overwave {

/// A key of the case, given or not, to be read as some type. Every reader throws an InputError that
/// names the file, line and key if the key is missing or its value does not fit.
class Entry {
 public:
  Entry(const Node& root, const Parameters& parameters);

  /// Whether the case gives this key.
  explicit operator bool() const { return node_ != nullptr; }
  bool is(Node::Kind kind) const { return node_ != nullptr && node_->kind == kind; }
  bool overridden() const { return node_ != nullptr && node_->overridden; }
  const std::string& key() const { return node().key; }
  const std::string& where() const { return *where_; }
  /// "hole.toml:14: grid.hole.radius"
  std::string origin() const;
  /// The same entry under another name in messages.
  Entry renamed(std::string path) const;

  /// Reads "where: key `predicate`".
  [[noreturn]] void fail(const std::string& predicate, const std::string& remedy) const;
  void require(const std::string& remedy) const;

  /// A table's key. Every key of a missing table is missing.
  Entry operator[](const std::string& name) const;
  /// Refuses a table's other keys. Call it first, so that a misspelt key is not called missing.
  void allow(const Names& keys) const;
  /// All that a table holds.
  std::vector<Entry> members() const;
  /// All that a list holds. Any other value stands for a list of one.
  std::vector<Entry> items() const;
  std::vector<Entry> items(std::size_t least, std::size_t most, const std::string& form) const;

  const std::string& text() const;
  bool flag() const;
  const NumberArray& array() const;
  double number() const;
  double positive() const;
  double non_negative() const;
  std::int64_t whole(std::int64_t least, std::int64_t most) const;
  int integer(int least, int most) const { return static_cast<int>(whole(least, most)); }
  /// With as many coordinates as `dimension`, or up to three if that is 0.
  Vec3 point(int dimension) const;
  /// [low, high] with low < high.
  std::array<double, 2> interval() const;
  /// The path, from the working directory, of a file named relative to the case file.
  std::string path_beside(const std::string& case_file) const;
  Expression expression(Variables variables) const;
  /// Null if the key is missing or the constant zero.
  FunctionPtr function(Variables variables) const;

  /// Which of `words` this is, in any capitals.
  std::size_t choice(const Names& words) const;
  template <class T>
  T choice_of(const std::vector<std::pair<std::string, T>>& options) const {
    Names words;
    for (const auto& option : options) words.push_back(option.first);
    return options[choice(words)].second;
  }
  bool is_word(const std::string& word) const;

  /// The reader that this table's `type` picks. Allows its `keys` and the `common` ones.
  template <class Reader>
  Reader reader_for_type(const std::vector<std::pair<std::string, Reader>>& readers,
                         Names common) const {
    const Entry type = (*this)["type"];
    for (const auto& [name, reader] : readers) {
      if (type && !type.is_word(name)) continue;
      for (const std::string& own : reader.keys) {
        if (!contains(common, own)) common.push_back(own);
      }
    }
    if (!type) allow(common);  // `type` itself may be what is misspelt
    Reader chosen = type.choice_of(readers);
    allow(common);
    return chosen;
  }

 private:
  const Node& node() const;
  Entry child(const Node* node, std::string path) const;
  void expect(bool fits, const std::string& kind, const std::string& remedy) const;
  /// The value for a message, with the expression and the parameters behind it.
  std::string shown(double value) const;

  const Node* node_;
  const std::string* where_;  ///< of the nearest table that is given, if this key is not
  const Parameters* parameters_;
  std::string path_;
};

}  // namespace overwave
