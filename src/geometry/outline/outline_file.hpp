#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "geometry/outline/point.hpp"

namespace overwave::curve {

/// The points of an outline file in one run round the shape, whatever the file's layout: Selig,
/// Lednicer, CSV or plain columns. Throws InputError, naming `path`.
Points parse_outline(std::string_view text, const std::string& path,
                     std::vector<std::string>& warnings);

}  // namespace overwave::curve
