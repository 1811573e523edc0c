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
      work += (batches.back().size * batches.back().width() + 7) / 8 * 8;
    }
    append(offsets, family.offsets);
    const LuFactors factors = factors_of(family.matrix);
    append(all.lower, factors.lower, false);
    append(all.upper, factors.upper, true);
    append(all.inverse_diagonal, factors.inverse_diagonal);
    append(all.from, factors.from);
    append(all.to, factors.to);
  }
  lower_ = DeviceRows("overwave::lower", all.lower);
  upper_ = DeviceRows("overwave::upper", all.upper);
  inverse_diagonal_ = upload("overwave::inverse_diagonal", all.inverse_diagonal);
  from_ = upload("overwave::row_order", all.from);
  to_ = upload("overwave::column_order", all.to);
  offsets_ = upload("overwave::system_offsets", offsets);
  batches_ = upload("overwave::solve_batches", batches);
  work_ = Array<double>("overwave::solve_work", work);
}

}  // namespace overwave
