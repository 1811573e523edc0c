#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "geometry/outline/point.hpp"

namespace overwave::curve {

/// The rows of numbers in a text file, without its titles, comments and closing remarks.
struct PointTable {
  Points points;
  std::vector<bool> after_gap;  ///< a blank line or a heading comes just before the point
};

/// The x and y columns of a table of numbers. Throws InputError, naming `path` and the line.
PointTable parse_point_table(std::string_view text, const std::string& path);

}  // namespace overwave::curve
