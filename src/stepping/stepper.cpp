#include "stepping/stepper.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "overset/reach.hpp"
#include "stepping/bulk_advance.hpp"
#include "stepping/damping.hpp"
#include "stepping/double_copy.hpp"
#include "stepping/field_sums.hpp"
#include "stepping/implicit_solve.hpp"
#include "stepping/layer_damping.hpp"
#include "stepping/monitor.hpp"
#include "stepping/phase_clock.hpp"
#include "stepping/predictor.hpp"
#include "stepping/stepper_parts.hpp"
#include "stepping/time_scheme.hpp"
#include "stepping/upwinding.hpp"

namespace overwave {
namespace {

/// A check is one pass over the field, about half a step.
constexpr int steps_between_checks = 32;

constexpr int solve_number(Level level) {
  return static_cast<int>(level) - static_cast<int>(Level::solve_a);
}
static_assert(solve_number(Level::solve_c) + 1 == KrylovSolver::remembered);

}  // namespace

struct Stepper::State {
  State(const Problem& whole, const Communicator& ranks) : problem(whole), world(ranks) {
    world.together([&] { grid.emplace(problem, world.rank()); });
    ClosureWorkshop workshop{*grid, world, [this] { return bulk && bulk->advance_piece(); }, {}};
    const std::array<Region, forced_sets> forced = build_operators(workshop);
    data.emplace(problem, workshop.data_points.points(), world);
    // Round a body in a large box, most of the workspace is never touched and costs no memory.
    const auto workspace = 4 * kept_points > workshop.slots ? swept_field : sparse_field;
    const bool single = grid->single();
    world.together([&] {
      fields = {swept_field("overwave::level_a", workshop.slots, single),
                swept_field("overwave::level_b", workshop.slots, single),
                workspace("overwave::kept", workshop.slots, single),
                workspace("overwave::scratch", workshop.slots, single)};
      if (doubles) doubles->allocate(workshop.slots);
      if (problem.spec.exact) exact.emplace(*grid, problem.spec.exact);
      set_initial_data(*grid, exact ? &*exact : nullptr, fields);
    });
    if (krylov()) krylov()->attach(stiff_fields().scratch, data->blend({}));
    if (problem.spec.excitation) drive.emplace(*grid, forced, fields, world);
    close_levels();
    monitor.emplace(*grid, world, fields);
    monitor->check(fields, *data, 0);
  }

  /// Returns the sets of points that a Drive needs.
  std::array<Region, forced_sets> build_operators(ClosureWorkshop& workshop) {
    const SchemeSpec& scheme = problem.spec.scheme;
    const Region points = grid->region([&](const StoredPatch& patch) {
      return grid->mask(patch).discretisation.clipped(patch.nodes);
    });
    // The energy reads one node beyond each point, on Dirichlet walls too.
    closure.emplace(workshop, grid->reach(grid->advanced, laplacian_reach, scheme.order / 2) |
                                  grid->reach(points, star_reach, 1) | grid->shown |
                                  layers.emplace(*grid).reach());
    const Region solved =
        problem.plan.blocks.empty() ? grid->nothing() : implicit.emplace(workshop).sources();
    Region kept = solved;
    if (scheme.upwind.type != UpwindType::none) {
      const Region damped = damped_points(*grid);
      const Region in_matrix =
          grid->select(damped, [&](int number) { return damped_in_matrix(problem, number); });
      if (scheme.upwind.type == UpwindType::monolithic)
        monolithic.emplace(workshop, in_matrix, solved);
      if (scheme.upwind.corrections > 0) {
        kept = kept | corrector.emplace(workshop, damped - in_matrix, solved).sources();
      }
    }
    if (implicit && grid->single()) {
      doubles.emplace(workshop, solved, monolithic ? monolithic->sources() : grid->nothing());
    }
    solved_runs = grid->runs(solved);
    for (const IndexSet& set : kept.sets) kept_points += set.size();

    const Region unread =
        grid->select(grid->advanced - (kept | closure->sent_sources()), [&](int number) {
          return world.size() > 1 && problem.overset.grids[number].mapping->uniform();
        });
    predictor.emplace(*grid, grid->advanced - (doubles ? unread | grid->implicit : unread),
                      kept - solved);
    bulk.emplace(*grid, unread);
    if (harmonic_factor(problem, true) != 1) shifted_runs = grid->runs(grid->implicit);
    return {grid->advanced, doubles ? solved : grid->nothing(), kept - solved};
  }

  Fields& stiff_fields() { return doubles ? doubles->fields() : fields; }

  KrylovBlocks* krylov() { return implicit ? implicit->krylov() : nullptr; }

  double time() const { return time_of_step(problem, steps); }

  void close_levels() {
    data->move_to(steps);
    closure->apply(fields.current, data->blend({{steps}}));
    closure->apply(fields.previous,
                   steps == 0 ? data->blend({{0}, {0, -1, true}}) : data->blend({{steps - 1}}));
  }

  void solve(const DataLevels& second_difference) {
    const Convergence result = implicit->solve(steps, stiff_fields(), second_difference);
    if (doubles) doubles->store(fields);
    iterations += result.iterations;
    ++solves;
    if (result.converged) return;
    monitor->check(fields, *data, time());
    throw RunError(
        problem.spec.file,
        fmt::format("the implicit solve at t = {:.6g} did not converge: the residual is "
                    "{:.2g} after {} iterations, and solver.tolerance is {:.2g}",
                    time(), result.residual, result.iterations, problem.spec.solver.tolerance),
        R"(Raise solver.max_iterations or solver.tolerance, set solver.preconditioner to )"
        R"("multigrid" or solver.method to "direct", or shorten the step.)");
  }

  /// Finishes `previous` as the next level, and makes it the current one.
  void close_step() {
    closure->start(fields.previous, data->blend({{steps + 1}}));
    clock.charge(PhaseClock::closure);
    bulk->finish();
    clock.charge(PhaseClock::advance);
    closure->finish(fields.previous);
    clock.charge(PhaseClock::closure);
    std::swap(fields.current, fields.previous);
    ++steps;
  }

  /// `now` is the data of `current`.
  void keep_for_solve(const DataLevels& now) {
    copy_points(solved_runs, fields.previous, fields.kept);
    if (doubles) doubles->load(fields, now);
  }

  bool driven() const { return drive && !muted; }

  /// The update subtracts `previous`, so further terms go in there with the other sign.
  void predict() {
    if (!shifted_runs.empty()) {
      combine(shifted_runs, 1, fields.previous, harmonic_shift(problem), fields.current,
              fields.previous);
    }
    if (driven()) drive->add(every_point, -1, fields.previous);
    if (driven() && doubles) drive->add(in_doubles, -1, doubles->fields().previous);
    predictor->advance(fields);
    if (driven()) drive->add(keeping_change, -1, fields.kept);
    if (doubles) doubles->advance();
    bulk->begin(fields);
    clock.charge(PhaseClock::advance);
  }

  /// With A and K the two sides of the scheme, U(1) = U(0) + dt ut + A^-1 K (U(0)/2 + dt ut/6).
  /// That is a step from two other levels, so the same kernels and matrix serve.
  void first_step() {
    const Runs advanced = grid->runs(grid->advanced);
    const AnyField initial = fields.current;
    world.together(
        [&] { fields.current = swept_field("overwave::start", initial.size(), initial.single()); });
    combine(advanced, 2.0 / 3, initial, -1.0 / 6, fields.previous, fields.current);
    const DataLevels start = data->blend({{0, 0.5}, {0, 1.0 / 6, true}});
    closure->apply(fields.current, start);
    combine(advanced, -2.0 / 3, initial, 2.0 / 3, fields.previous, fields.previous);
    keep_for_solve(start);
    predict();
    if (implicit) solve(data->blend({{1}, {0, -1}, {0, -1, true}}));
    clock.charge(PhaseClock::implicit);
    close_step();
    wait_for(Space());
    fields.previous = initial;
  }

  void later_step() {
    const std::int64_t n = steps;
    keep_for_solve(data->blend({{n}}));
    layers->add_to_right_side(fields, stiff_fields());
    if (monolithic)
      monolithic->add_to_right_side(stiff_fields(), data->blend({{n - 1, 2}, {n, -2}}));
    clock.charge(PhaseClock::upwind);
    predict();
    if (implicit) solve(data->blend({{n + 1}, {n, -2}, {n - 1}}));
    clock.charge(PhaseClock::implicit);
    if (corrector) {
      corrector->correct(
          fields, corrector->spares() ? data->blend({}) : data->blend({{n + 1}, {n - 1, -1}}),
          problem.spec.scheme.upwind.corrections);
      if (driven()) drive->add_after_upwinding(fields.previous);
    }
    clock.charge(PhaseClock::upwind);
    close_step();
  }

  const AnyField& field(Level level) const {
    return level == Level::current ? fields.current : fields.previous;
  }

  const Problem& problem;
  const Communicator world;
  std::optional<DeviceGrid> grid;
  std::optional<Closure> closure;
  std::optional<Predictor> predictor;
  std::optional<BulkAdvance> bulk;
  std::optional<ImplicitSolve> implicit;
  std::optional<DoubleCopy> doubles;
  std::optional<Upwinding> corrector, monolithic;
  std::optional<LayerDamping> layers;
  std::optional<WallData> data;
  std::optional<ExactField> exact;
  std::optional<Monitor> monitor;
  std::optional<Drive> drive;
  bool muted = false;
  Runs solved_runs, shifted_runs;
  std::int64_t kept_points = 0;
  Fields fields;
  PhaseClock clock;
  std::int64_t steps = 0, solves = 0, iterations = 0;
};

Stepper::Stepper(const Problem& problem, const Communicator& world)
    : state_(std::make_unique<State>(problem, world)) {}

Stepper::~Stepper() = default;

void Stepper::step() {
  State& s = *state_;
  s.clock.start();
  s.data->move_to(s.steps + 1);
  if (s.driven()) s.monitor->allow_forcing(s.drive->move_to(s.steps, s.fields));
  s.clock.charge(PhaseClock::wall_data);
  s.steps == 0 ? s.first_step() : s.later_step();
  if (s.steps % steps_between_checks == 0) s.monitor->check(s.fields, *s.data, s.time());
  s.clock.charge(PhaseClock::checks);
}

std::int64_t Stepper::steps_taken() const { return state_->steps; }

double Stepper::time() const { return state_->time(); }

Diagnostics Stepper::diagnose() {
  const State& s = *state_;
  return s.monitor->diagnose(s.fields, *s.data, s.exact ? &*s.exact : nullptr, s.time());
}

void Stepper::read(Level level, int patch, const IndexBox& box, double* values) const {
  if (level >= Level::solve_a)
    return state_->krylov()->read(solve_number(level), patch, box, values);
  const DeviceGrid& grid = *state_->grid;
  const StoredPatch& stored = *grid.layout.find(patch);
  grid.read(state_->field(level), stored, box, values);
  const IndexSet& shown = grid.shown.sets[&stored - grid.layout.patches().data()];
  const IndexSet unused = IndexSet(box) - shown.clipped(box);
  for (const Span& span : unused.spans()) {
    std::fill_n(values + box.offset(span.first()), span.length(), 0.0);
  }
}

void Stepper::write(Level level, int patch, const IndexBox& box, const double* values) {
  if (level >= Level::solve_a)
    return state_->krylov()->write(solve_number(level), patch, box, values);
  state_->grid->write(state_->field(level), *state_->grid->layout.find(patch), box, values);
}

std::pair<void*, Index3> Stepper::address(Level level, int patch) const {
  const StoredPatch& stored = *state_->grid->layout.find(patch);
  wait_for(Space());
  void* const first = with_values(state_->field(level), [&](const auto& values) -> void* {
    return values.data() + stored.slot(stored.nodes.lo);
  });
  return {first, stored.strides()};
}

void Stepper::resume(std::int64_t steps) {
  Kokkos::fence();  // a caller may have written from another execution space instance
  state_->steps = steps;
  if (state_->krylov()) state_->krylov()->resume();
  state_->close_levels();
  state_->monitor->accept(state_->fields);
}

void Stepper::mute(bool muted) {
  state_->muted = muted;
  state_->data->mute(muted);
}

StepperParts Stepper::parts() const {
  return {*state_->grid, state_->fields, state_->drive ? &*state_->drive : nullptr,
          state_->corrector ? &*state_->corrector : nullptr};
}

SolverReport Stepper::solver_report() const {
  bool direct = false;
  bool krylov = false;
  for (const ImplicitBlock& block : state_->problem.plan.blocks) {
    (block.direct ? direct : krylov) = true;
  }
  const char* alone = direct                                                   ? "direct"
                      : !krylov                                                ? "none"
                      : state_->problem.spec.solver.method == SolverMethod::cg ? "cg"
                                                                               : "gmres";
  const char* preconditioner =
      preconditioner_names[static_cast<int>(state_->problem.plan.preconditioner)];
  return {direct && krylov ? "direct+gmres" : alone, krylov ? preconditioner : "none",
          static_cast<double>(state_->iterations) /
              static_cast<double>(std::max<std::int64_t>(state_->solves, 1))};
}

void Stepper::time_phases() { state_->clock.wait_for_phases(); }

std::vector<std::pair<std::string, double>> Stepper::phase_seconds() const {
  return state_->clock.seconds();
}

}  // namespace overwave
