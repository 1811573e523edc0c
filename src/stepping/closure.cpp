#include "stepping/closure.hpp"

#include <algorithm>

#include "stepping/dispatch.hpp"

namespace overwave {

Closure::Rows::Rows(const char* name, const TargetedRows& host)
    : label(name),
      rows(name, host),
      targets(upload(std::string(name) + "::targets", host.targets)) {}

void Closure::Rows::apply(const AnyField& u) const {
  with_values(u, [&](auto values) { apply_rows(label, Space(), rows.views(), targets, values); });
}

Closure::Gathers::Gathers(const Transfers& host, const OversetGrid& overset)
    : rows("overwave::copy_rows", host.rows) {
  // In the donors' order, neighbouring blocks find most of their values in cache.
  std::vector<BlockEntry> entries = host.blocks;
  std::stable_sort(entries.begin(), entries.end(),
                   [](const BlockEntry& a, const BlockEntry& b) { return a.corner < b.corner; });
  std::vector<DonorBlock> host_blocks;
  std::vector<double> host_offsets;
  for (const BlockEntry& block : entries) {
    host_blocks.push_back({block.slot, block.corner, {block.strides[1], block.strides[2]}});
    for (int axis = 0; axis < overset.dimension; ++axis) {
      host_offsets.push_back(block.index[axis] - 0.5 * overset.order);
    }
  }
  blocks = upload("overwave::donor_blocks", host_blocks);
  offsets = upload("overwave::donor_offsets", host_offsets);
}

void Closure::Gathers::apply(const OversetGrid& overset, const AnyField& u) const {
  dispatch(overset, u, [&](auto dimension, auto order, auto real) {
    interpolate<dimension(), order() + 1>(Space(), blocks, offsets, u.as(real));
  });
  rows.apply(u);
}

Closure::Closure(ClosureWorkshop& workshop, const Region& wanted)
    : overset_(workshop.grid.problem.overset) {
  const DeviceGrid& grid = workshop.grid;
  const ClosurePlan plan = plan_closure(
      {overset_, grid.problem.partition, grid.layout, workshop.world, grid.problem.spec.wave_speed},
      wanted.sets, workshop.data_points);
  workshop.slots = std::max(workshop.slots, plan.slots);
  workshop.world.together([&] {
    sent_sources_ = grid.marked(plan.outgoing.sources);
    sources_ = sent_sources_ | grid.marked(plan.local.sources);
    std::vector<DataSlot> data;
    data.reserve(plan.data.size());
    for (const auto& [slot, point, derivative] : plan.data)
      data.push_back({slot, point, derivative});
    data_ = upload("overwave::data_slots", data);
    outgoing_ = Gathers(plan.outgoing, overset_);
    local_ = Gathers(plan.local, overset_);
    sums_ = Rows("overwave::unpack_messages", plan.sums);
    ghosts_ = Rows("overwave::fill_ghosts", plan.ghosts);
    exchange_.emplace(workshop.world, plan.sends, plan.receives, workshop.spare_work);
    first_sent_ = plan.first_sent;
    first_received_ = plan.first_received;
  });
}

std::size_t Closure::table_bytes() const {
  std::size_t bytes = data_.size() * sizeof(DataSlot);
  for (const Gathers* gathers : {&outgoing_, &local_}) {
    bytes += gathers->blocks.size() * sizeof(DonorBlock) + gathers->offsets.size() * sizeof(double);
  }
  for (const Rows* part : {&outgoing_.rows, &local_.rows, &sums_, &ghosts_}) {
    bytes += 12 * (part->targets.size() + part->rows.weights.size());
  }
  return bytes;
}

void Closure::start(const AnyField& u, const DataLevels& data) {
  with_values(u, [&](auto values) { set_wall_data(Space(), data_, data, values); });
  if (exchange_->empty()) return;
  outgoing_.apply(overset_, u);
  with_values(u, [&](auto values) { exchange_->start(values, first_sent_, first_received_); });
}

void Closure::finish(const AnyField& u) {
  local_.apply(overset_, u);
  if (!exchange_->empty()) {
    exchange_->finish();
    sums_.apply(u);
  }
  ghosts_.apply(u);
}

}  // namespace overwave
