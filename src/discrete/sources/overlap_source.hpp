// A point source near an overlap, where interpolation would misread its singular field.
//
// That field is s(t) g0(x) + s''(t) g1(x) and a smoother rest, where L g0 = -delta and L g1 = g0.
// The weights are what the step, with its interpolation and upwinding, leaves over when it is
// applied to those two terms. So the scheme carries them exactly, and has only the rest to
// approximate. The weights fall off as the truncation error does, and are cut off at a ball.
#pragma once

#include "discrete/sources/source_weights.hpp"

namespace overwave {

struct SourceBall {
  Vec3 center;
  double cell;  ///< the largest at the centre
  double radius;
};

SourceBall ball_round(const Discretisation& discrete, const PointFinder& finder, const Vec3& x);

/// Whether a wall is a side of a box, so that a source has an image in it.
bool has_mirror(const DiscreteGrid& grid, int face);

SourceWeights overlap_weights(const Discretisation& discrete, const PointFinder& finder,
                              const SourceBall& ball);

}  // namespace overwave
