#include "time/device/losses/wall_loss.hpp"

#include <algorithm>
#include <utility>

#include "discrete/cut/cut_plan.hpp"
#include "kernels/cut_step.hpp"

namespace overwave {
namespace {

/// The rows with these numbers, over the places of their columns times a width.
SparseRows local_rows(const SparseRows& rows, const std::vector<int>& numbers,
                      const std::vector<int>& places, int width = 1) {
  SparseRows own;
  for (const int row : rows.rows() > 0 ? numbers : std::vector<int>()) {
    for (auto n = rows.starts[row]; n < rows.starts[row + 1]; ++n)
      own.add(width * places[rows.columns[n]], rows.weights[n]);
    own.end_row();
  }
  return own;
}

std::vector<Message> in_pairs(std::vector<Message> messages) {
  for (Message& message : messages) message = {message.rank, 2 * message.offset, 2 * message.count};
  return messages;
}

}  // namespace

WallLoss::WallLoss(ConstraintBuilder& builder, LossStage stage, const WavePoint& wave_at,
                   std::vector<StateField>& fields)
    : grid_(builder.grid), implicit_(stage == LossStage::implicit), points_(grid_.nothing()) {
  const WallPorts& ports = grid_.discrete.losses->ports(stage);
  const Partition& partition = grid_.discrete.partition;
  std::vector<int> node_owners, port_owners(ports.count());
  for (const auto& [grid, node, extra] : ports.nodes)
    node_owners.push_back(partition.patches[partition.owner(grid, node)].rank);
  for (int port = 0; port < ports.count(); ++port) {
    if (const auto first = ports.reading.starts[port]; first < ports.reading.starts[port + 1])
      port_owners[port] = node_owners[ports.reading.columns[first]];
  }
  const auto reads_of = [](const SparseRows& rows, const std::vector<int>& readers,
                           const auto& read) {
    for_each_entry(rows,
                   [&](int row, int column, double /*weight*/) { read(readers[row], column); });
  };
  const SharedValues nodes(
      node_owners, [&](const auto& read) { reads_of(ports.reading, port_owners, read); },
      builder.world.rank());
  const SharedValues fluxes(
      port_owners,
      [&](const auto& read) {
        reads_of(ports.coupling, port_owners, read);
        reads_of(ports.forcing, node_owners, read);
      },
      builder.world.rank());

  add_nodes(ports, nodes, wave_at);
  add_ports(ports, fluxes, fields, stage);
  reading_ =
      DeviceRows("overwave::port_reading", local_rows(ports.reading, fluxes.own, nodes.places, 2));
  coupling_ =
      DeviceRows("overwave::port_coupling", local_rows(ports.coupling, fluxes.own, fluxes.places));
  forcing_ =
      DeviceRows("overwave::port_forcing", local_rows(ports.forcing, nodes.own, fluxes.places));
  const auto no_work = [] { return false; };
  node_exchange_.emplace(builder.world, in_pairs(nodes.sends), in_pairs(nodes.receives), no_work);
  flux_exchange_.emplace(builder.world, fluxes.sends, fluxes.receives, no_work);
  sweeps_ = ports.sweeps;
}

void WallLoss::add_nodes(const WallPorts& ports, const SharedValues& nodes,
                         const WavePoint& wave_at) {
  std::vector<TotalSlot> slots;
  std::vector<double> yielding;
  SlotSet touched(grid_.layout.size());
  for (const int number : nodes.own) {
    const auto& [grid, node, extra] = ports.nodes[number];
    slots.push_back({slot_of(grid_, grid, {node, extra}).value(), wave_at(grid, node)});
    yielding.push_back(ports.yielding[number]);
    touched.add(slots.back().slot);
  }
  own_nodes_ = static_cast<int>(slots.size());
  for (const int number : nodes.sent) slots.push_back(TotalSlot(slots[nodes.places[number]]));
  points_ = grid_.marked(touched);
  nodes_ = upload("overwave::port_nodes", slots);
  yielding_ = upload("overwave::port_yielding", yielding);
  x_ = zero_array("overwave::port_values", std::size_t{2} * nodes.size);
  extrapolated_ = zero_array("overwave::port_extrapolated", slots.size());
}

void WallLoss::add_ports(const WallPorts& ports, const SharedValues& own,
                         std::vector<StateField>& fields, LossStage stage) {
  std::vector<PortLaw> laws;
  std::vector<Biquad> filters;
  for (const WallLaw& law : ports.laws) {
    const auto count = static_cast<int>(law.filters.size());
    laws.push_back(
        {static_cast<int>(filters.size()), count, law.direct(), law.inertia(), law.spring});
    filters.insert(filters.end(), law.filters.begin(), law.filters.end());
    width_ = std::max(width_, 2 * count);
  }
  std::vector<Port> list;
  std::vector<int> sent;
  for (const int port : own.own)
    list.push_back({ports.law_of[port], ports.divisors[port], 0, 0, 0});
  for (const int port : own.sent) sent.push_back(own.places[port]);
  ports_ = upload("overwave::ports", list);
  laws_ = upload("overwave::port_laws", laws);
  filters_ = upload("overwave::port_filters", filters);
  sent_ports_ = upload("overwave::sent_ports", sent);
  for (Array<double>* values : {&flux_, &better_})
    *values = zero_array("overwave::port_fluxes", own.size);
  memories_ = zero_array("overwave::port_memories", list.size() * width_);
  if (width_ == 0) return;

  StateField& field = fields.emplace_back(
      StateField{"walls_" + std::to_string(static_cast<int>(stage)), {}, false, {}, {}});
  field.extra_count = static_cast<std::size_t>(ports.count()) * width_;
  for (const std::size_t port : own.own) {
    for (int n = 0; n < width_; ++n) field.extra_places.push_back(port * width_ + n);
  }
  field.read_extras = [this](double* values) {
    Kokkos::deep_copy(HostValues<double>(values, memories_.size()), memories_);
  };
  field.write_extras = [this](const double* values) {
    Kokkos::deep_copy(memories_, HostValues<const double>(values, memories_.size()));
  };
}

void WallLoss::share_nodes() {
  if (node_exchange_->empty()) return;
  node_exchange_->start(grid_.space, Field(x_), 2 * own_nodes_,
                        2 * static_cast<int>(nodes_.size()));
  node_exchange_->finish();
}

void WallLoss::share_fluxes() {
  if (flux_exchange_->empty()) return;
  const auto first_sent = static_cast<int>(ports_.size());
  for_each_index("overwave::pack_ports", grid_.space, sent_ports_.size(),
                 PackCut{sent_ports_.data(), flux_.data(), flux_.data() + first_sent});
  flux_exchange_->start(grid_.space, Field(flux_), first_sent,
                        first_sent + static_cast<int>(sent_ports_.size()));
  flux_exchange_->finish();
}

void WallLoss::prepare(const TimeLevels& u, const DataLevels& wave_now, const IncidentLevels& wave,
                       double foreseen) {
  const auto shares = StepShares<double>::of_step(u.step);
  starts_ = u.step == 0;
  with_precision(grid_.single(), [&](auto real) {
    for_each_index("overwave::gather_ports", grid_.space, nodes_.size(),
                   GatherPorts<decltype(real)>{
                       nodes_.data(), shares, wave_now, wave, u.current.as(real).data(),
                       u.previous.as(real).data(), x_.data(), extrapolated_.data()});
  });
  share_nodes();
  for_each_index(
      "overwave::begin_ports", grid_.space, ports_.size(),
      BeginPorts{arrays(), reading_.views(), x_.data(), shares.known, foreseen, flux_.data()});
}

void WallLoss::spread(double scale, const AnyField& level, bool yielding) {
  share_fluxes();
  with_precision(level.single(), [&](auto real) {
    const SpreadFluxes<decltype(real)> fluxes{nodes_.data(), forcing_.views(),
                                              flux_.data(),  yielding ? yielding_.data() : nullptr,
                                              scale,         level.as(real).data()};
    for_each_index("overwave::spread_fluxes", grid_.space, own_nodes_, fluxes);
  });
}

void WallLoss::finish(const AnyField& next) {
  if (implicit_ && width_ == 0) return;
  with_precision(next.single(), [&](auto real) {
    for_each_index("overwave::gather_second", grid_.space, nodes_.size(),
                   GatherSecond<decltype(real)>{nodes_.data(), next.as(real).data(),
                                                extrapolated_.data(), x_.data()});
  });
  share_nodes();
  for_each_index("overwave::drive_ports", grid_.space, ports_.size(),
                 DrivePorts{arrays(), reading_.views(), x_.data(), flux_.data()});
  for (int sweep = 0; sweep < sweeps_; ++sweep) {
    share_fluxes();
    for_each_index("overwave::sweep_ports", grid_.space, ports_.size(),
                   SweepPorts{ports_.data(), coupling_.views(), flux_.data(), better_.data()});
    std::swap(flux_, better_);
  }
  for_each_index("overwave::advance_filters", grid_.space, width_ > 0 ? ports_.size() : 0,
                 AdvanceFilters{arrays(), flux_.data()});
  if (!implicit_) spread(-1, next, true);
}

}  // namespace overwave
