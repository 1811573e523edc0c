#pragma once

#include <array>
#include <optional>

#include "geometry/mapping_inverse.hpp"
#include "geometry/node_table.hpp"

namespace overwave {

/// The mapping through given nodes, of degree five in each cell. Derivatives at nodes are the
/// centred fourth-order differences that the scheme applies to the solution, so that its Laplacian
/// of a linear field vanishes even on a rough grid.
class TabulatedMapping final : public Mapping {
 public:
  /// Each axis must have six lines, and no cell may be folded.
  explicit TabulatedMapping(const NodeTable& grid);
  TabulatedMapping(const TabulatedMapping&) = delete;
  TabulatedMapping& operator=(const TabulatedMapping&) = delete;

  Vec3 position(const Vec3& index) const override;
  Frame tangents(const Vec3& index) const override;
  std::array<Frame, 3> second_derivatives(const Vec3& index, int dimension) const override;
  std::optional<Vec3> locate(const Vec3& x) const override { return inverse_.locate(x); }
  bool orthogonal() const override { return orthogonal_; }
  bool uniform() const override { return uniform_; }

  /// False where the grid is too rough at a side for ghost lines of full order.
  bool smooth_at(int axis, int side) const { return extended_.smooth[axis][side]; }

 private:
  /// The weights of `count` lines from `first` on.
  struct Stencil {
    int first = 0, count = 1;
    std::array<double, 6> weights{1};
  };

  Stencil stencil(int axis, double index, int derivative) const;
  std::array<Stencil, 3> value_stencils(const Vec3& index) const;
  Vec3 combine(const std::array<Stencil, 3>& stencils) const;

  IndexBox nodes_;
  std::array<bool, 3> periodic_;
  ExtendedTable extended_;
  MappingInverse inverse_;
  bool orthogonal_ = true;
  bool uniform_ = true;
};

}  // namespace overwave
