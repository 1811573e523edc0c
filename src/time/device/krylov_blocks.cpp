#include "time/device/implicit_solve.hpp"

#include <algorithm>
#include <utility>

namespace overwave {
namespace {

LinearOperator preconditioner_of(const DeviceGrid& grid, const KrylovUnknowns& unknowns,
                                 const KrylovRows& rows, ConstField volumes,
                                 const Communicator& world) {
  const Space& space = grid.space;
  const auto size = static_cast<int>(volumes.size());
  const PreconditionerType type = grid.discrete.plan.preconditioner;
  if (type == PreconditionerType::jacobi) {
    return {world, size,
            [space, scales = upload("overwave::inverse_diagonal", rows.inverse_diagonal)](
                ConstField x, Field result) { weigh(space, scales, x, result); }};
  }
  SharedRows factor = second_order_factor(grid, unknowns, rows.volumes, world);
  LinearOperator inverse = type == PreconditionerType::ilu ? incomplete_inverse(space, factor)
                           : type == PreconditionerType::chebyshev
                               ? chebyshev_inverse(space, std::move(factor))
                               : multigrid_inverse(space, std::move(factor));
  if (!squares_factor(grid.discrete.plan)) return inverse;
  return {world, size, [space, inverse, volumes](ConstField x, Field result) {
            inverse.apply(x, result);
            weigh(space, volumes, result, result);
            inverse.apply(result, result);
          }};
}

}  // namespace

KrylovBlocks::KrylovBlocks(ConstraintBuilder& builder, KrylovRows rows,
                           std::vector<StateField>& fields)
    : grid_(builder.grid),
      unknowns_(grid_.discrete),
      first_(Ownership(builder.world, rows.rows()).first()),
      constraints_(builder, grid_.columns_of(rows), Constraints::in_band) {
  const Problem& problem = grid_.discrete.problem;
  const int size = rows.rows();
  builder.world.together([&] {
    const Band& band = constraints_.band();
    spread_ = constraints_.make_field("overwave::spread_unknowns", false);
    slots_ = upload("overwave::spread_slots", band.slots(rows.targets));
    volumes_ = upload("overwave::volumes", rows.volumes);
    vector_ = uninitialised<double>("overwave::unknowns", size);
    rows.columns = band.slots(std::move(rows.columns));
    matrix_ = SparseMatrix(std::exchange<SparseRows>(rows, {}), band.size());
  });
  const auto multiply = [this](ConstField x, Field product) {
    scatter_vector(grid_.space, slots_, x, spread_.as<double>());
    constraints_.apply(spread_, {});
    matrix_.multiply(grid_.space, spread_.as<double>(), product);
  };
  KrylovSystem system{grid_.space,
                      {builder.world, size, multiply},
                      preconditioner_of(grid_, unknowns_, rows, volumes_, builder.world)};
  builder.world.together([&] { solver_.emplace(std::move(system), problem.solver); });
  if (problem.solver.method == SolverMethod::cg && !is_symmetric(solver_->system())) {
    throw InputError(
        problem.solver.method_origin, R"(is "cg", but the implicit matrix is not symmetric)",
        R"(It is symmetric on even boxes with Dirichlet, Neumann or periodic sides that overlap no )"
        R"(other implicit grid. Use "gmres" or "auto".)");
  }
  for (int n = 0; n < KrylovSolver::remembered; ++n) {
    fields.push_back(
        {std::string("solve_") + "abc"[n], krylov_grids(grid_.discrete.plan), true,
         [this, n](int patch, const IndexBox& box, double* values) { read(n, patch, box, values); },
         [this, n](int patch, const IndexBox& box, const double* values) {
           write(n, patch, box, values);
         }});
  }
}

Convergence KrylovBlocks::solve(std::int64_t step, const Unknowns& unknowns) {
  gather_right_side(grid_.space, unknowns, volumes_, vector_);
  const Convergence result = solver_->solve(step, vector_);
  scatter_solution(grid_.space, vector_, unknowns);
  return result;
}

void KrylovBlocks::read(int earlier, int patch, const IndexBox& box, double* values) const {
  const IndexSet nodes = unknowns_.of_patch(patch).clipped(box);
  std::fill_n(values, box.size(), 0.0);
  if (nodes.empty()) return;
  const auto place = [&](const Span& span) { return unknowns_.in_patch(patch, span.first()); };
  const std::int64_t begin = place(nodes.spans().front());
  const std::int64_t end = place(nodes.spans().back()) + nodes.spans().back().length();
  const std::vector<double> held =
      download(slice(solver_->earlier(earlier), begin - first_, end - begin));
  for (const Span& span : nodes.spans()) {
    std::copy_n(&held[place(span) - begin], span.length(), values + box.offset(span.first()));
  }
}

void KrylovBlocks::write(int earlier, int patch, const IndexBox& box, const double* values) {
  const IndexSet nodes = unknowns_.of_patch(patch).clipped(box);
  for (const Span& span : nodes.spans()) {
    const std::int64_t at = unknowns_.in_patch(patch, span.first()) - first_;
    Kokkos::deep_copy(slice(solver_->earlier(earlier), at, span.length()),
                      HostValues<const double>(values + box.offset(span.first()), span.length()));
  }
}

}  // namespace overwave
