#include "time/device/double_copy.hpp"

#include "discrete/device/field_sums.hpp"

namespace overwave {

DoubleCopy::DoubleCopy(ConstraintBuilder& builder)
    : grid_(builder.grid),
      constraints_(builder,
                   SpatialOperator::reach(grid_, grid_.implicit, grid_.discrete.overset.order),
                   Constraints::in_band),
      operator_(grid_, grid_.implicit, band(), grid_.discrete.overset.order, false),
      sources_(grid_.nodes(constraints_.sources(), grid_.levels, band())),
      loaded_(grid_.nodes(grid_.implicit, grid_.levels, band())),
      stored_(grid_.nodes(grid_.implicit, band(), grid_.levels)) {
  builder.world.together([&] {
    current_ = constraints_.make_field("overwave::double_current", false);
    next_ = zero_field("overwave::double_next", band().size(), false);
  });
}

void DoubleCopy::advance(const TimeLevels& u, const DataLevels& data) {
  copy_points(grid_.space, sources_, u.current, current_);
  copy_points(grid_.space, loaded_, u.previous, next_);
  constraints_.apply(current_, data);
  operator_.advance(current_, next_);
}

void DoubleCopy::store(const AnyField& level) const {
  copy_points(grid_.space, stored_, next_, level);
}

}  // namespace overwave
