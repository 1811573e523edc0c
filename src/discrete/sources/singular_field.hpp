// The singular part of a point source's field, in space.
#pragma once

#include <array>
#include <map>
#include <utility>
#include <vector>

#include "discrete/sources/source_ball.hpp"

namespace overwave {

/// g0 and g1, where L g0 = -delta and L g1 = g0, and the part of g0 that L g1 misses where the
/// speed varies.
using Terms = Vec3;

/// The singular terms of a source and of its images in the walls near it. An image in a curved or
/// Robin wall does not meet the wall's condition, but it takes the most singular part out of what
/// is left.
class SingularField {
 public:
  SingularField(const Discretisation& discrete, const PointFinder& finder, const SourceBall& ball);

  /// The terms at a node. They are cut off close to the source, where any values will do.
  Terms at(const Vec3& x) const;

  /// a g + b dg/dn at a point of a wall.
  Terms on_wall(const Boundary& wall, const Vec3& x, const Vec3& normal) const;

  /// The distance to the source or its nearest image.
  double distance(const Vec3& x) const;

 private:
  struct Image {
    Vec3 offset;  ///< from the source
    double sign;
  };

  void add_images(const Discretisation& discrete, const PointFinder& finder);
  /// g0 and g1 at this offset from the source, with no distance counted as less than `least`.
  Terms uniform_terms(const Vec3& offset, double least) const;
  double speed_at(const Vec3& x) const;
  double contrast(const Vec3& x) const;

  const Problem& problem_;
  SourceBall ball_;
  double speed_;
  double finest_;  ///< of the cells at the source
  std::vector<Image> images_{{Vec3(), 1.0}};
};

/// The left side of a wall's condition, applied to the singular terms, as data at the wall's nodes.
///
/// Near the source it varies within a cell, and samples would be of first order. There a node takes
/// the integral against its own interpolation weight, which keeps the moments along the wall.
class WallTrace {
 public:
  /// The grid is moved by `shift`.
  WallTrace(const DiscreteGrid& grid, const Vec3& shift, int face, const SingularField& field);

  Terms at(const Index3& node);

 private:
  static constexpr int width = 6;  ///< of the interpolation along the wall
  /// The integrals over a cell of the wall, for the nodes round it.
  using Shares = std::array<std::array<Terms, width>, width>;

  Vec3 position(const Vec3& index) const { return grid_.position(index) + shift_; }
  Terms sample(const Vec3& index) const;
  /// The longest edge along the wall.
  double length(const Vec3& index) const;
  const Shares& shares_of(const Index3& cell);
  /// Adds the part of a cell that starts at `corner` within it, and has this share of its edges.
  void integrate(const Vec3& cell, const Vec3& corner, double size, Shares& shares) const;

  const DiscreteGrid& grid_;
  Vec3 shift_;
  int face_;
  const SingularField& field_;
  std::vector<int> along_;  ///< the axes of the wall
  std::map<Index3, Shares> cells_;
  std::map<Index3, Terms> nodes_;
};

}  // namespace overwave
