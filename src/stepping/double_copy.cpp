#include "stepping/double_copy.hpp"

#include "overset/reach.hpp"
#include "stepping/field_sums.hpp"

namespace overwave {

DoubleCopy::DoubleCopy(ClosureWorkshop& workshop, const Region& solved, const Region& damped)
    : closure_(workshop, workshop.grid.reach(solved, laplacian_reach,
                                             workshop.grid.problem.overset.order / 2)),
      predictor_(workshop.grid, solved),
      sources_(workshop.grid.runs(closure_.sources() | damped)),
      solved_(workshop.grid.runs(solved)),
      implicit_(workshop.grid.runs(workshop.grid.implicit)) {}

void DoubleCopy::allocate(std::size_t slots) {
  fields_ = {sparse_field("overwave::double_current", slots, false),
             sparse_field("overwave::double_previous", slots, false),
             sparse_field("overwave::double_kept", slots, false),
             sparse_field("overwave::double_scratch", slots, false)};
}

void DoubleCopy::load(const Fields& single, const DataLevels& data) {
  copy_points(sources_, single.current, fields_.current);
  copy_points(sources_, single.previous, fields_.previous);
  copy_points(solved_, single.previous, fields_.kept);
  closure_.apply(fields_.current, data);
}

void DoubleCopy::store(const Fields& single) const {
  copy_points(implicit_, fields_.previous, single.previous);
}

}  // namespace overwave
