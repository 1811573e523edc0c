#include "stepping/krylov_blocks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "kernels/relaxation.hpp"
#include "stepping/field_sums.hpp"
#include "stepping/second_order_factor.hpp"

namespace overwave {
namespace {

LinearMap preconditioner_of(const Share& share, const KrylovUnknowns& unknowns,
                            const KrylovRows& rows, ConstField volumes, const Communicator& world) {
  const PreconditionerType type = share.problem.plan.preconditioner;
  if (type == PreconditionerType::jacobi) {
    return [scales = upload("overwave::inverse_diagonal", rows.inverse_diagonal)](
               ConstField x, Field result) { weigh(Space(), scales, x, result); };
  }
  SharedRows factor = second_order_factor(share, unknowns, rows.volumes, world);
  LinearMap inverse = type == PreconditionerType::ilu ? incomplete_inverse(factor)
                      : type == PreconditionerType::chebyshev
                          ? chebyshev_inverse(std::move(factor))
                          : multigrid_inverse(std::move(factor));
  if (!squares_factor(share.problem.spec.scheme)) return inverse;
  return [inverse, volumes](ConstField x, Field result) {
    inverse(x, result);
    weigh(Space(), volumes, result, result);
    inverse(result, result);
  };
}

}  // namespace

KrylovBlocks::KrylovBlocks(ClosureWorkshop& workshop, KrylovRows rows)
    : grid_(workshop.grid),
      unknowns_(grid_.problem),
      first_(Ownership(workshop.world, rows.rows()).first()),
      closure_(workshop, grid_.columns_of(rows)) {
  const int size = rows.rows();
  workshop.world.together([&] {
    slots_ = upload("overwave::krylov_slots", rows.targets);
    volumes_ = upload("overwave::volumes", rows.volumes);
    vector_ = uninitialised<double>("overwave::unknowns", size);
    explicit_sources_ = grid_.runs(closure_.sources() - grid_.implicit);
    matrix_ = SparseMatrix(std::exchange<SparseRows>(rows, {}), grid_.layout.size());
  });
  const auto multiply = [this](ConstField x, Field product) {
    scatter_vector(Space(), slots_, x, scratch_.as<double>());
    closure_.apply(scratch_, no_data_);
    matrix_.multiply(scratch_.as<double>(), product);
  };
  KrylovSystem system{workshop.world, size, multiply,
                      preconditioner_of(grid_, unknowns_, rows, volumes_, workshop.world)};
  workshop.world.together([&] { solver_.emplace(std::move(system), grid_.problem.spec.solver); });
}

void KrylovBlocks::attach(const AnyField& scratch, const DataLevels& no_data) {
  scratch_ = scratch;
  no_data_ = no_data;
  const CaseSpec& spec = grid_.problem.spec;
  if (spec.solver.method != SolverMethod::cg) return;
  set_zero(explicit_sources_, scratch_);
  if (is_symmetric(solver_->system())) return;
  throw InputError(
      spec.solver.method_origin, R"(is "cg", but the implicit matrix is not symmetric)",
      R"(It is symmetric on even boxes with Dirichlet, Neumann or periodic sides that overlap no )"
      R"(other implicit grid. Use "gmres" or "auto".)");
}

Convergence KrylovBlocks::solve(std::int64_t step, Fields& fields) {
  const TimeLevels levels = time_levels(slots_, fields);
  gather_right_side(Space(), levels, volumes_, vector_);
  set_zero(explicit_sources_, scratch_);
  const Convergence result = solver_->solve(step, vector_);
  scatter_solution(Space(), vector_, levels);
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
