// What must not change between a checkpoint and its restart.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "case/spec.hpp"
#include "discrete/discretisation.hpp"

namespace overwave {

/// Values by key, both as single lines of text.
using Identity = std::map<std::string, std::string>;

/// Every key of the case that alters the solution, named as `--set` names it. Data files count by
/// their contents, and parameters only if such a key uses them. Collective.
Identity case_identity(const CaseSpec& spec, const Communicator& world);

/// The size and stepping of each grid as built, which another version may choose differently.
Identity grid_identity(const Discretisation& discrete);

/// One line for each key that differs: "scheme.order was 4 and is now 2".
std::vector<std::string> differences(const Identity& before, const Identity& now);

std::string to_text(const Identity& identity);
Identity identity_from_text(const std::string& text);

}  // namespace overwave
