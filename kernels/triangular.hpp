// Solves many small systems by their kept factors, in one launch on a CPU.
#pragma once

#include <cstdint>

#include "kernels/lanes.hpp"
#include "kernels/loops.hpp"

namespace overwave {

/// Up to `batch_width` systems that share their factors, and are solved side by side.
struct SolveBatch {
  static constexpr int batch_width = 16;

  int size;           ///< of each system
  int first_unknown;  ///< in `Factors::scales`, `rows` and `columns`
  int first_panel, panels;
  int systems;
  int first_system;  ///< in `Factors::offsets`

  KOKKOS_INLINE_FUNCTION int width() const { return systems == 1 ? 1 : batch_width; }
};

/// Both triangular solves of each distinct matrix, as a list of panels. A panel replaces `height`
/// consecutive entries of the workspace by sums of others. Its rows share their columns, so each
/// value that is loaded serves them all.
struct Factors {
  static constexpr int height = 4;

  Values<const std::int64_t> starts;  ///< by panel
  Values<const int> targets;          ///< by panel: the first entry that it sets
  Values<const int> sources;
  ConstField weights;  ///< `height` for each source

  ConstField scales;  ///< of each unknown's right side
  Values<const int> rows,
      columns;                ///< the entry that takes that, and the one that yields its value
  Values<const int> offsets;  ///< the first unknown of each system
  Values<const SolveBatch> batches;
  int most_work;  ///< of any batch

  /// The entries in the workspace of a system.
  KOKKOS_INLINE_FUNCTION static int padded(int size) {
    return (size + height - 1) / height * height;
  }
};

namespace detail {

/// The threads take the batches in turn, each in one workspace that stays in its cache.
/// SIMD lanes take the systems of a batch, or the rows of a lone system's panel.
template <class Sides>
struct ThreadSolve {
  static constexpr int height = Factors::height;

  Factors factors;
  Sides sides;
  Field work;
  int threads;

  static void apply_alone(int count, const int* sources, const double* weights, const double* x,
                          double* result) {
    // Two sums hide the latency of the additions.
    double even[height] = {};
    double odd[height] = {};
    const auto add = [&](int n, double* sum) {
#pragma omp simd
      for (int row = 0; row < height; ++row) sum[row] += weights[n * height + row] * x[sources[n]];
    };
    for (int n = 0; n + 1 < count; n += 2) {
      __builtin_prefetch(weights + n * height + 256);
      add(n, even);
      add(n + 1, odd);
    }
    if (count % 2 == 1) add(count - 1, even);
    for (int row = 0; row < height; ++row) result[row] = even[row] + odd[row];
  }

  /// The systems whose sums fit in the vector registers at once.
#ifdef __AVX512F__
  static constexpr int group = 16;
#else
  static constexpr int group = 8;
#endif

  template <int Width>
  static void apply_together(int count, const int* sources, const double* weights, const double* x,
                             double* result) {
    for (int first = 0; first + group <= Width; first += group) {
      alignas(64) double sums[height][group] = {};
      for (int n = 0; n < count; ++n) {
        const double* known = x + sources[n] * Width + first;
        OVERWAVE_UNROLL
        for (int row = 0; row < height; ++row) {
#pragma omp simd simdlen(8)
          for (int lane = 0; lane < group; ++lane)
            sums[row][lane] += weights[n * height + row] * known[lane];
        }
      }
      OVERWAVE_UNROLL
      for (int row = 0; row < height; ++row) {
#pragma omp simd simdlen(8)
        for (int lane = 0; lane < group; ++lane)
          result[row * Width + first + lane] = sums[row][lane];
      }
    }
  }

  template <int Width>
  void solve(const SolveBatch& batch, double* x) const {
    const Sides local = sides;
    const int* offsets = &factors.offsets(batch.first_system);
    const int* rows = &factors.rows(batch.first_unknown);
    const int* columns = &factors.columns(batch.first_unknown);
    const double* scales = &factors.scales(batch.first_unknown);
    if (batch.systems < Width) std::fill_n(x, batch.size * Width, 0.0);
    for (int lane = 0; lane < batch.systems; ++lane) {
      for (int i = 0; i < batch.size; ++i) {
        x[rows[i] * Width + lane] = scales[i] * local.load(offsets[lane] + i);
      }
    }
    constexpr auto apply = Width == 1 ? apply_alone : apply_together<Width>;
    for (int panel = batch.first_panel; panel < batch.first_panel + batch.panels; ++panel) {
      const std::int64_t first = factors.starts(panel);
      apply(static_cast<int>(factors.starts(panel + 1) - first), &factors.sources(first),
            &factors.weights(first * height), x, x + factors.targets(panel) * Width);
    }
    for (int lane = 0; lane < batch.systems; ++lane) {
      for (int i = 0; i < batch.size; ++i)
        local.store(offsets[lane] + i, x[columns[i] * Width + lane]);
    }
  }

  void operator()(int thread) const {
    [[maybe_unused]] const FlushDenormals flush;
    double* x = &work(static_cast<std::size_t>(thread) * factors.most_work);
    for (std::size_t number = thread; number < factors.batches.size(); number += threads) {
      const SolveBatch batch = factors.batches(number);
      batch.systems == 1 ? solve<1>(batch, x) : solve<SolveBatch::batch_width>(batch, x);
    }
  }
};

}  // namespace detail

/// Solves every system. `sides.load(n)` gives the right side of unknown n, and `sides.store(n, x)`
/// takes its value. `work` must be as long as `most_work` times the lesser of the threads and the
/// batches.
template <class Sides>
void solve_factored(const Space& space, const Factors& factors, const Sides& sides, Field work) {
  const int threads = std::min<int>(space.concurrency(), factors.batches.size());
  if (threads == 0) return;
  Kokkos::parallel_for("overwave::solve_factored",
                       Kokkos::RangePolicy<Space>(space, 0, threads).set_chunk_size(1),
                       detail::ThreadSolve<Sides>{factors, sides, work, threads});
}

}  // namespace overwave
