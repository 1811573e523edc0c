#include "linear/device/panel_solver.hpp"

#include <algorithm>

namespace overwave {
namespace {

constexpr int height = Factors::height;

template <class T>
void append(std::vector<T>& all, const std::vector<T>& more) {
  all.insert(all.end(), more.begin(), more.end());
}

/// The panels of `Factors`, on the host.
struct Panels {
  std::vector<std::int64_t> starts{0};
  std::vector<int> targets, sources;
  std::vector<double> weights;

  void add(const LuFactors& factors) {
    const int size = factors.lower.rows();
    places_.assign(size, -1);
    for (int first = 0; first < size; first += height) add_panel(factors, first, false);
    for (int first = Factors::padded(size) - height; first >= 0; first -= height) {
      add_panel(factors, first, true);
    }
  }

 private:
  /// Where the weights of a source are in the panel being built, which takes it in if need be.
  std::int64_t place_of(int source) {
    if (places_[source] < starts.back()) {
      places_[source] = static_cast<std::int64_t>(sources.size());
      sources.push_back(source);
      weights.resize(weights.size() + height);
    }
    return places_[source] * height;
  }

  /// Substitutes the panel's rows into one another, so that none waits for the one before.
  void add_panel(const LuFactors& factors, int first, bool upper) {
    const SparseRows& rows = upper ? factors.upper : factors.lower;
    const int count = std::min(height, rows.rows() - first);
    for (int done = 0; done < count; ++done) {
      const int own = upper ? count - 1 - done : done;
      const int row = first + own;
      const double scale = upper ? factors.inverse_diagonal[row] : 1;
      const std::int64_t diagonal = place_of(row);
      weights[diagonal + own] = scale;
      for (auto n = rows.starts[row]; n < rows.starts[row + 1]; ++n) {
        const int other = rows.columns[n] - first;
        const double weight = -scale * rows.weights[n];
        if (other < 0 || other >= count) {
          const std::int64_t place = place_of(rows.columns[n]);
          weights[place + own] += weight;
          continue;
        }
        for (std::size_t at = starts.back() * height; at < weights.size(); at += height) {
          weights[at + own] += weight * weights[at + other];
        }
      }
    }
    starts.push_back(static_cast<std::int64_t>(sources.size()));
    targets.push_back(first);
  }

  std::vector<std::int64_t> places_;
};

}  // namespace

PanelSolver::PanelSolver(const Space& space, const std::vector<SystemFamily>& families,
                         LuFactors (*factors_of)(const SparseRows&)) {
  Panels panels;
  std::vector<double> scales;
  std::vector<int> rows, columns, offsets;
  std::vector<SolveBatch> batches;
  for (const SystemFamily& family : families) {
    const int size = family.matrix.rows();
    const int count = static_cast<int>(family.offsets.size());
    for (int done = 0; done < count; done += batches.back().systems) {
      // A wide batch costs about as much as three lone systems.
      const int systems = count - done < 3 ? 1 : std::min(count - done, SolveBatch::batch_width);
      batches.push_back(
          {size, static_cast<int>(scales.size()), static_cast<int>(panels.targets.size()),
           2 * Factors::padded(size) / height, systems, static_cast<int>(offsets.size()) + done});
      const int own = (Factors::padded(size) * batches.back().width() + 7) / 8 * 8;
      most_work_ = std::max(most_work_, own);
      stages_ = std::max(stages_, batches.back().panels);
    }
    append(offsets, family.offsets);
    const LuFactors factors = factors_of(family.matrix);
    panels.add(factors);
    append(scales, factors.scales);
    append(rows, factors.rows);
    append(columns, factors.columns);
  }
  starts_ = upload("overwave::panel_starts", panels.starts);
  targets_ = upload("overwave::panel_targets", panels.targets);
  sources_ = upload("overwave::panel_sources", panels.sources);
  weights_ = upload("overwave::panel_weights", panels.weights);
  scales_ = upload("overwave::row_scales", scales);
  rows_ = upload("overwave::row_order", rows);
  columns_ = upload("overwave::column_order", columns);
  offsets_ = upload("overwave::system_offsets", offsets);
  batches_ = upload("overwave::solve_batches", batches);
  const std::size_t threads = std::min<std::size_t>(space.concurrency(), batches.size());
  work_ = uninitialised<double>("overwave::solve_work", threads * most_work_);
}

}  // namespace overwave
