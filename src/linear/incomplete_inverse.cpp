#include <algorithm>

#include "linear/direct_solver.hpp"
#include "linear/rough_inverse.hpp"

namespace overwave {

LinearMap incomplete_inverse(const SharedRows& matrix) {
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
  return [solver = DirectSolver(blocks, factor_incompletely)](ConstField x, Field result) {
    if (x.data() != result.data()) Kokkos::deep_copy(Space(), result, x);
    solver.solve(Space(), InPlace{result});
  };
}

}  // namespace overwave
