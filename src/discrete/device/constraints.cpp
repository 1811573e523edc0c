#include "discrete/device/constraints.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_map>
#include <utility>

namespace overwave {

namespace {

/// A launch costs about as much as this many entries of sparse rows.
constexpr std::int64_t entries_for_a_launch = runs_on_host ? 20000 : 500000;

/// In SI units a forcing, or the g_tttt of a light wave, is far beyond the range of a float, though
/// its share of a ghost is not. So its slot takes over the size of its weights in the ghosts' rows,
/// which alone read it. That is a power of two, and so rounds nothing.
std::vector<DataSlot> scaled_data_slots(ConstraintPlan& plan, const DataPoints& points) {
  std::vector<DataSlot> data;
  std::unordered_map<int, double> largest_weight;  // by slot
  for (const auto& [slot, point, derivative] : plan.data) {
    data.push_back({slot, point, derivative});
    if (derivative > 0 || (point >= 0 && points.points()[point].part != WallPart::data))
      largest_weight[slot] = 0;
  }
  if (largest_weight.empty()) return data;
  const auto scale_of = [&](int slot) {
    const auto found = largest_weight.find(slot);
    return found == largest_weight.end() || found->second == 0
               ? 1
               : std::ldexp(1.0, std::ilogb(found->second));
  };
  TargetedRows& rows = plan.ghosts;
  for (std::size_t n = 0; n < rows.columns.size(); ++n) {
    const auto found = largest_weight.find(rows.columns[n]);
    if (found != largest_weight.end())
      found->second = std::max(found->second, std::abs(rows.weights[n]));
  }
  for (std::size_t n = 0; n < rows.columns.size(); ++n)
    rows.weights[n] /= scale_of(rows.columns[n]);
  for (DataSlot& entry : data) entry.scale = scale_of(entry.slot);
  return data;
}

}  // namespace

Constraints::Rows::Rows(const std::string& label, const TargetedRows& host)
    : rows(label, host), targets(upload(label + "::targets", host.targets)) {}

Constraints::Blocks::Blocks(const std::vector<BlockEntry>& entries, int axes) {
  // In the donors' order, neighbouring blocks find most of their values in cache.
  std::vector<std::pair<int, int>> order;
  order.reserve(entries.size());
  for (const BlockEntry& block : entries) order.emplace_back(block.corner, order.size());
  std::sort(order.begin(), order.end());
  std::vector<DonorBlock> host_blocks;
  std::vector<double> host_offsets;
  host_blocks.reserve(entries.size());
  host_offsets.reserve(entries.size() * axes);
  for (const auto& [corner, number] : order) {
    const BlockEntry& block = entries[number];
    host_blocks.push_back({block.slot, corner, {block.strides[1], block.strides[2]}});
    host_offsets.insert(host_offsets.end(), block.index.begin(), block.index.begin() + axes);
  }
  blocks = upload("overwave::donor_blocks", host_blocks);
  offsets = upload("overwave::donor_offsets", host_offsets);
}

Constraints::Gathers::Gathers(const Transfers& host, const TargetedRows& early_ghosts,
                              const OversetGrid& overset)
    : copies("overwave::copy_rows", host.rows), ghosts("overwave::early_ghosts", early_ghosts) {
  constexpr double rounding = 1e-12;  // of an index, in cells
  std::vector<BlockEntry> between, in_planes;
  between.reserve(host.blocks.size());
  for (const BlockEntry& block : host.blocks) {
    const double plane = std::rint(block.index[2]);
    if (overset.dimension == 3 && std::abs(block.index[2] - plane) <= rounding) {
      in_planes.emplace_back(block).corner += static_cast<int>(plane) * block.strides[2];
    } else {
      between.push_back(block);
    }
  }
  whole = Blocks(between, overset.dimension);
  planar = Blocks(in_planes, 2);
}

void Constraints::Gathers::apply(const DeviceGrid& grid, const AnyField& u) const {
  grid.dispatch(u, [&](auto dimension, auto order, auto real) {
    constexpr int width = curved_order<order()> + 1;
    constexpr int axes = dimension();
    const auto values = u.as(real);
    const auto run = [&](const auto&... interpolations) {
      launch("overwave::fill_constrained", grid.space, interpolations..., copies.task(values),
             ghosts.task(values));
    };
    if constexpr (axes == 3) {
      run(whole.task<3, width>(values), planar.task<2, width>(values));
    } else {
      run(whole.task<axes, width>(values));
    }
  });
}

Constraints::Constraints(ConstraintBuilder& builder, const Region& wanted, Storage storage)
    : grid_(builder.grid), may_hold_data_(storage == as_levels) {
  ConstraintPlan plan = plan_constraints(grid_, wanted, builder.data_points, builder.world);
  builder.world.together([&] {
    sent_sources_ = grid_.marked(plan.outgoing.sources);
    sources_ = sent_sources_ | grid_.marked(plan.local.sources);
    if (storage == in_band) {
      band_.emplace(grid_, wanted | sources_ | filled_nodes(plan, grid_));
      move_to_band(plan, grid_, wanted, *band_);
    }
    slots_ = plan.slots;
    std::vector<DataSlot> data = scaled_data_slots(plan, builder.data_points);
    const auto changes = [](const DataSlot& entry) { return entry.point != DataPoints::zero; };
    changing_data_ = std::stable_partition(data.begin(), data.end(), changes) - data.begin();
    data_ = upload("overwave::data_slots", data);
    hasten_ghosts(plan, grid_.discrete.overset, entries_for_a_launch);
    outgoing_ = Gathers(plan.outgoing, {}, grid_.discrete.overset);
    local_ = Gathers(plan.local, plan.early_ghosts, grid_.discrete.overset);
    sums_ = Rows("overwave::message_sums", plan.sums);
    ghosts_ = Rows("overwave::ghosts", plan.ghosts);
    exchange_.emplace(builder.world, plan.sends, plan.receives, builder.idle_work);
    first_sent_ = plan.first_sent;
    first_received_ = plan.first_received;
  });
}

std::size_t Constraints::table_bytes() const {
  std::size_t bytes = data_.size() * sizeof(DataSlot);
  for (const Gathers* gathers : {&outgoing_, &local_}) {
    bytes += gathers->whole.bytes() + gathers->planar.bytes();
  }
  for (const Rows* part : {&outgoing_.copies, &local_.copies, &local_.ghosts, &sums_, &ghosts_}) {
    bytes += 12 * (part->targets.size() + part->rows.weights.size());
  }
  return bytes;
}

void Constraints::set_data(const AnyField& u, const DataLevels& data) {
  with_values(u, [&](auto values) {
    launch("overwave::set_wall_data", grid_.space, data_task(data, values));
  });
}

void Constraints::renew_data(const AnyField& u, const DataLevels& data) {
  with_values(u, [&](auto values) {
    auto task = data_task(data, values);
    task.count = static_cast<int>(changing_data_);
    launch("overwave::set_wall_data", grid_.space, task);
  });
}

void Constraints::start(const AnyField& u) {
  if (exchange_->empty()) return;
  outgoing_.apply(grid_, u);
  with_values(
      u, [&](auto values) { exchange_->start(grid_.space, values, first_sent_, first_received_); });
}

void Constraints::finish(const AnyField& u) {
  local_.apply(grid_, u);
  if (!exchange_->empty()) exchange_->finish();
  with_values(u, [&](auto values) {
    launch("overwave::unpack_messages", grid_.space, sums_.task(values));
    launch("overwave::fill_ghosts", grid_.space, ghosts_.task(values));
  });
}

}  // namespace overwave
