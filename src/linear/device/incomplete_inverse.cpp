#include <algorithm>

#include "linear/device/direct_solver.hpp"
#include "linear/device/rough_inverse.hpp"

namespace overwave {

LinearOperator incomplete_inverse(const Space& space, const SharedRows& matrix) {
  // A block is one thread's work, or one warp's.
  constexpr int block_size = runs_on_host ? 32768 : 1024;
  std::vector<SystemFamily> blocks;
  for (int first = 0; first < matrix.rows(); first += block_size) {
    const int end = std::min(first + block_size, matrix.rows());
    SparseRows& rows = blocks.emplace_back(SystemFamily{{}, {first}}).matrix;
    for (int row = first; row < end; ++row) {
      for (auto n = matrix.starts[row]; n < matrix.starts[row + 1]; ++n) {
        const int column = matrix.columns[n];
        if (column >= first && column < end) rows.add(column - first, matrix.weights[n]);
      }
      rows.end_row();
    }
  }
  return {matrix.ownership.world(), matrix.rows(),
          [space, solver = DirectSolver(space, blocks, factor_incompletely)](ConstField x,
                                                                             Field result) {
            if (x.data() != result.data()) Kokkos::deep_copy(space, result, x);
            solver.solve(space, InPlace{result});
          }};
}

}  // namespace overwave
