// The methods of Simulation that hand out its patches and fields.
#include "overwave/simulation.hpp"
#include "io/tables.hpp"
#include "library/kept_results.hpp"
#include "library/solver.hpp"
#include "library/spec_of.hpp"

namespace overwave {
namespace {

const Patch& own_patch(const Solver& solver, const GridPatch& patch) {
  const std::vector<Patch>& all = solver.discrete().partition.patches;
  if (patch.number < 0 || patch.number >= static_cast<int>(all.size()) ||
      all[patch.number].rank != solver.rank() || all[patch.number].nodes.lo != patch.first ||
      all[patch.number].nodes.hi != shifted(patch.first, patch.extent)) {
    throw Error("", "this is not a patch of this simulation on this rank",
                "Take it from Simulation::patches.");
  }
  return all[patch.number];
}

}  // namespace

Simulation::Simulation(const Case& wave_case, MPI_Comm communicator)
    : solver_(std::make_unique<Solver>(spec_of(wave_case), communicator)) {}

Simulation::Simulation(Simulation&& other) noexcept = default;
Simulation& Simulation::operator=(Simulation&& other) noexcept = default;
Simulation::~Simulation() = default;

void Simulation::listen() {
  if (steps_taken() == 0 && solver_->discrete().problem.receivers) {
    traces_ = std::make_unique<ReceiversFile>(Path(), solver_->discrete(), solver_->stepper(),
                                              std::vector<double>(), solver_->world());
  }
  if (traces_) traces_->record();
}

void Simulation::step() {
  if (steps_taken() == 0) listen();
  solver_->step();
  listen();
}

Results Simulation::results() {
  Results kept;
  kept.summary = summary_json(summary(), "run", {});
  const Discretisation& discrete = solver_->discrete();
  keep_field(kept, "u", current_field(discrete, solver_->stepper())(0), discrete, solver_->world());
  if (steps_taken() == 0) listen();
  if (traces_) {
    traces_->flush();
    keep_traces(kept, traces_->traces(), discrete, solver_->world());
  }
  return kept;
}

void Simulation::reset(const Case& wave_case) {
  solver_->reset(spec_of(wave_case));
  traces_.reset();
}
bool Simulation::finished() const { return solver_->finished(); }
std::int64_t Simulation::steps_taken() const { return solver_->stepper().steps_taken(); }
double Simulation::time() const { return solver_->stepper().time(); }
double Simulation::dt() const { return solver_->discrete().plan.dt; }
Summary Simulation::summary() { return solver_->summary(); }

std::vector<GridPatch> Simulation::patches() const {
  const Discretisation& discrete = solver_->discrete();
  std::vector<GridPatch> own;
  for (std::size_t number = 0; number < discrete.partition.patches.size(); ++number) {
    const auto& [grid, nodes, rank] = discrete.partition.patches[number];
    if (rank != solver_->rank()) continue;
    own.push_back({static_cast<int>(number),
                   discrete.overset.grids[grid].name,
                   nodes.lo,
                   {nodes.extent(0), nodes.extent(1), nodes.extent(2)}});
  }
  return own;
}

std::vector<std::array<double, 3>> Simulation::positions(const GridPatch& patch) const {
  const Patch& own = own_patch(*solver_, patch);
  const ComponentGrid& grid = solver_->discrete().overset.grids[own.grid];
  std::vector<std::array<double, 3>> points;
  points.reserve(own.nodes.size());
  for_each_node(own.nodes, [&](const Index3& node) { points.push_back(grid.position(node)); });
  return points;
}

std::vector<std::uint8_t> Simulation::mask(const GridPatch& patch) const {
  const Patch& own = own_patch(*solver_, patch);
  const GridMask& roles = solver_->discrete().overset.masks[own.grid];
  std::vector<std::uint8_t> values(own.nodes.size());
  const auto mark = [&](const IndexSet& set, std::uint8_t value) {
    for_each_node(set.clipped(own.nodes),
                  [&](const Index3& node) { values[own.nodes.offset(node)] = value; });
  };
  mark(roles.discretisation, 1);
  mark(roles.fringe, 2);
  return values;
}

FieldStorage Simulation::storage(const GridPatch& patch, TimeLevel level) {
  own_patch(*solver_, patch);
  const auto [first, strides] = solver_->stepper().address(
      level == TimeLevel::current ? Level::current : Level::previous, patch.number);
  return {first, solver_->discrete().problem.scheme.precision == Precision::single_words, strides};
}

void Simulation::fields_changed() { solver_->take_up_changed_fields(); }

}  // namespace overwave
