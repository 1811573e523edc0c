// Solves many small systems by their kept factors, in one launch.
#pragma once

#include <cstdint>

#include "kernels/lanes.hpp"
#include "kernels/loops.hpp"

namespace overwave {

/// Up to `batch_width` systems that share their factors, and are solved side by side.
struct SolveBatch {
  static constexpr int batch_width = runs_on_host ? 16 : 32;

  int size;           ///< of each system
  int first_unknown;  ///< in `Factors::scales`, `rows` and `columns`
  int first_panel, panels;
  int systems;
  int first_system;  ///< in `Factors::offsets`
  int work;          ///< where its workspace starts, if it has its own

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

/// Right sides in a vector, which the solutions replace.
struct InPlace {
  Field vector;

  KOKKOS_FORCEINLINE_FUNCTION double load(int n) const { return vector(n); }
  KOKKOS_FORCEINLINE_FUNCTION void store(int n, double value) const { vector(n) = value; }
};

namespace detail {

/// On a CPU the threads take the batches in turn, each in one workspace that stays in its cache.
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

/// On a GPU a warp takes a batch. Its lanes take the systems, or a lone system's sources.
template <class Sides>
struct WarpSolve {
  static constexpr int height = Factors::height;

  Factors factors;
  Sides sides;
  Field work;

  /// `sum(count, term)` adds up term(n), and `once(f)` runs f for the system.
  template <class Sum, class Once>
  KOKKOS_INLINE_FUNCTION void solve(const SolveBatch& batch, int system, const Sum& sum,
                                    const Once& once) const {
    const int offset = factors.offsets(batch.first_system + system);
    const auto x = [&](int i) -> double& { return work(batch.work + i * batch.width() + system); };
    once([&] {
      for (int i = 0, n = batch.first_unknown; i < batch.size; ++i, ++n) {
        x(factors.rows(n)) = factors.scales(n) * sides.load(offset + i);
      }
    });
    for (int panel = batch.first_panel; panel < batch.first_panel + batch.panels; ++panel) {
      const std::int64_t first = factors.starts(panel);
      double sums[height];
      for (int row = 0; row < height; ++row) {
        sums[row] = sum(static_cast<int>(factors.starts(panel + 1) - first), [&](int n) {
          return factors.weights((first + n) * height + row) * x(factors.sources(first + n));
        });
      }
      once([&] {
        for (int row = 0; row < height; ++row) x(factors.targets(panel) + row) = sums[row];
      });
    }
    once([&] {
      for (int i = 0; i < batch.size; ++i) {
        sides.store(offset + i, x(factors.columns(batch.first_unknown + i)));
      }
    });
  }

  KOKKOS_INLINE_FUNCTION void operator()(const Team& team) const {
    const SolveBatch batch = factors.batches(team.league_rank());
    if (batch.systems == 1) {
      const auto sum = [&](int count, const auto& term) {
        double total = 0;
        Kokkos::parallel_reduce(
            Kokkos::ThreadVectorRange(team, count), [&](int n, double& part) { part += term(n); },
            total);
        return total;
      };
      solve(batch, 0, sum, [&](const auto& f) { Kokkos::single(Kokkos::PerThread(team), f); });
      return;
    }
    Kokkos::parallel_for(Kokkos::ThreadVectorRange(team, batch.systems), [&](int system) {
      const auto sum = [](int count, const auto& term) {
        double total = 0;
        for (int n = 0; n < count; ++n) total += term(n);
        return total;
      };
      solve(batch, system, sum, [](const auto& f) { f(); });
    });
  }
};

}  // namespace detail

/// Solves every system. `sides.load(n)` gives the right side of unknown n, and `sides.store(n, x)`
/// takes its value. `work` must be as long as all the batches' own, and as `most_work` times the
/// lesser of the threads and the batches.
template <class Shape, class Sides>
void solve_factored(const Space& space, const Factors& factors, const Sides& sides, Field work) {
  const auto batches = static_cast<int>(factors.batches.size());
  if (batches == 0) return;
  const char* label = "overwave::solve_factored";
  if constexpr (std::is_same_v<Shape, ThreadsOverBlocks>) {
    const int threads = std::min<int>(space.concurrency(), batches);
    Kokkos::parallel_for(label, Kokkos::RangePolicy<Space>(space, 0, threads).set_chunk_size(1),
                         detail::ThreadSolve<Sides>{factors, sides, work, threads});
  } else {
    Kokkos::parallel_for(label, Kokkos::TeamPolicy<Space>(space, batches, 1, detail::lanes),
                         detail::WarpSolve<Sides>{factors, sides, work});
  }
}

}  // namespace overwave
