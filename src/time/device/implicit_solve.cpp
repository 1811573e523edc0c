#include "time/device/implicit_solve.hpp"

#include <fmt/format.h>

#include <utility>

#include "discrete/device/field_sums.hpp"
#include "kernels/combine.hpp"

namespace overwave {

namespace {

/// The same rows, with empty ones between them, so that there is one for each of these slots. The
/// targets must be among the slots, and in their order.
SparseRows row_for_each(const std::vector<int>& slots, TargetedRows rows) {
  std::vector<std::int64_t> starts{0};
  std::size_t done = 0;
  for (const int slot : slots) {
    if (done < rows.targets.size() && rows.targets[done] == slot) ++done;
    starts.push_back(rows.starts[done]);
  }
  return {std::move(starts), std::move(rows.columns), std::move(rows.weights)};
}

}  // namespace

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
  using Widen = Copy<float, double>;
  launch("overwave::widen_levels", grid_.space,
         point_task(sources_, Widen{u.current.as<float>(), current_.as<double>()}),
         point_task(loaded_, Widen{u.previous.as<float>(), next()}),
         constraints_.data_task(data, current_.as<double>()));
  constraints_.fill(current_);
  operator_.advance(current_, next_);
}

void DoubleCopy::store(const AnyField& level) const {
  copy_points(grid_.space, stored_, next_, level);
}

ImplicitSolve::ImplicitSolve(ConstraintBuilder& builder, std::vector<StateField>& fields)
    : grid_(builder.grid) {
  if (grid_.single()) doubles_.emplace(builder);
  ImplicitRows rows;
  builder.world.together([&] {
    rows = assemble_implicit_rows(grid_);
    direct_ = DirectSolver(grid_.space, std::exchange(rows.factored, {}));
  });
  edge_constraints_.emplace(builder, grid_.columns_of(rows.edge), Constraints::in_band);
  builder.world.together([&] {
    const std::vector<int> known = grid_.slots(edge_constraints_->sources() - grid_.implicit);
    const Band& band = edge_constraints_->band();
    std::vector<int> slots = rows.factored_slots;
    factored_ = static_cast<int>(slots.size());
    slots.insert(slots.end(), rows.krylov.targets.begin(), rows.krylov.targets.end());
    slots_ = upload("overwave::unknown_slots", doubles_ ? doubles_->band().slots(slots) : slots);
    rows.edge.columns = band.slots(std::move(rows.edge.columns));
    edge_ = DeviceRows("overwave::edge_rows", row_for_each(slots, std::exchange(rows.edge, {})));
    slots.insert(slots.end(), known.begin(), known.end());
    level_slots_ = upload("overwave::implicit_slots", slots);
    extrapolated_ = uninitialised<double>("overwave::extrapolated", slots.size());
    known_ = edge_constraints_->make_field("overwave::known", false);
    known_slots_ = upload("overwave::known_slots", band.slots(known));
  });
  if (!krylov_grids(grid_.discrete.plan).empty())
    krylov_.emplace(builder, std::move(rows.krylov), fields);
}

/// Those from the one with this number on.
Unknowns ImplicitSolve::unknowns(int first, Field next) const {
  RowViews edge = edge_.views();
  edge.starts = slice(edge.starts, first, edge.starts.size() - first);
  return {slots_.data() + first, extrapolated_.data() + first, next.data(), edge,
          known_.as<double>().data()};
}

void ImplicitSolve::solve(const TimeLevels& u, const DataLevels& now,
                          const DataLevels& second_difference) {
  const Space& space = grid_.space;
  if (doubles_) doubles_->advance(u, now);
  const Field next = doubles_ ? doubles_->next() : u.previous.as<double>();

  // The second differences of wall data and of explicit grids go to the right side.
  with_precision(grid_.single(), [&](auto real) {
    const std::size_t count = known_slots_.size();
    const GatherKnown<decltype(real)> beside{
        slice(level_slots_, slots_.size(), count), known_slots_,
        slice(extrapolated_, slots_.size(), count), u.previous.as(real), known_.as<double>()};
    launch("overwave::gather_known", space, index_task(count, beside),
           edge_constraints_->data_task(second_difference, known_.as<double>()));
  });
  edge_constraints_->fill(known_);

  direct_.solve(space, unknowns(0, next));
  Convergence result{true, 0, 0};
  if (krylov_) result = krylov_->solve(u.step, unknowns(factored_, next));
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
