#pragma once

#include "geometry/grid_spec.hpp"
#include "geometry/outline/outline.hpp"

namespace overwave::curve {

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
