#pragma once

#include "discrete/device/point_rows.hpp"

namespace overwave {

/// L_p, with (c dt)^2, on points of self-adjoint grids and of orthogonal ones. Those that have the
/// paper's operator take only fields of doubles.
class WholeLaplacian {
 public:
  /// It reads fields stored in `in`, and writes those stored in `out`.
  WholeLaplacian(const DeviceGrid& grid, const Region& points, const Band& in, const Band& out);

  /// As in `LaplacianTerms`.
  struct Shares {
    double laplacian = 1, own = 0, old = 0, extra = 0;
  };

  /// `result` must be finite, even if it has no share.
  void apply(const Shares& shares, const AnyField& u, const AnyField& result,
             const AnyField& extra = {}) const;

 private:
  const DeviceGrid& grid_;
  IterationSpace paper_;
  NodesByKind inside_;
  PointRows closures_;
};

}  // namespace overwave
