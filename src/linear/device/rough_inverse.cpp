#include "linear/device/rough_inverse.hpp"

#include <algorithm>

#include "kernels/vectors.hpp"
#include "linear/device/direct_solver.hpp"

namespace overwave {

SharedMatrix::SharedMatrix(const std::string& label, const SharedRows& rows)
    : rows_(label, rows), first_received_(rows.ownership.own()), first_sent_(rows.width()) {
  const std::vector<std::vector<int>> wanted = columns_wanted(rows);
  std::vector<int> sent;
  std::vector<Message> sends, receives;
  for (int rank = 0; rank < static_cast<int>(wanted.size()); ++rank) {
    if (wanted[rank].empty()) continue;
    sends.push_back({rank, static_cast<int>(sent.size()), static_cast<int>(wanted[rank].size())});
    sent.insert(sent.end(), wanted[rank].begin(), wanted[rank].end());
  }
  for (int n = 0; n < static_cast<int>(rows.foreign.size()); ++n) {
    const int rank = rows.ownership.owner(rows.foreign[n]);
    if (receives.empty() || receives.back().rank != rank) receives.push_back({rank, n, 0});
    ++receives.back().count;
  }
  sent_ = upload(label + "::sent", sent);
  exchange_.emplace(rows.ownership.world(), sends, receives, [] { return false; });
}

RowViews SharedMatrix::ready_for(const Space& space, Field x) {
  if (!exchange_->empty()) {
    pack_entries(space, sent_, first_sent_, x);
    exchange_->start(space, x, first_sent_, first_received_);
    exchange_->finish();
  }
  return rows_.views();
}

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
