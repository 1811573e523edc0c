// Solves many small systems by their kept factors, in one launch.
#pragma once

#include "kernels/sparse_rows.hpp"

namespace overwave {

/// Up to `batch_width` systems that share their factors, and are solved side by side.
struct SolveBatch {
  static constexpr int batch_width = runs_on_host ? 16 : 32;

  int size;       ///< of each system
  int first_row;  ///< in the factors
  int systems;
  int first_system;  ///< in `Factors::offsets`
  int work;  ///< where its size * width() doubles of workspace start, if it has its own

  KOKKOS_INLINE_FUNCTION int width() const { return systems == 1 ? 1 : batch_width; }
  KOKKOS_INLINE_FUNCTION int upper_row(int i) const { return first_row + size - 1 - i; }
};

/// P S A Q = L U for each distinct matrix, end to end. Columns count from a system's first row.
struct Factors {
  /// Without their diagonals; that of L is 1. The rows of U are stored last first, as they are
  /// used.
  RowViews lower, upper;
  ConstField inverse_diagonal;
  ConstField scales;  ///< S, by unknown
  Values<const int> rows, columns;  ///< the place of each unknown's equation, and of its value
  Values<const int> offsets;   ///< of each system in the vector
  Values<const SolveBatch> batches;
  int most_work;  ///< of any batch
};

/// Right sides in a vector, which the solutions replace.
struct InPlace {
  Field vector;

  KOKKOS_FORCEINLINE_FUNCTION double load(int n) const { return vector(n); }
  KOKKOS_FORCEINLINE_FUNCTION void store(int n, double value) const { vector(n) = value; }
};

namespace detail {

/// On a CPU the threads take the batches in turn, each in one workspace that stays in its cache.
/// SIMD lanes take the systems of a batch.
template <class Sides>
struct ThreadSolve {
  Factors factors;
  Sides sides;
  Field work;
  int threads;

  template <int Width>
  static void eliminate(const RowViews& rows, int row, double scale, const double* x, double* out) {
    if constexpr (Width == 1) {
      *out = scale * (*out - rows.times(row, x));
    } else {
      const std::int64_t first = rows.starts(row);
      const auto count = static_cast<int>(rows.starts(row + 1) - first);
      const int* columns = rows.columns.data() + first;
      const double* weights = rows.weights.data() + first;
      // Two sums hide the latency of the additions.
      alignas(64) double even[Width] = {};
      alignas(64) double odd[Width] = {};
      const auto add = [&](int n, double* sum) {
        const double* known = x + columns[n] * Width;
#pragma omp simd simdlen(8)
        for (int lane = 0; lane < Width; ++lane) sum[lane] += weights[n] * known[lane];
      };
      for (int n = 0; n + 1 < count; n += 2) {
        add(n, even);
        add(n + 1, odd);
      }
      if (count % 2 == 1) add(count - 1, even);
#pragma omp simd simdlen(8)
      for (int lane = 0; lane < Width; ++lane) {
        out[lane] = scale * (out[lane] - (even[lane] + odd[lane]));
      }
    }
  }

  template <int Width>
  void solve(const SolveBatch& batch, double* x) const {
    const Sides local = sides;
    const int* offsets = &factors.offsets(batch.first_system);
    const int* rows = &factors.rows(batch.first_row);
    const int* columns = &factors.columns(batch.first_row);
    const double* scales = &factors.scales(batch.first_row);
    if (batch.systems < Width) std::fill_n(x, batch.size * Width, 0.0);
    for (int lane = 0; lane < batch.systems; ++lane) {
      for (int i = 0; i < batch.size; ++i) {
        x[rows[i] * Width + lane] = scales[i] * local.load(offsets[lane] + i);
      }
    }
    for (int i = 0; i < batch.size; ++i) {
      eliminate<Width>(factors.lower, batch.first_row + i, 1, x, x + i * Width);
    }
    for (int i = batch.size - 1; i >= 0; --i) {
      eliminate<Width>(factors.upper, batch.upper_row(i),
                       factors.inverse_diagonal(batch.first_row + i), x, x + i * Width);
    }
    for (int lane = 0; lane < batch.systems; ++lane) {
      for (int i = 0; i < batch.size; ++i) local.store(offsets[lane] + i, x[columns[i] * Width + lane]);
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

/// On a GPU a warp takes a batch. Its lanes take the systems, or a lone system's row entries.
template <class Sides>
struct WarpSolve {
  Factors factors;
  Sides sides;
  Field work;

  /// `sum(rows, row)` is a row times the known unknowns, and `once(f)` runs f for the system.
  template <class Sum, class Once>
  KOKKOS_INLINE_FUNCTION void solve(const SolveBatch& batch, int system, const Sum& sum,
                                    const Once& once) const {
    const int offset = factors.offsets(batch.first_system + system);
    const auto x = [&](int i) -> double& { return work(batch.work + i * batch.width() + system); };
    once([&] {
      for (int i = 0, row = batch.first_row; i < batch.size; ++i, ++row) {
        x(factors.rows(row)) = factors.scales(row) * sides.load(offset + i);
      }
    });
    for (int i = 0; i < batch.size; ++i) {
      const double known = sum(factors.lower, batch.first_row + i);
      once([&] { x(i) -= known; });
    }
    for (int i = batch.size - 1; i >= 0; --i) {
      const double known = sum(factors.upper, batch.upper_row(i));
      once([&] { x(i) = factors.inverse_diagonal(batch.first_row + i) * (x(i) - known); });
    }
    once([&] {
      for (int i = 0; i < batch.size; ++i) {
        sides.store(offset + i, x(factors.columns(batch.first_row + i)));
      }
    });
  }

  KOKKOS_INLINE_FUNCTION void operator()(const Team& team) const {
    const SolveBatch batch = factors.batches(team.league_rank());
    if (batch.systems == 1) {
      const auto sum = [&](const RowViews& rows, int row) {
        const std::int64_t first = rows.starts(row);
        double total = 0;
        Kokkos::parallel_reduce(
            Kokkos::ThreadVectorRange(team, static_cast<int>(rows.starts(row + 1) - first)),
            [&](int n, double& part) {
              part += rows.weights(first + n) * work(batch.work + rows.columns(first + n));
            },
            total);
        return total;
      };
      solve(batch, 0, sum, [&](const auto& f) { Kokkos::single(Kokkos::PerThread(team), f); });
      return;
    }
    Kokkos::parallel_for(Kokkos::ThreadVectorRange(team, batch.systems), [&](int system) {
      const auto sum = [&](const RowViews& rows, int row) {
        double total = 0;
        for (auto n = rows.starts(row); n < rows.starts(row + 1); ++n) {
          total += rows.weights(n) * work(batch.work + rows.columns(n) * batch.width() + system);
        }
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
  if constexpr (std::is_same_v<Shape, ThreadsOverRows>) {
    const int threads = std::min<int>(space.concurrency(), batches);
    Kokkos::parallel_for(label, Kokkos::RangePolicy<Space>(space, 0, threads).set_chunk_size(1),
                         detail::ThreadSolve<Sides>{factors, sides, work, threads});
  } else {
    Kokkos::parallel_for(label, Kokkos::TeamPolicy<Space>(space, batches, 1, detail::lanes),
                         detail::WarpSolve<Sides>{factors, sides, work});
  }
}

}  // namespace overwave
