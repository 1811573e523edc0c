#include "stepping/upwinding.hpp"

#include "overset/reach.hpp"
#include "stepping/field_sums.hpp"

namespace overwave {
namespace {

Region read_by_upwinding(const Share& share, const Region& points) {
  return share.reach(points, star_reach, halo_width(share.problem.overset.order)) |
         share.reach(points, laplacian_reach, 1);
}

}  // namespace

Upwinding::Upwinding(ClosureWorkshop& workshop, const Region& points, const Region& solved)
    : upwind_(workshop.grid, points),
      closure_(workshop, read_by_upwinding(workshop.grid, points)),
      sources_(workshop.grid.runs(sources())),
      solved_sources_(workshop.grid.runs(sources() & solved)),
      undamped_sources_(workshop.grid.runs(sources() - points)) {}

void Upwinding::correct(Fields& fields, const DataLevels& data, int count) {
  const AnyField* change = &fields.kept;
  const AnyField* corrected = &fields.scratch;
  combine(solved_sources_, 1, fields.previous, -1, *change, *change);
  if (spared_) subtract_pair(Space(), sources_, *spared_, change->as<double>());
  if (count > 1) copy_points(undamped_sources_, *change, *corrected);
  for (int left = count; left > 0; --left) {
    closure_.apply(*change, data);
    left > 1 ? upwind_.subtract(*change, *corrected, fields.previous)
             : upwind_.subtract(*change, fields.previous);
    std::swap(change, corrected);
  }
}

void Upwinding::add_to_right_side(Fields& fields, const DataLevels& data) {
  combine(sources_, 2, fields.previous, -2, fields.current, fields.scratch);
  closure_.apply(fields.scratch, data);
  upwind_.subtract(fields.scratch, fields.previous);
}

}  // namespace overwave
