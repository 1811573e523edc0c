#pragma once

#include "case/spec.hpp"
#include "geometry/curve/point.hpp"

namespace overwave::curve {

/// A side of a box grid that is a wall.
struct BoxWall {
  Line line;
  BoundarySpec boundary;
};

/// The walls of the case's boxes that pass within `tolerance` of a point.
std::vector<BoxWall> box_walls_at(Point z, double tolerance, const CaseSpec& whole);

}  // namespace overwave::curve
