// A TOML document as a plain tree that remembers where each value came from.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

namespace overwave {

/// Numbers that a caller of the library holds in memory, the last axis fastest. No file has them.
struct NumberArray {
  std::vector<std::size_t> shape;
  std::vector<double> values;
};

struct Node {
  enum class Kind { table, list, text, integer, real, flag, array };

  Kind kind = Kind::table;
  std::string key;    ///< in the parent table
  std::string where;  ///< "hole.toml:14", or "--set j=8"
  bool overridden = false;
  std::string text;
  std::int64_t integer = 0;  ///< also the flag
  double real = 0;
  std::shared_ptr<const NumberArray> array;
  std::vector<Node> children;  ///< in the order of the file

  /// The child with this key, or null.
  const Node* find(const std::string& name) const;
  Node* find(const std::string& name);
};

/// Throws InputError.
Node parse_document(const std::string& text, const std::string& file);

/// The VALUE of an override: TOML if it reads as TOML, else a string. Throws InputError.
Node parse_override_value(const std::string& text, const std::string& where);

/// Applies "KEY=VALUE" to a case. Throws InputError.
void apply_override(Node& root, const std::string& assignment);

/// TOML that parses back to the same tree. An array becomes text with its shape and a checksum.
std::string to_toml(const Node& root);

/// Gives each value of a tree that was made in memory its line in `to_toml`, as if of this file.
void number_lines(Node& root, const std::string& file);

}  // namespace overwave
