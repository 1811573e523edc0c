#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "overwave/user_mapping.hpp"

namespace overwave {

struct CaseSpec;
struct Node;

/// Numbers in memory, the last axis fastest. A case refers to one by a text that is its `name`.
struct CaseArray {
  std::string name;
  std::vector<std::size_t> shape;
  std::vector<double> values;
};

/// A validated case. It never changes, is cheap to copy, and needs no Runtime.
/// An override is "KEY=VALUE", as `--set` takes it. Whatever makes a case throws InputError.
/// `mappings` give the shapes of the grids of type "mapped".
class Case {
 public:
  static Case from_file(const std::string& file, const std::vector<std::string>& overrides = {},
                        const UserMappings& mappings = {});

  /// `file` names the text in messages, and anchors the file names in it.
  static Case from_text(const std::string& text, const std::string& file = "case.toml",
                        const std::vector<std::string>& overrides = {},
                        const UserMappings& mappings = {});

  /// This case with further overrides.
  Case with(const std::vector<std::string>& overrides) const;

  /// The same, where the overrides may refer to arrays.
  Case with(const std::vector<std::string>& overrides, std::vector<CaseArray> arrays) const;

  /// As `from_text`, where the text and the overrides may refer to arrays.
  static Case from_text_and_arrays(const std::string& text, const std::string& file,
                                   const std::vector<std::string>& overrides,
                                   std::vector<CaseArray> arrays);

  const std::string& name() const;  ///< the stem of its file
  const std::string& title() const;
  const std::string& toml() const;  ///< with the overrides applied
  std::optional<double> parameter(const std::string& parameter_name) const;

 private:
  friend class CaseBuilder;
  struct Data;
  explicit Case(Data data);
  static Case from_tree(Node tree, const std::string& file,
                        const std::vector<std::string>& overrides, const UserMappings& mappings);
  friend const CaseSpec& spec_of(const Case& wave_case);

  std::shared_ptr<const Data> data_;
};

}  // namespace overwave
