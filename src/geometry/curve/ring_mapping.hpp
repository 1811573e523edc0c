#pragma once

#include "geometry/curve/ring.hpp"
#include "geometry/mapping_inverse.hpp"

namespace overwave::curve {

/// A conformal map at the nodes of a grid whose lines are xi(i) and eta(j).
struct RingTable {
  Lines along;
  Stretching across;
  bool periodic = true;  ///< `along` then spans one period, with the closing line
  int first_row = 0;
  std::vector<Row> rows;

  /// The grid's index 0 is the line `origin` of `along`, and its indices run the way of `sense`.
  int origin = 0;
  int sense = 1;
};

/// Exact at the nodes of its table, and blended from their Taylor series in between.
class RingMapping final : public Mapping {
 public:
  /// `nodes` are those that `locate` must cover.
  RingMapping(RingTable table, const IndexBox& nodes);
  RingMapping(const RingMapping&) = delete;
  RingMapping& operator=(const RingMapping&) = delete;

  Vec3 position(const Vec3& index) const override;
  Frame tangents(const Vec3& index) const override;
  std::array<Frame, 3> second_derivatives(const Vec3& index, int dimension) const override;
  std::optional<Vec3> locate(const Vec3& x) const override { return inverse_.locate(x); }
  bool orthogonal() const override { return true; }

 private:
  /// An index as a point of the strip, and the table's cell that is nearest to it.
  struct Place {
    Lines::Knot xi;
    Jet eta;
    int column, row;
  };

  Place place_of(const Vec3& index) const;
  Point derivative(const Place& place, int order) const;

  RingTable table_;
  MappingInverse inverse_;
};

}  // namespace overwave::curve
