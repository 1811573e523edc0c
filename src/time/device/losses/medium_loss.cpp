#include "time/device/losses/medium_loss.hpp"

#include <algorithm>
#include <cmath>
#include <string>

#include "discrete/device/media/listed_memory.hpp"
#include "physics/time_harmonic.hpp"
#include "time/device/state_fields.hpp"

namespace overwave {
namespace {

/// By slot of the time levels. Empty if the medium has no loss.
std::vector<double> loss_levels(const Subdomain& local) {
  std::vector<double> levels;
  for (const StoredPatch& patch : local.layout.patches()) {
    if (local.grid(patch).survey.loss == 0) continue;
    levels.resize(local.layout.size());
    local.grid(patch).medium->for_each_tile(
        patch.nodes, [&](const IndexBox& tile, const std::vector<NodeMedium>& means) {
          for_each_node(tile, [&](const Index3& node) {
            levels[patch.slot(node)] = means[tile.offset(node)].loss;
          });
        });
  }
  for (const auto& extra : levels.empty() ? std::vector<ExtraNumber>() : local.layout.extras()) {
    const Index3& node = local.discrete.overset.masks[extra.first].extras[extra.second];
    levels[local.layout.slot_of(extra)] = loss_level(local.discrete.grids[extra.first], node);
  }
  return levels;
}

}  // namespace

MediumLoss::MediumLoss(const DeviceGrid& grid, const Region& altered, const WavePoint& wave_at,
                       std::vector<StateField>& fields)
    : grid_(grid), step_(grid.discrete.losses->step) {
  const Discretisation& discrete = grid.discrete;
  const std::vector<double> by_slot = loss_levels(grid);
  SlotSet lossy(grid.layout.size());
  for (int slot = 0; slot < static_cast<int>(by_slot.size()); ++slot) {
    if (by_slot[slot] > 0) lossy.add(slot);
  }
  points_ = grid.marked(lossy) & grid.advanced;
  banded_ = grid.select(points_ - altered, [&](int n) {
    return discrete.grids[n].is_box() && discrete.grids[n].has_edges() &&
           !discrete.plan.implicit[n] && !discrete.problem.incident &&
           harmonic_settings(discrete.problem) == nullptr;
  });
  band_.emplace(grid, banded_);
  update_.emplace(grid, banded_, grid.levels, *band_, discrete.overset.order, grid.single());
  list_nodes(by_slot, wave_at);

  // The terms lie in different sets of the cache.
  stride_ = (band_->size() + slots_.size()) / 1024 * 1024 + 1024 + 7 * row_alignment;
  std::vector<double> levels(stride_);
  for (std::size_t n = 0; n < banded_.sets.size(); ++n) {
    for (const StoredPatch& window : band_->windows(n)) {
      for_each_node(banded_.sets[n].clipped(window.nodes), [&](const Index3& node) {
        levels[window.slot(node)] = by_slot[grid.layout.patches()[n].slot(node)];
      });
    }
  }
  for (std::size_t n = 0; n < slots_.size(); ++n) levels[band_->size() + n] = by_slot[slots_[n]];
  levels_ = grid.single() ? AnyField(upload("overwave::loss_levels",
                                            std::vector<float>(levels.begin(), levels.end())))
                          : AnyField(upload("overwave::loss_levels", levels));
  memories_ = zero_field("overwave::loss_memories", step_.terms * stride_, grid.single());
  lost_ = uninitialised<double>("overwave::lost", slots_.size());
  for (int term = 0; term < step_.terms; ++term) fields.push_back(memory_field(term));
}

void MediumLoss::list_nodes(const std::vector<double>& by_slot, const WavePoint& wave_at) {
  const Discretisation& discrete = grid_.discrete;
  const Region listed = points_ - banded_;
  std::vector<TotalSlot> nodes;
  for (const LossStage stage : loss_stages) {
    for (std::size_t n = 0; n < listed.sets.size(); ++n) {
      const StoredPatch& patch = grid_.layout.patches()[n];
      if (loss_stage(discrete, patch.grid) != stage) continue;
      for_each_node(listed.sets[n], [&](const Index3& node) {
        nodes.push_back({patch.slot(node), wave_at(patch.grid, node)});
      });
    }
    for (const ExtraNumber& extra : grid_.layout.extras()) {
      const int slot = grid_.layout.slot_of(extra);
      if (stage == LossStage::one_pass && !by_slot.empty() && by_slot[slot] > 0)
        nodes.push_back(
            {slot, wave_at(extra.first, discrete.overset.masks[extra.first].extras[extra.second])});
    }
    std::sort(nodes.begin() + starts_[static_cast<int>(stage)], nodes.end(),
              [](const TotalSlot& a, const TotalSlot& b) { return a.slot < b.slot; });
    starts_[static_cast<int>(stage) + 1] = static_cast<int>(nodes.size());
  }
  for (const TotalSlot& node : nodes) slots_.push_back(node.slot);
  nodes_ = upload("overwave::lossy_nodes", nodes);
}

std::int64_t MediumLoss::listed_place(LossStage stage, int slot) const {
  const auto end = slots_.begin() + starts_[static_cast<int>(stage) + 1];
  const auto found = std::lower_bound(slots_.begin() + starts_[static_cast<int>(stage)], end, slot);
  return found != end && *found == slot ? band_->size() + (found - slots_.begin()) : -1;
}

StateField MediumLoss::memory_field(int term) const {
  std::vector<int> grids;
  for (int n = 0; n < static_cast<int>(grid_.discrete.grids.size()); ++n) {
    if (grid_.discrete.grids[n].survey.loss > 0) grids.push_back(n);
  }
  StateField field =
      field_with_extras("relaxation_" + std::to_string(term), std::move(grids), grid_);
  const auto of_term = [first = static_cast<std::int64_t>(term * stride_)](std::int64_t place) {
    return place < 0 ? -1 : first + place;
  };
  const auto of_nodes = [this, of_term](int number, const IndexBox& box) {
    const StoredPatch& patch = *grid_.layout.find(number);
    const std::size_t n = &patch - grid_.layout.patches().data();
    std::vector<std::int64_t> places(box.size(), -1);
    const IndexSet banded = banded_.sets[n].clipped(box);
    for_each_node(banded, [&](const Index3& node) {
      places[box.offset(node)] = of_term(band_->window(n, node).slot(node));
    });
    for_each_node(points_.sets[n].clipped(box) - banded, [&](const Index3& node) {
      places[box.offset(node)] =
          of_term(listed_place(loss_stage(grid_.discrete, patch.grid), patch.slot(node)));
    });
    return places;
  };
  std::vector<std::int64_t> extras;
  for (const ExtraNumber& extra : grid_.layout.extras())
    extras.push_back(of_term(listed_place(LossStage::one_pass, grid_.layout.slot_of(extra))));
  field.read = [this, of_nodes](int patch, const IndexBox& box, double* values) {
    read_listed(grid_.space, memories_, of_nodes(patch, box), values);
  };
  field.write = [this, of_nodes](int patch, const IndexBox& box, const double* values) {
    write_listed(grid_.space, memories_, of_nodes(patch, box), values);
  };
  field.read_extras = [this, extras](double* values) {
    read_listed(grid_.space, memories_, extras, values);
  };
  field.write_extras = [this, extras](const double* values) {
    write_listed(grid_.space, memories_, extras, values);
  };
  return field;
}

template <class Real>
LossArrays<Real> MediumLoss::arrays(std::int64_t step, int first) const {
  if (levels_.as<Real>().size() == 0) return {};
  return {levels_.as<Real>().data() + first,
          step_.terms > 0 ? memories_.as<Real>().data() + first : nullptr,
          static_cast<std::ptrdiff_t>(stride_), step_.rounded<Real>(),
          StepShares<Real>::of_step(step)};
}

void MediumLoss::prepare(const TimeLevels& u, const IncidentLevels& wave) const {
  with_precision(grid_.single(), [&](auto real) {
    using Real = decltype(real);
    for_each_index("overwave::prepare_loss", grid_.space, slots_.size(),
                   PrepareLoss<Real>{nodes_.data(), arrays<Real>(u.step, band_->size()), wave,
                                     u.current.as(real).data(), u.previous.as(real).data(),
                                     lost_.data(), starts_[2]});
  });
}

void MediumLoss::add(int first, int end, const std::array<double, 3>& weights, const TimeLevels& u,
                     const AnyField& result) const {
  with_precision(grid_.single(), [&](auto real) {
    using Real = decltype(real);
    const LossArrays<Real> loss = arrays<Real>(u.step, band_->size() + first);
    for_each_index(
        "overwave::add_loss", grid_.space, end - first,
        AddLoss<Real>{nodes_.data() + first, loss.levels, lost_.data() + first, loss.step.inertia,
                      weights[0], weights[1], weights[2], u.current.as(real).data(),
                      u.previous.as(real).data(), result.as(real).data()});
  });
}

void MediumLoss::add_known(const AnyField& previous) const {
  add(starts_[2], starts_[3], {grid_.discrete.plan.scheme.implicit_step.forcing, 0, 0},
      {0, previous, previous}, previous);
}

void MediumLoss::advance(const TimeLevels& u) const {
  update_->advance(u.current, u.previous, 1, {},
                   {arrays<double>(u.step, 0), arrays<float>(u.step, 0)});
}

void MediumLoss::finish(LossStage stage, const AnyField& next) const {
  const int first = starts_[static_cast<int>(stage)], end = starts_[static_cast<int>(stage) + 1];
  with_precision(grid_.single(), [&](auto real) {
    using Real = decltype(real);
    const LossArrays<Real> loss = arrays<Real>(1, band_->size() + first);
    for_each_index("overwave::take_loss", grid_.space, end - first,
                   TakeLoss<Real>{nodes_.data() + first, loss.levels, lost_.data() + first,
                                  loss.step.inertia, next.as(real).data()});
  });
}

void MediumLoss::subtract_harmonic(const TimeLevels& u, double theta,
                                   const AnyField& result) const {
  add(0, starts_[2], {-1, 2 * std::cos(theta), -1}, u, result);
  add(starts_[2], starts_[3], {-1, 2 * std::cos(theta) - 2, 0}, u, result);
}

}  // namespace overwave
