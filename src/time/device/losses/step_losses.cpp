#include "time/device/losses/step_losses.hpp"

#include <cmath>

#include "geometry/absorbing_layer.hpp"
#include "overset/grid_finder.hpp"
#include "physics/incident_wave.hpp"
#include "time/device/losses/medium_loss.hpp"
#include "time/device/losses/wall_loss.hpp"

namespace overwave {
namespace {

IncidentLevels incident_levels(const WallData* data, std::int64_t n) {
  if (n == 0) return {blend(data, {{0, 1, true}}), blend(data, {{1}, {0, -1}, {0, -1, true}})};
  return {blend(data, {{n}, {n - 1, -1}}), blend(data, {{n + 1}, {n, -2}, {n - 1}})};
}

}  // namespace

StepLosses::StepLosses(ConstraintBuilder& builder, const Region& altered,
                       std::vector<StateField>& fields) {
  const Discretisation& discrete = builder.grid.discrete;
  if (discrete.problem.incident) wave_.data = discrete.problem.incident->field();
  const WavePoint wave_at = [&](int number, const Index3& node) {
    const DiscreteGrid& grid = discrete.grids[number];
    if (!wave_.data || !stated_nodes(grid).contains(node)) return DataPoints::zero;
    return builder.data_points.add(
        {&wave_, grid.position(node), {}, cell_size(grid, to_vec3(node)), WallPart::data});
  };
  builder.world.together([&] {
    medium_ = std::make_unique<MediumLoss>(builder.grid, altered, wave_at, fields);
    points_ = medium_->points();
    for (const LossStage stage : loss_stages) {
      walls_.push_back(std::make_unique<WallLoss>(builder, stage, wave_at, fields));
      points_ = points_ | walls_.back()->points();
    }
  });
}

StepLosses::~StepLosses() = default;

const Region& StepLosses::advanced() const { return medium_->advanced(); }

void StepLosses::prepare(const TimeLevels& u, const WallData* data) {
  const IncidentLevels wave = incident_levels(data, u.step);
  medium_->prepare(u, wave);
  for (const auto& wall : walls_) wall->prepare(u, blend(data, {{u.step}}), wave);
}

void StepLosses::before_update(const AnyField& previous) const {
  medium_->add_known(previous);
  walls_.back()->spread(1, previous);
}

void StepLosses::after_update(const TimeLevels& u) {
  medium_->advance(u);
  medium_->finish(LossStage::one_pass, u.previous);
  walls_[0]->finish(u.previous);
}

void StepLosses::after_solves(const AnyField& next) {
  medium_->finish(LossStage::two_passes, next);
  walls_[1]->finish(next);
  walls_[2]->finish(next);
}

void StepLosses::subtract_harmonic(const TimeLevels& u, const WallData* data, double theta,
                                   const AnyField& result) {
  const IncidentLevels wave = incident_levels(data, u.step);
  medium_->prepare(u, wave);
  medium_->subtract_harmonic(u, theta, result);
  for (const auto& wall : walls_) {
    wall->prepare(u, blend(data, {{u.step}}), wave, 2 * std::cos(theta) - 2);
    wall->spread(-1 / wall->forcing_weight(), result);
  }
}

}  // namespace overwave
