#include "stepping/predictor.hpp"

#include "kernels/advance.hpp"
#include "overset/reach.hpp"
#include "stepping/dispatch.hpp"

namespace overwave {

Predictor::Predictor(const DeviceGrid& grid, const Region& points)
    : grid_(grid), points_(grid.runs_by_kind(points)) {
  if (grid.problem.overset.order == 4) {
    around_ = grid.runs_by_kind(grid.reach(points, laplacian_reach, 1));
  }
}

void Predictor::advance(ConstField current, Field previous, Field scratch) const {
  const Space space;
  const Coefficients c = grid_.coefficients();
  dispatch(grid_.problem.overset, [&](auto dimension, auto order) {
    constexpr int d = dimension();
    constexpr int p = order();
    advance_box<d, p>(space, points_.box, current, previous);
    apply_laplacian<d, false>(space, around_.orthogonal, c, current, scratch);
    advance_curved<d, p, false>(space, points_.orthogonal, c, current, scratch, previous);
    if constexpr (d > 1) {
      apply_laplacian<d, true>(space, around_.skewed, c, current, scratch);
      advance_curved<d, p, true>(space, points_.skewed, c, current, scratch, previous);
    }
  });
}

}  // namespace overwave
