#include "linear/device/rough_inverse.hpp"

#include <algorithm>

#include "linear/device/direct_solver.hpp"
#include "linear/device/level_solver.hpp"

namespace overwave {
namespace {

template <class Solver>
auto incomplete_solve(const Space& space, const std::vector<SystemFamily>& blocks) {
  if constexpr (std::is_same_v<Solver, LevelSolver>) {
    return [space, solver = Solver(blocks)](ConstField x, Field result) {
      solver.solve(space, x, result);
    };
  } else {
    return
        [space, solver = Solver(space, blocks, factor_incompletely)](ConstField x, Field result) {
          solver.solve(space, VectorSides{x, result});
        };
  }
}

}  // namespace

SharedMatrix::SharedMatrix(const std::string& label, const SharedRows& rows)
    : rows_(label, rows),
      lanes_(lanes_for(rows)),
      first_received_(rows.ownership.own()),
      first_sent_(rows.width()) {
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

LanedRows SharedMatrix::ready_for(const Space& space, Field x) {
  if (!exchange_->empty()) {
    pack_entries(space, sent_, first_sent_, x);
    exchange_->start(space, x, first_sent_, first_received_);
    exchange_->finish();
  }
  return {rows_.views(), lanes_};
}

LinearOperator incomplete_inverse(const Space& space, const SharedRows& matrix) {
  // A block is one thread's work, or one team's.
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
  LinearOperator inverse{matrix.ownership.world(), matrix.rows(), {}};
  inverse.apply =
      incomplete_solve<std::conditional_t<runs_on_host, PanelSolver, LevelSolver>>(space, blocks);
  return inverse;
}

}  // namespace overwave
