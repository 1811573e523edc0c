#include "stepping/implicit_solve.hpp"

#include <utility>

#include "kernels/combine.hpp"
#include "kernels/unknowns.hpp"
#include "stepping/implicit_rows.hpp"

namespace overwave {

ImplicitSolve::ImplicitSolve(ClosureWorkshop& workshop) {
  const DeviceGrid& grid = workshop.grid;
  ImplicitRows rows;
  workshop.world.together([&] {
    rows = assemble_implicit_rows(grid);
    slots_ = upload("overwave::unknown_slots", rows.slots);
    scales_ = upload("overwave::row_scales", rows.scales);
    vector_ = uninitialised<double>("overwave::unknowns", rows.slots.size());
    edge_ = DeviceRows("overwave::edge_rows", rows.edge);
    edge_unknowns_ = upload("overwave::edge_unknowns", rows.edge.targets);
    factored_ = static_cast<int>(rows.slots.size()) - rows.krylov.rows();
    direct_ = DirectSolver(std::exchange(rows.factored, {}));
  });
  edge_closure_.emplace(workshop, grid.columns_of(rows.edge));
  sources_ = grid.implicit | edge_closure_->sources();
  explicit_sources_ = grid.runs(edge_closure_->sources() - grid.implicit);
  implicit_sources_ = grid.runs(edge_closure_->sources() & grid.implicit);

  if (krylov_grids(grid.problem.plan).empty()) return;
  rows.edge = {};
  krylov_.emplace(workshop, std::move(rows.krylov),
                  slice(slots_, factored_, slots_.size() - factored_));
}

Convergence ImplicitSolve::solve(std::int64_t step, Fields& fields, const DataLevels& data) {
  const Space space;
  const Field scratch = fields.scratch;
  second_time_difference(space, explicit_sources_, fields.previous, fields.current, fields.kept,
                         scratch);
  set_zero(space, implicit_sources_, scratch);
  edge_closure_->apply(scratch, data);
  gather_right_side(space, slots_, scales_, fields.previous, fields.current, fields.kept, vector_);
  subtract_known(space, edge_unknowns_, edge_.views(), scratch, vector_);

  direct_.solve(space, vector_);
  Convergence result{true, 0, 0};
  if (krylov_) result = krylov_->solve(step, slice(vector_, factored_, vector_.size() - factored_));
  add_solution(space, slots_, vector_, fields.previous);
  return result;
}

}  // namespace overwave
