// How an Integrator is put together. Its step is in integrator.cpp.
#include <algorithm>
#include <memory>
#include <numeric>
#include <utility>

#include "discrete/dissipation.hpp"
#include "overset/reach.hpp"
#include "physics/incident_wave.hpp"
#include "time/device/integrator.hpp"
#include "time/device/state_fields.hpp"

namespace overwave {
namespace {

StateField level_field(const char* name, const DeviceGrid& grid, const AnyField& level) {
  std::vector<int> all(grid.discrete.grids.size());
  std::iota(all.begin(), all.end(), 0);
  StateField field = field_with_extras(name, std::move(all), grid);
  field.read = [&](int patch, const IndexBox& box, double* values) {
    const StoredPatch& stored = *grid.layout.find(patch);
    grid.read(level, stored, box, values);
    const IndexSet unused =
        IndexSet(box) - grid.shown.sets[&stored - grid.layout.patches().data()].clipped(box);
    for (const Span& span : unused.spans())
      std::fill_n(values + box.offset(span.first()), span.length(), 0.0);
  };
  field.write = [&](int patch, const IndexBox& box, const double* values) {
    grid.write(level, *grid.layout.find(patch), box, values);
  };
  const StoredPatch& row = grid.layout.extra_row();
  field.read_extras = [&](double* values) { grid.read(level, row, row.nodes, values); };
  field.write_extras = [&](const double* values) { grid.write(level, row, row.nodes, values); };
  return field;
}

StateField memory_field(const MatchedLayers& layers, const MatchedLayers::Memory& memory) {
  StateField field{memory.name, {memory.grid}, false, {}, {}, memory.nodes};
  field.read = [&layers, memory](int patch, const IndexBox& box, double* values) {
    layers.read(memory, patch, box, values);
  };
  field.write = [&layers, memory](int patch, const IndexBox& box, const double* values) {
    layers.write(memory, patch, box, values);
  };
  return field;
}

/// The nodes at which a time level must be known.
Region wanted_nodes(const Subdomain& local) {
  const Region points = local.region([&](const StoredPatch& patch) {
    return local.mask(patch).discretisation.clipped(patch.nodes);
  }) - local.cut;
  // The energy reads one node beyond each point, on Dirichlet walls too.
  const Region read =
      SpatialOperator::reach(local, local.advanced - local.cut, local.discrete.overset.order) |
      local.reach(points, star_reach, 1) | local.shown | layer_reach(local);
  return read - beyond_matched_layers(local);
}

}  // namespace

StateField field_with_extras(std::string name, std::vector<int> grids, const Subdomain& local) {
  StateField field{std::move(name), std::move(grids), false, {}, {}};
  std::vector<std::size_t> starts;
  for (const GridMask& mask : local.discrete.overset.masks)
    starts.push_back(std::exchange(field.extra_count, field.extra_count + mask.extras.size()));
  for (const auto& [grid, extra] : local.layout.extras())
    field.extra_places.push_back(starts[grid] + extra);
  return field;
}

State::State(const DeviceGrid& grid)
    : fields{level_field("current", grid, current), level_field("previous", grid, previous)} {}

Integrator::Integrator(const DeviceGrid& device_grid, const Communicator& ranks)
    : grid(device_grid), world(ranks), clock(grid.space), state_(grid) {
  const ProfilingRegion region("set-up");
  const Discretisation& discrete = grid.discrete;
  ConstraintBuilder builder{grid, world, [this] { return bulk_.advance_piece(); }, {}};
  constraints_ = std::make_unique<Constraints>(builder, wanted_nodes(grid), Constraints::as_levels);
  if (!discrete.plan.blocks.empty())
    implicit_ = std::make_unique<ImplicitSolve>(builder, state_.fields);
  for (int number = 0; number < static_cast<int>(discrete.grids.size()); ++number) {
    if (discrete.plan.implicit[number]) implicit_phase_ = PhaseClock::implicit;
    if (!second_pass_ && discrete.takes_two_passes(number))
      second_pass_ = std::make_unique<SecondPass>(builder);
  }

  if (discrete.overset.bodies) cut_ = std::make_unique<CutStep>(builder);
  lasting_.emplace(builder);
  lasting_fields_ = state_.fields.size();
  renew_drives();
}

void Integrator::renew_drives() {
  const Discretisation& discrete = grid.discrete;
  const UpwindSpec& upwind = discrete.problem.scheme.upwind;
  ConstraintBuilder builder = *lasting_;
  state_.fields.resize(lasting_fields_);
  state_.step = 0;
  peaks_ = {};
  if (cut_) cut_->renew_drives();
  forcing_.clear();
  damping_.clear();
  const Region damped = upwind.type == UpwindType::none ? grid.nothing() : damped_points(grid);
  const Region in_matrix =
      grid.select(damped, [&](int number) { return damped_in_matrix(discrete, number); });
  add_terms(builder, in_matrix);
  Region altered = layers_->points() | grid.cut;
  // A Bloch phase brings a term of `StepInputs` everywhere.
  if (norm(bloch_phases(discrete.problem)) > 0) altered = altered | grid.advanced;
  for (const StepTerms* terms : {&forcing_, &damping_}) {
    for (const auto& term : *terms) altered = altered | term->points();
  }
  if (discrete.losses) {
    losses_ = std::make_unique<StepLosses>(builder, altered, state_.fields);
    altered = altered | losses_->points();
  }
  if (upwind.type != UpwindType::none && upwind.corrections > 0) {
    const Region solved = (implicit_ ? implicit_->sources() : grid.nothing()) |
                          (second_pass_ ? second_pass_->points() : grid.nothing());
    corrector_ = std::make_unique<UpwindCorrector>(builder, damped - in_matrix, solved, altered);
  }

  world.together([&] { meter_ = std::make_unique<WorkMeter>(builder, forcing_); });
  data_ = std::make_unique<WallData>(discrete, builder.data_points.points(), world);
  world.together([&] {
    share_explicit_update();
    if (state_.current.size() == 0) {
      state_.current = constraints_->make_field("overwave::level_a", grid.single());
      state_.previous = constraints_->make_field("overwave::level_b", grid.single());
      return;
    }
    for (const AnyField* level : {&state_.current, &state_.previous})
      with_values(*level, [&](auto values) { Kokkos::deep_copy(grid.space, values, 0); });
  });
}

void Integrator::add_terms(ConstraintBuilder& builder, const Region& damped_in_matrix) {
  const Problem& problem = grid.discrete.problem;
  const Excitation* excitation = problem.excitation.get();
  if (excitation != nullptr && !excitation->forcing.empty())
    forcing_.push_back(volume_forcing(grid, world));
  world.together([&] {
    if (excitation != nullptr && !excitation->sources.empty())
      forcing_.push_back(point_sources(grid));
    if (layer_reach(grid).size() > 0) damping_.push_back(layer_damping(grid));
    layers_ = std::make_unique<MatchedLayers>(grid);
  });
  for (const MatchedLayers::Memory& memory : layers_->memories())
    state_.fields.push_back(memory_field(*layers_, memory));
  if (problem.scheme.upwind.type == UpwindType::monolithic)
    damping_.push_back(std::make_unique<MonolithicUpwinding>(builder, damped_in_matrix));
}

/// Parts the advanced points that `cut_` and `losses_` leave among `operator_`, `bulk_`, and in
/// single precision `implicit_`. Returns those of `bulk_`.
Region Integrator::share_explicit_update() {
  Region read = constraints_->sent_sources();
  if (implicit_) read = read | implicit_->sources();
  if (second_pass_) read = read | second_pass_->sources();
  if (corrector_) read = read | corrector_->sources();
  if (losses_) read = read | losses_->points();
  const Region plain = grid.advanced - grid.cut - (losses_ ? losses_->advanced() : grid.nothing());
  Region unread = grid.select(plain - read, [&](int number) {
    return (world.size() > 1 || peaks_.peak != nullptr) && grid.discrete.grids[number].is_box();
  });
  bulk_ = BulkAdvance(grid, unread, world.size() > 1);
  operator_ = std::make_unique<SpatialOperator>(
      grid, plain - (grid.single() ? unread | grid.implicit : unread), grid.levels,
      grid.discrete.overset.order, grid.single(),
      corrector_ ? corrector_->keeping() : SpatialOperator::Keeping{grid.nothing(), grid.levels});
  return unread;
}

Region Integrator::raise_in_updates(const PeakArrays& peaks) {
  peaks_ = peaks;
  return share_explicit_update();
}

}  // namespace overwave
