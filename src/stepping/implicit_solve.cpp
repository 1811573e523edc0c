#include "stepping/implicit_solve.hpp"

#include <utility>

#include "kernels/combine.hpp"
#include "kernels/unknowns.hpp"
#include "stepping/field_sums.hpp"
#include "stepping/implicit_rows.hpp"

namespace overwave {

ImplicitSolve::ImplicitSolve(ClosureWorkshop& workshop) {
  const DeviceGrid& grid = workshop.grid;
  ImplicitRows rows;
  workshop.world.together([&] {
    rows = assemble_implicit_rows(grid);
    factored_slots_ = upload("overwave::factored_slots", rows.factored_slots);
    edge_ = DeviceRows("overwave::edge_rows", rows.edge);
    edge_slots_ = upload("overwave::edge_slots", rows.edge.targets);
    direct_ = DirectSolver(std::exchange(rows.factored, {}));
  });
  edge_closure_.emplace(workshop, grid.columns_of(rows.edge));
  sources_ = grid.implicit | edge_closure_->sources();
  explicit_sources_ = grid.runs(edge_closure_->sources() - grid.implicit);
  implicit_sources_ = grid.runs(edge_closure_->sources() & grid.implicit);

  if (krylov_grids(grid.problem.plan).empty()) return;
  rows.edge = {};
  krylov_.emplace(workshop, std::move(rows.krylov));
}

Convergence ImplicitSolve::solve(std::int64_t step, Fields& fields, const DataLevels& data) {
  const Space space;
  const Field scratch = fields.scratch.as<double>();
  const TimeLevels levels = time_levels(factored_slots_, fields);
  second_time_difference(space, explicit_sources_, levels.next, levels.current, levels.previous,
                         scratch);
  set_zero(implicit_sources_, fields.scratch);
  edge_closure_->apply(fields.scratch, data);
  subtract_known(space, edge_slots_, edge_.views(), scratch, levels.next);
  direct_.solve(space, levels);
  return krylov_ ? krylov_->solve(step, fields) : Convergence{true, 0, 0};
}

}  // namespace overwave
