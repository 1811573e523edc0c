#include "time/device/implicit_solve.hpp"

#include <fmt/format.h>

#include <utility>

#include "discrete/device/field_sums.hpp"

namespace overwave {

DoubleCopy::DoubleCopy(ConstraintBuilder& builder)
    : grid_(builder.grid),
      constraints_(builder,
                   SpatialOperator::reach(grid_, grid_.implicit, grid_.discrete.overset.order),
                   Constraints::in_band),
      operator_(grid_, grid_.implicit, band(), grid_.discrete.overset.order, false),
      sources_(grid_.nodes(constraints_.sources(), grid_.levels, band())),
      loaded_(grid_.nodes(grid_.implicit, grid_.levels, band())),
      stored_(grid_.nodes(grid_.implicit, band(), grid_.levels)) {
  builder.world.together([&] {
    current_ = constraints_.make_field("overwave::double_current", false);
    next_ = zero_field("overwave::double_next", band().size(), false);
  });
}

void DoubleCopy::advance(const TimeLevels& u, const DataLevels& data) {
  copy_points(grid_.space, sources_, u.current, current_);
  copy_points(grid_.space, loaded_, u.previous, next_);
  constraints_.apply(current_, data);
  operator_.advance(current_, next_);
}

void DoubleCopy::store(const AnyField& level) const {
  copy_points(grid_.space, stored_, next_, level);
}

ImplicitSolve::ImplicitSolve(ConstraintBuilder& builder, std::vector<StateField>& fields)
    : grid_(builder.grid) {
  if (grid_.single()) doubles_.emplace(builder);
  const auto solved_slots = [&](const char* label, const std::vector<int>& slots) {
    return upload(label, doubles_ ? doubles_->band().slots(slots) : slots);
  };
  ImplicitRows rows;
  builder.world.together([&] {
    rows = assemble_implicit_rows(grid_);
    direct_ = DirectSolver(grid_.space, std::exchange(rows.factored, {}));
  });
  edge_constraints_.emplace(builder, grid_.columns_of(rows.edge), Constraints::in_band);
  builder.world.together([&] {
    const std::vector<int> known = grid_.slots(edge_constraints_->sources() - grid_.implicit);
    std::vector<int> all = rows.factored_slots;
    all.insert(all.end(), rows.krylov.targets.begin(), rows.krylov.targets.end());
    all.insert(all.end(), known.begin(), known.end());
    level_slots_ = upload("overwave::implicit_slots", all);
    extrapolated_ = uninitialised<double>("overwave::extrapolated", all.size());
    factored_slots_ = solved_slots("overwave::factored_slots", rows.factored_slots);
    krylov_slots_ = solved_slots("overwave::krylov_slots", rows.krylov.targets);

    const Band& band = edge_constraints_->band();
    known_ = edge_constraints_->make_field("overwave::known", false);
    known_slots_ = upload("overwave::known_slots", band.slots(known));
    edge_slots_ = solved_slots("overwave::edge_slots", rows.edge.targets);
    rows.edge.columns = band.slots(std::move(rows.edge.columns));
    edge_ = DeviceRows("overwave::edge_rows", std::exchange(rows.edge, {}));
  });
  if (!krylov_grids(grid_.discrete.plan).empty())
    krylov_.emplace(builder, std::move(rows.krylov), fields);
}

void ImplicitSolve::remember(const TimeLevels& u) const {
  with_precision(grid_.single(), [&](auto real) {
    extrapolate_levels(grid_.space, level_slots_, u.current.as(real), u.previous.as(real),
                       extrapolated_);
  });
}

void ImplicitSolve::solve(const TimeLevels& u, const DataLevels& now,
                          const DataLevels& second_difference) {
  const Space& space = grid_.space;
  const std::size_t factored = factored_slots_.size();
  const std::size_t unknowns = factored + krylov_slots_.size();
  if (doubles_) doubles_->advance(u, now);
  const Field next = doubles_ ? doubles_->next() : u.previous.as<double>();

  // The second differences of wall data and of explicit grids go to the right side.
  with_precision(grid_.single(), [&](auto real) {
    const SecondDifferences<decltype(real)> beside{
        slice(level_slots_, unknowns, known_slots_.size()),
        slice(extrapolated_, unknowns, known_slots_.size()), u.previous.as(real)};
    gather_known(space, beside, known_slots_, known_.as<double>());
  });
  edge_constraints_->apply(known_, second_difference);
  subtract_known(space, edge_slots_, edge_.views(), known_.as<double>(), next);

  direct_.solve(space, Unknowns{factored_slots_, extrapolated_, next});
  Convergence result{true, 0, 0};
  if (krylov_)
    result = krylov_->solve(
        u.step, {krylov_slots_, slice(extrapolated_, factored, krylov_slots_.size()), next});
  if (doubles_) doubles_->store(u.previous);
  iterations_ += result.iterations;
  ++solves_;
  if (!result.converged) report_failure(result, u.step);
}

void ImplicitSolve::report_failure(const Convergence& result, std::int64_t step) const {
  const Problem& problem = grid_.discrete.problem;
  throw RunError(problem.file,
                 fmt::format("the implicit solve at t = {:.6g} did not converge: the residual is "
                             "{:.2g} after {} iterations, and solver.tolerance is {:.2g}",
                             grid_.discrete.time_of_step(step), result.residual, result.iterations,
                             problem.solver.tolerance),
                 R"(Raise solver.max_iterations or solver.tolerance, set solver.preconditioner to )"
                 R"("multigrid" or solver.method to "direct", or shorten the step.)");
}

}  // namespace overwave
