#include "stepping/upwinding.hpp"

#include "kernels/combine.hpp"
#include "kernels/upwind.hpp"
#include "overset/reach.hpp"
#include "stepping/dispatch.hpp"

namespace overwave {

Upwinding::Upwinding(ClosureWorkshop& workshop, const Region& points)
    : grid_(workshop.grid),
      closure_(workshop, grid_.reach(points, star_reach, halo_width(grid_.problem.overset.order))),
      sources_(grid_.runs(sources())),
      undamped_sources_(grid_.runs(sources() - points)) {
  const Region boxes = grid_.select(
      points, [&](int grid) { return grid_.problem.overset.grids[grid].mapping->uniform(); });
  boxes_ = grid_.runs(boxes);
  curved_ = grid_.runs(points - boxes);
}

template <bool Again>
void Upwinding::subtract(ConstField change, Field corrected, Field next) const {
  const Coefficients c = grid_.coefficients();
  dispatch(grid_.problem.overset, [&](auto dimension, auto order) {
    correct_upwind<dimension(), order(), false, Again>(Space(), boxes_, c, change, corrected, next);
    correct_upwind<dimension(), order(), true, Again>(Space(), curved_, c, change, corrected, next);
  });
}

void Upwinding::correct(Fields& fields, const DataLevels& data, int count) {
  Field change = fields.kept;
  Field corrected = fields.scratch;
  combine(Space(), sources_, 1, fields.previous, -1, change, change);
  if (count > 1) copy_points(Space(), undamped_sources_, change, corrected);
  for (int left = count; left > 0; --left) {
    closure_.apply(change, data);
    left > 1 ? subtract<true>(change, corrected, fields.previous)
             : subtract<false>(change, corrected, fields.previous);
    std::swap(change, corrected);
  }
}

void Upwinding::add_to_right_side(Fields& fields, const DataLevels& data) {
  combine(Space(), sources_, 2, fields.previous, -2, fields.current, fields.scratch);
  closure_.apply(fields.scratch, data);
  subtract<false>(fields.scratch, {}, fields.previous);
}

}  // namespace overwave
