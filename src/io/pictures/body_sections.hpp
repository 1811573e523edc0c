// Where the bodies that are cut out of boxes meet a slice.
#pragma once

#include <vector>

#include "io/pictures/slice.hpp"

namespace overwave::pictures {

struct SectionEdge {
  Vec3 from, to;
  bool room;
  int entering;  ///< 1 if a line along the slice's rows enters the body there, and otherwise -1
  WallKind kind;
};

/// Those of the bodies and of their periodic images.
std::vector<SectionEdge> body_sections(const OversetGrid& overset, const Slice& slice);

/// By pixel: whether it lies in an obstacle, or outside all rooms. Empty if there are no bodies.
std::vector<char> solid_pixels(const OversetGrid& overset, const Slice& slice);

}  // namespace overwave::pictures
