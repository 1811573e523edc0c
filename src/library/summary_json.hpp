#pragma once

#include <optional>
#include <set>
#include <string>

#include "overwave/summary.hpp"

namespace overwave {

/// The text of summary.json. Values that are unset or not finite are left out.
std::string summary_json(const Summary& summary, const std::string& command,
                         const std::optional<std::set<std::string>>& files);

}  // namespace overwave
