#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "discrete/device/cut_step.hpp"
#include "discrete/device/matched_layers.hpp"
#include "discrete/device/upwinding.hpp"
#include "time/device/implicit_solve.hpp"
#include "time/device/losses/step_losses.hpp"
#include "time/device/phase_clock.hpp"
#include "time/device/second_pass.hpp"
#include "time/device/work_meter.hpp"

namespace overwave {

/// All that one step hands to the next.
struct State : TimeLevels {
  /// Lists the two time levels. Whatever else has a memory adds its own fields.
  explicit State(const DeviceGrid& grid);
  State(const State&) = delete;
  State& operator=(const State&) = delete;

  std::vector<StateField> fields;
};

/// What a step is given besides the state.
struct StepInputs {
  /// Without the forcing, the sources and the wall data, a step is a linear map of the state.
  bool driven = true;

  /// The change U(n+1) - U(n-1) of a wave that upwinding is to leave alone. The wave must have the
  /// step's wall data.
  std::optional<WeightedPair> undamped;

  /// Subtracts a further term from U(n-1), as a `StepTerm` does.
  std::function<void(const AnyField& previous)> subtract_term{};
};

/// The state of a problem, and the time step that advances it. Methods are collective unless they
/// only return a member.
class Integrator {
 public:
  /// The state starts at zero. The grid must outlive this.
  Integrator(const DeviceGrid& device_grid, const Communicator& ranks);

  /// Takes up new sources, forcing and wall data, with the state at zero. The constraints, the rows
  /// round bodies and the factors stay, and so do the addresses of the levels.
  void renew_drives();

  void step(const StepInputs& inputs = {});

  /// Continues from whatever has been written at the advanced points of the state's fields, as if
  /// `steps` steps had led to it.
  void resume(std::int64_t steps, bool driven = true);

  /// Before the first step: calls look() with the state one undriven step on, and then puts it
  /// back.
  void look_ahead(const std::function<void()>& look);

  /// Adds a field that no step reads, so that checkpoints keep it. Not collective.
  void keep(StateField field) { state_.fields.push_back(std::move(field)); }

  /// From step 3 on, the update that leads to each odd step raises these peaks, with both its
  /// levels. Returns the points at which it does. `renew_drives` ends that. Not collective.
  Region raise_in_updates(const PeakArrays& peaks);

  const State& state() const { return state_; }
  const WallData& wall_data() const { return *data_; }
  const StepTerms& forcing() const { return forcing_; }
  CutStep* cut() const { return cut_.get(); }           ///< null without bodies
  StepLosses* losses() const { return losses_.get(); }  ///< null if there are none
  MatchedLayers& layers() { return *layers_; }
  const WorkMeter& meter() const { return *meter_; }
  double mean_iterations() const { return implicit_ ? implicit_->mean_iterations() : 0; }

  const DeviceGrid& grid;
  const Communicator world;
  PhaseClock clock;

 private:
  void add_terms(ConstraintBuilder& builder, const Region& damped_in_matrix);
  Region share_explicit_update();

  const WallData* prepare_data(bool driven);
  void first_step(const WallData* data);
  void remember_previous(const WallData* data);
  void subtract_damping(const WallData* data);
  void predict(const StepInputs& inputs, const DataLevels& now);
  void absorb();
  void solve(const DataLevels& now, const DataLevels& second_difference);
  void correct(const WallData* data, const std::optional<WeightedPair>& undamped);
  void close_step(const DataLevels& next);
  void measure_work(const WallData* data);

  State state_;
  std::optional<ConstraintBuilder> lasting_;  ///< as the parts that `renew_drives` keeps left it
  std::size_t lasting_fields_ = 0;
  PhaseClock::Phase implicit_phase_ = PhaseClock::advance;  ///< of the solves and second passes
  std::unique_ptr<Constraints> constraints_;
  std::unique_ptr<WallData> data_;
  std::unique_ptr<SpatialOperator> operator_;
  BulkAdvance bulk_;  ///< has the points that `operator_` leaves to idle moments
  PeakArrays peaks_;
  StepTerms forcing_, damping_;
  std::unique_ptr<MatchedLayers> layers_;
  std::unique_ptr<CutStep> cut_;
  std::unique_ptr<StepLosses> losses_;
  std::unique_ptr<ImplicitSolve> implicit_;     ///< null if no grid has a matrix
  std::unique_ptr<SecondPass> second_pass_;     ///< null if no grid takes two passes
  std::unique_ptr<UpwindCorrector> corrector_;  ///< null without corrections
  std::unique_ptr<WorkMeter> meter_;
};

}  // namespace overwave
