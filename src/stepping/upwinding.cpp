#include "stepping/upwinding.hpp"

#include "kernels/upwind.hpp"
#include "overset/reach.hpp"
#include "stepping/dispatch.hpp"
#include "stepping/field_sums.hpp"

namespace overwave {

Upwinding::Upwinding(ClosureWorkshop& workshop, const Region& points, const Region& solved)
    : grid_(workshop.grid),
      closure_(workshop, grid_.reach(points, star_reach, halo_width(grid_.problem.overset.order))),
      sources_(grid_.runs(sources())),
      solved_sources_(grid_.runs(sources() & solved)),
      undamped_sources_(grid_.runs(sources() - points)) {
  const Region boxes = grid_.select(
      points, [&](int grid) { return grid_.problem.overset.grids[grid].mapping->uniform(); });
  boxes_ = grid_.runs(boxes);
  curved_ = grid_.runs(points - boxes);
}

template <bool Again>
void Upwinding::subtract(const AnyField& change, const AnyField& corrected,
                         const AnyField& next) const {
  dispatch(grid_.problem.overset, next, [&](auto dimension, auto order, auto real) {
    const auto c = grid_.coefficients(real);
    correct_upwind<dimension(), order(), false, Again>(Space(), boxes_, c, change.as(real),
                                                       corrected.as(real), next.as(real));
    correct_upwind<dimension(), order(), true, Again>(Space(), curved_, c, change.as(real),
                                                      corrected.as(real), next.as(real));
  });
}

void Upwinding::correct(Fields& fields, const DataLevels& data, int count) {
  const AnyField* change = &fields.kept;
  const AnyField* corrected = &fields.scratch;
  combine(solved_sources_, 1, fields.previous, -1, *change, *change);
  if (count > 1) copy_points(undamped_sources_, *change, *corrected);
  for (int left = count; left > 0; --left) {
    closure_.apply(*change, data);
    left > 1 ? subtract<true>(*change, *corrected, fields.previous)
             : subtract<false>(*change, *corrected, fields.previous);
    std::swap(change, corrected);
  }
}

void Upwinding::add_to_right_side(Fields& fields, const DataLevels& data) {
  combine(sources_, 2, fields.previous, -2, fields.current, fields.scratch);
  closure_.apply(fields.scratch, data);
  subtract<false>(fields.scratch, {}, fields.previous);
}

}  // namespace overwave
