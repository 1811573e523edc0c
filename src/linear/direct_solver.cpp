#include "linear/direct_solver.hpp"

namespace overwave {
namespace {

template <class T>
void append(std::vector<T>& all, const std::vector<T>& more) {
  all.insert(all.end(), more.begin(), more.end());
}

void append(SparseRows& all, const SparseRows& more, bool last_first) {
  for (int done = 0; done < more.rows(); ++done) {
    const int row = last_first ? more.rows() - 1 - done : done;
    for (auto n = more.starts[row]; n < more.starts[row + 1]; ++n)
      all.add(more.columns[n], more.weights[n]);
    all.end_row();
  }
}

}  // namespace

DirectSolver::DirectSolver(const std::vector<SystemFamily>& families,
                           LuFactors (*factors_of)(const SparseRows&)) {
  LuFactors all;
  std::vector<int> offsets;
  std::vector<SolveBatch> batches;
  int work = 0;
  for (const SystemFamily& family : families) {
    const int count = static_cast<int>(family.offsets.size());
    for (int done = 0; done < count; done += batches.back().systems) {
      // A wide batch costs about as much as three lone systems.
      const int systems = count - done < 3 ? 1 : std::min(count - done, SolveBatch::batch_width);
      batches.push_back({family.matrix.rows(), all.lower.rows(), systems,
                         static_cast<int>(offsets.size()) + done, work});
      const int own = (batches.back().size * batches.back().width() + 7) / 8 * 8;
      work += own;
      most_work_ = std::max(most_work_, own);
    }
    append(offsets, family.offsets);
    const LuFactors factors = factors_of(family.matrix);
    append(all.lower, factors.lower, false);
    append(all.upper, factors.upper, true);
    append(all.inverse_diagonal, factors.inverse_diagonal);
    append(all.scales, factors.scales);
    append(all.rows, factors.rows);
    append(all.columns, factors.columns);
  }
  lower_ = DeviceRows("overwave::lower", all.lower);
  upper_ = DeviceRows("overwave::upper", all.upper);
  inverse_diagonal_ = upload("overwave::inverse_diagonal", all.inverse_diagonal);
  scales_ = upload("overwave::row_scales", all.scales);
  rows_ = upload("overwave::row_order", all.rows);
  columns_ = upload("overwave::column_order", all.columns);
  offsets_ = upload("overwave::system_offsets", offsets);
  batches_ = upload("overwave::solve_batches", batches);
  const std::size_t threads = runs_on_host ? std::min<std::size_t>(Space().concurrency(), batches.size()) : 0;
  work_ = uninitialised<double>("overwave::solve_work", std::max<std::size_t>(work, threads * most_work_));
}

}  // namespace overwave
