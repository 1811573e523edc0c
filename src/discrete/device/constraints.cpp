#include "discrete/device/constraints.hpp"

#include <algorithm>

namespace overwave {

Constraints::Rows::Rows(const char* name, const TargetedRows& host)
    : label(name),
      rows(name, host),
      targets(upload(std::string(name) + "::targets", host.targets)) {}

void Constraints::Rows::apply(const Space& space, const AnyField& u) const {
  with_values(u, [&](auto values) { apply_rows(label, space, rows.views(), targets, values); });
}

Constraints::Gathers::Gathers(const Transfers& host, const OversetGrid& overset)
    : rows("overwave::copy_rows", host.rows) {
  // In the donors' order, neighbouring blocks find most of their values in cache.
  std::vector<BlockEntry> entries = host.blocks;
  std::stable_sort(entries.begin(), entries.end(),
                   [](const BlockEntry& a, const BlockEntry& b) { return a.corner < b.corner; });
  std::vector<DonorBlock> host_blocks;
  std::vector<double> host_offsets;
  for (const BlockEntry& block : entries) {
    host_blocks.push_back({block.slot, block.corner, {block.strides[1], block.strides[2]}});
    for (int axis = 0; axis < overset.dimension; ++axis) host_offsets.push_back(block.index[axis]);
  }
  blocks = upload("overwave::donor_blocks", host_blocks);
  offsets = upload("overwave::donor_offsets", host_offsets);
}

void Constraints::Gathers::apply(const DeviceGrid& grid, const AnyField& u) const {
  grid.dispatch(u, [&](auto dimension, auto order, auto real) {
    interpolate<dimension(), order() + 1>(grid.space, blocks, offsets, u.as(real));
  });
  rows.apply(grid.space, u);
}

Constraints::Constraints(ConstraintBuilder& builder, const Region& wanted, Storage storage)
    : grid_(builder.grid) {
  ConstraintPlan plan = plan_constraints(grid_, wanted, builder.data_points, builder.world);
  builder.world.together([&] {
    sent_sources_ = grid_.marked(plan.outgoing.sources);
    sources_ = sent_sources_ | grid_.marked(plan.local.sources);
    if (storage == in_band) {
      band_.emplace(grid_, wanted | sources_ | filled_nodes(plan, grid_));
      move_to_band(plan, grid_, wanted, *band_);
    }
    slots_ = plan.slots;
    std::vector<DataSlot> data;
    data.reserve(plan.data.size());
    for (const auto& [slot, point, derivative] : plan.data)
      data.push_back({slot, point, derivative});
    data_ = upload("overwave::data_slots", data);
    outgoing_ = Gathers(plan.outgoing, grid_.discrete.overset);
    local_ = Gathers(plan.local, grid_.discrete.overset);
    sums_ = Rows("overwave::unpack_messages", plan.sums);
    ghosts_ = Rows("overwave::fill_ghosts", plan.ghosts);
    exchange_.emplace(builder.world, plan.sends, plan.receives, builder.idle_work);
    first_sent_ = plan.first_sent;
    first_received_ = plan.first_received;
  });
}

std::size_t Constraints::table_bytes() const {
  std::size_t bytes = data_.size() * sizeof(DataSlot);
  for (const Gathers* gathers : {&outgoing_, &local_}) {
    bytes += gathers->blocks.size() * sizeof(DonorBlock) + gathers->offsets.size() * sizeof(double);
  }
  for (const Rows* part : {&outgoing_.rows, &local_.rows, &sums_, &ghosts_}) {
    bytes += 12 * (part->targets.size() + part->rows.weights.size());
  }
  return bytes;
}

void Constraints::start(const AnyField& u, const DataLevels& data) {
  with_values(u, [&](auto values) { set_wall_data(grid_.space, data_, data, values); });
  if (exchange_->empty()) return;
  outgoing_.apply(grid_, u);
  with_values(
      u, [&](auto values) { exchange_->start(grid_.space, values, first_sent_, first_received_); });
}

void Constraints::finish(const AnyField& u) {
  local_.apply(grid_, u);
  if (!exchange_->empty()) {
    exchange_->finish();
    sums_.apply(grid_.space, u);
  }
  ghosts_.apply(grid_.space, u);
}

}  // namespace overwave
