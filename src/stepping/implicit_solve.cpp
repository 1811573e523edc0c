#include "stepping/implicit_solve.hpp"

#include <algorithm>
#include <utility>

#include "kernels/combine.hpp"
#include "kernels/unknowns.hpp"
#include "stepping/implicit_rows.hpp"

namespace overwave {
namespace {

Region columns_of(const DeviceGrid& grid, const SparseRows& rows) {
  std::vector<bool> read(grid.layout.size());
  for (const int slot : rows.columns) read[slot] = true;
  return grid.marked(read);
}

}  // namespace

ImplicitSolve::ImplicitSolve(ClosureWorkshop& workshop) {
  const DeviceGrid& grid = workshop.grid;
  ImplicitRows rows;
  workshop.world.together([&] {
    rows = assemble_implicit_rows(grid);
    slots_ = upload("overwave::unknown_slots", rows.slots);
    scales_ = upload("overwave::row_scales", rows.scales);
    vector_ = uninitialised<double>("overwave::unknowns", rows.slots.size());
    edge_ = DeviceRows("overwave::edge_rows", rows.edge);
    factored_ = static_cast<int>(rows.slots.size()) - rows.krylov.rows();
    direct_ = DirectSolver(std::exchange(rows.factored, {}));
  });
  edge_closure_.emplace(workshop, columns_of(grid, rows.edge));
  sources_ = grid.implicit | edge_closure_->sources();
  explicit_sources_ = grid.runs(edge_closure_->sources() - grid.implicit);
  implicit_sources_ = grid.runs(edge_closure_->sources() & grid.implicit);

  const std::vector<ImplicitBlock>& blocks = grid.problem.plan.blocks;
  if (std::all_of(blocks.begin(), blocks.end(), [](const auto& block) { return block.direct; })) {
    return;
  }
  Closure closure(workshop, columns_of(grid, rows.krylov));
  workshop.world.together([&] {
    const SolverSpec& solver = grid.problem.spec.solver;
    Runs others = grid.runs(closure.sources() - grid.implicit);
    krylov_.emplace(
        Krylov{std::move(closure), others, SparseMatrix(rows.krylov, grid.layout.size()),
               Gmres(workshop.world, rows.krylov.rows(), solver.tolerance, solver.max_iterations)});
  });
}

Convergence ImplicitSolve::solve(Fields& fields, const DataLevels& data,
                                 const DataLevels& no_data) {
  const Space space;
  const Field scratch = fields.scratch;
  second_time_difference(space, explicit_sources_, fields.previous, fields.current, fields.kept,
                         scratch);
  set_zero(space, implicit_sources_, scratch);
  edge_closure_->apply(scratch, data);
  gather_right_side(space, slots_, scales_, edge_.views(), scratch, fields.previous, fields.current,
                    fields.kept, vector_);

  direct_.solve(space, vector_);
  Convergence result{true, 0, 0};
  if (krylov_) {
    const std::size_t count = vector_.size() - factored_;
    set_zero(space, krylov_->explicit_sources, scratch);
    const auto apply = [&](ConstField x, Field product) {
      scatter_vector(space, slice(slots_, factored_, count), x, scratch);
      krylov_->closure.apply(scratch, no_data);
      krylov_->matrix.multiply(scratch, product);
    };
    result = krylov_->gmres.solve(std::cref(apply), slice(vector_, factored_, count));
  }
  scatter_solution(space, slots_, vector_, fields.current, fields.kept, fields.previous);
  return result;
}

}  // namespace overwave
