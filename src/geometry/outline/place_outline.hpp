// From the outline that a case gives to the one that a grid is built on.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "geometry/grid_spec.hpp"
#include "geometry/outline/outline.hpp"

namespace overwave::curve {

/// The rows of numbers in a text file, without its titles, comments and closing remarks.
struct PointTable {
  Points points;
  std::vector<bool> after_gap;  ///< a blank line or a heading comes just before the point
};

/// The x and y columns of a table of numbers. Throws InputError, naming `path` and the line.
PointTable parse_point_table(std::string_view text, const std::string& path);

/// The points of an outline file in one run round the shape, whatever the file's layout: Selig,
/// Lednicer, CSV or plain columns. Throws InputError, naming `path`.
Points parse_outline(std::string_view text, const std::string& path,
                     std::vector<std::string>& warnings);

/// A NACA four-digit section of unit chord with a closed trailing edge, from that edge over the
/// upper surface and back. `digits` is already checked.
Points naca_section(const std::string& digits);

/// Whether the first and the last point lie on walls of the case's boxes, or very nearly.
bool ends_on_walls(const Points& points, const Domain& domain);

/// Sets the outline's feet, and returns the conditions on its sides `start` and `end`: unset where
/// they overlap. Throws InputError if it crosses a wall that it stands on.
std::array<std::optional<WallTag>, 2> set_on_walls(Outline& outline, const GridSpec& spec,
                                                   const Domain& domain);

/// A curve's points, from the case, a file or a formula: scaled, rotated and moved, and with no
/// point repeating the one before. Throws InputError.
Outline given_outline(const GridSpec& spec, const CurveSpec& curve,
                      std::vector<std::string>& warnings);

struct PlacedOutline {
  Outline outline;
  /// The conditions on the sides `start` and `end`, in the user's order; unset where they overlap.
  std::array<std::optional<WallTag>, 2> end_walls;
};

/// Decides whether the outline is closed, what its ends stand on, and which side the waves are on.
/// Throws InputError if it crosses itself or the walls that it stands on.
PlacedOutline place_outline(Outline given, const GridSpec& spec, const CurveSpec& curve,
                            const Domain& domain);

}  // namespace overwave::curve
