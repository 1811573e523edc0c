#include "discrete/device/cut_step.hpp"

#include "discrete/cut/cut_plan.hpp"

namespace overwave {

CutStep::CutStep(ConstraintBuilder& builder) : grid_(builder.grid) {
  builder.world.together([&] {
    const CutPlan plan(grid_, builder.world.rank());
    std::vector<CutSlot> own;
    for (const auto& [slot, wave, mass] : plan.own) own.push_back({slot, wave, mass});
    own_ = upload("overwave::cut_slots", own);
    sent_ = upload("overwave::cut_sent", plan.sent);
    laplacian_ = DeviceRows("overwave::cut_laplacian", plan.laplacian);
    remainder_ = DeviceRows("overwave::cut_remainder", plan.remainder);
    for (Array<double>* values : {&x_, &b_})
      *values = zero_array("overwave::cut_values", plan.first_datum + plan.data.size());
    exchange_.emplace(builder.world, plan.sends, plan.receives, [] { return false; });
    stepped_ = plan.stepped;
    passed_ = plan.passed;
    first_datum_ = plan.first_datum;
    add_data(plan, builder.data_points);
  });
  walls_driven_ = builder.world.max(walls_driven_ ? 1 : 0) > 0;
}

void CutStep::add_data(const CutPlan& plan, DataPoints& points) {
  std::vector<CutDataSlot> slots;
  for (std::size_t n = 0; n < plan.data.size(); ++n) {
    const CutDatum& datum = plan.data[n];
    const auto [drive, fresh] = drives_.try_emplace({datum.kind, datum.number});
    Boundary& holder = drive->second;
    if (fresh) holder.data = function_of(datum, grid_.discrete);
    const DataPoint point{&holder, datum.position, datum.normal, plan.cells[n], WallPart::data};
    slots.push_back({holder.data ? points.add(point) : DataPoints::zero, datum.derivative, 0, 0});
    walls_driven_ =
        walls_driven_ ||
        (holder.data && (datum.kind == CutDatum::wall || datum.kind == CutDatum::incident));
  }
  for_each_entry(plan.laplacian, [&](int row, int column, double weight) {
    if (column >= first_datum_)
      slots[column - first_datum_].weight +=
          plan.own[row].mass * std::pow(weight / grid_.discrete.plan.dt, 2);
  });
  data_ = upload("overwave::cut_data", slots);
}

void CutStep::exchange(const Array<double>& values) {
  if (exchange_->empty()) return;
  const auto first_sent = static_cast<int>(own_.size());
  for_each_index("overwave::pack_cut", grid_.space, sent_.size(),
                 PackCut{sent_.data(), values.data(), values.data() + first_sent});
  exchange_->start(grid_.space, Field(values), first_sent,
                   first_sent + static_cast<int>(sent_.size()));
  exchange_->finish();
}

void CutStep::gather(const AnyField& current, const AnyField& previous, double lag,
                     double wave_share) {
  with_precision(current.single(), [&](auto real) {
    for_each_index("overwave::gather_cut", grid_.space, own_.size(),
                   GatherCut<decltype(real)>{own_.data(), current.as(real).data(),
                                             previous.as(real).data(), lag, wave_share, x_.data()});
  });
  exchange(x_);
}

void CutStep::renew_drives() {
  for (auto& [key, holder] : drives_) {
    CutDatum datum{};
    datum.kind = static_cast<decltype(datum.kind)>(key.first);
    datum.number = key.second;
    holder.data = function_of(datum, grid_.discrete);
  }
}

void CutStep::update(const AnyField& u, const AnyField& result, double own_share,
                     const DataLevels& data) {
  const StepPlan& plan = grid_.discrete.plan;
  for_each_index("overwave::set_cut_data", grid_.space, data_.size(),
                 SetCutData{data_.data(), data, x_.data() + first_datum_, b_.data() + first_datum_,
                            plan.dt * plan.dt});
  driven_steps_ += data.places != nullptr ? 1 : 0;
  gather(u, u, 0, 1);
  const double square = plan.scheme.explicit_step.right.square;
  // The rows beyond those that are stepped are short, so the threads share them apart.
  const auto first_pass = [&](int first, int count) {
    return index_task(count,
                      FirstCutPass{own_.data(), laplacian_.views(), x_.data(), b_.data(), first});
  };
  launch("overwave::first_cut_pass", grid_.space, first_pass(0, stepped_),
         first_pass(stepped_, square != 0 ? passed_ - stepped_ : 0));
  if (square != 0) exchange(b_);
  with_precision(u.single(), [&](auto real) {
    for_each_index("overwave::second_cut_pass", grid_.space, stepped_,
                   SecondCutPass<decltype(real)>{
                       own_.data(), laplacian_.views(), remainder_.views(), x_.data(), b_.data(),
                       square, own_share, u.as(real).data(), result.as(real).data()});
  });
}

double CutStep::energy(const TimeLevels& u, double lag) {
  gather(u.current, u.previous, lag, 0);
  double sum = 0;
  with_precision(u.current.single(), [&](auto real) {
    sum = sum_over_indices(
        "overwave::cut_energy", grid_.space, stepped_,
        CutEnergy<decltype(real)>{own_.data(), laplacian_.views(), x_.data(), first_datum_,
                                  walls_driven_ ? 0.0 : 1.0, u.current.as(real).data(),
                                  u.previous.as(real).data()});
  });
  return 0.5 * sum / std::pow(grid_.discrete.plan.dt, 2);
}

/// A step adds at most the size of its load to the root of the energy. The square of that sum is
/// bounded by Cauchy's inequality.
double CutStep::work() const {
  return driven_steps_ * sum_over_indices("overwave::cut_work", grid_.space, data_.size(),
                                          CutDataEnergy{data_.data()});
}

}  // namespace overwave
