#include "discrete/device/block_damping.hpp"

#include <utility>

#include "kernels/block_damping.hpp"

namespace overwave {

BlockDamping::BlockDamping(const ConstraintBuilder& builder, BlockRows rows, const Band& band)
    : space_(builder.grid.space),
      losses_("overwave::block_losses", rows.losses),
      spreads_("overwave::block_spreads", rows.spreads),
      loss_places_(upload("overwave::block_loss_places", rows.losses.targets)),
      change_slots_(upload("overwave::block_change_slots", band.slots(rows.spreads.targets))),
      next_slots_(upload("overwave::block_next_slots", rows.spreads.targets)),
      values_(uninitialised<double>("overwave::block_values", rows.size)),
      exchange_(builder.world, rows.sends, rows.receives, builder.idle_work),
      first_sent_(rows.first_sent),
      first_received_(rows.means.rows()) {
  rows.means.columns = band.slots(std::move(rows.means.columns));
  means_ = DeviceRows("overwave::block_means", rows.means);
}

void BlockDamping::subtract(const AnyField& change, const AnyField& next) {
  const Field values = values_;
  with_precision(next.single(), [&](auto real) {
    take_block_means(space_, means_.views(), first_received_, change.as(real), values);
    if (!exchange_.empty()) {
      exchange_.start(space_, values, first_sent_, first_received_);
      exchange_.finish();
    }
    apply_rows("overwave::block_losses", space_, losses_.views(), loss_places_, values);
    spread_block_losses(space_, spreads_.views(), values, change_slots_, change.as(real),
                        next_slots_, next.as(real));
  });
}

}  // namespace overwave
