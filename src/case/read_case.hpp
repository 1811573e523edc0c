#pragma once

#include <string>
#include <vector>

#include "case/document.hpp"
#include "case/spec.hpp"
#include "overwave/user_mapping.hpp"

namespace overwave {

/// Reads and validates a case file. Each override is "KEY=VALUE", as `--set` takes it.
/// Throws InputError.
CaseSpec read_case(const std::string& file, const std::vector<std::string>& overrides = {},
                   const UserMappings& mappings = {});

/// The same from text. `file` names it in messages and anchors its relative paths.
CaseSpec parse_case(const std::string& text, const std::string& file = "case.toml",
                    const std::vector<std::string>& overrides = {},
                    const UserMappings& mappings = {});

/// The same from a tree of values, which need never have been text.
CaseSpec read_document(Node document, const std::string& file,
                       const std::vector<std::string>& overrides, const UserMappings& mappings);

}  // namespace overwave
