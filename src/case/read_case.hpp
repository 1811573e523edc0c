#pragma once

#include <string>
#include <vector>

#include "case/spec.hpp"

namespace overwave {

/// Reads and validates a case file. Each override is "KEY=VALUE", as `--set` takes it.
/// Throws InputError.
CaseSpec read_case(const std::string& file, const std::vector<std::string>& overrides = {});

/// The same from text. `file` names it in messages and anchors its relative paths.
CaseSpec parse_case(const std::string& text, const std::string& file = "case.toml",
                    const std::vector<std::string>& overrides = {});

}  // namespace overwave
