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
  int work;          ///< where its size * width() doubles of workspace start

  KOKKOS_INLINE_FUNCTION int width() const { return systems == 1 ? 1 : batch_width; }
  KOKKOS_INLINE_FUNCTION int upper_row(int i) const { return first_row + size - 1 - i; }
};

/// P A Q = L U for each distinct matrix, end to end. Columns count from a system's first row.
struct Factors {
  /// Without their diagonals; that of L is 1. The rows of U are stored last first, as they are
  /// used.
  RowViews lower, upper;
  ConstField inverse_diagonal;
  Values<const int> from, to;  ///< the unknown whose right side a row takes, and that it yields
  Values<const int> offsets;   ///< of each system in the vector
  Values<const SolveBatch> batches;
};

namespace detail {

/// On a CPU a thread takes a batch. SIMD lanes take its systems, or a lone system's row entries.
struct ThreadSolve {
  Factors factors;
  Field vector, work;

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
  void solve(const SolveBatch& batch) const {
    double* x = &work(batch.work);
    const int* offsets = &factors.offsets(batch.first_system);
    for (int i = 0; i < batch.size; ++i) {
      const int row = batch.first_row + i;
      for (int lane = 0; lane < batch.systems; ++lane) {
        x[i * Width + lane] = vector(offsets[lane] + factors.from(row));
      }
      eliminate<Width>(factors.lower, row, 1, x, x + i * Width);
    }
    for (int i = batch.size - 1; i >= 0; --i) {
      const int row = batch.first_row + i;
      eliminate<Width>(factors.upper, batch.upper_row(i), factors.inverse_diagonal(row), x,
                       x + i * Width);
      for (int lane = 0; lane < batch.systems; ++lane) {
        vector(offsets[lane] + factors.to(row)) = x[i * Width + lane];
      }
    }
  }

  void operator()(int number) const {
    [[maybe_unused]] const FlushDenormals flush;
    const SolveBatch batch = factors.batches(number);
    batch.systems == 1 ? solve<1>(batch) : solve<SolveBatch::batch_width>(batch);
  }
};

/// On a GPU a warp takes a batch, and its lanes are used in the same two ways.
struct WarpSolve {
  Factors factors;
  Field vector, work;

  /// `sum(rows, row)` is a row times the known unknowns, and `store(f)` runs f for the system.
  template <class Sum, class Store>
  KOKKOS_INLINE_FUNCTION void solve(const SolveBatch& batch, int system, const Sum& sum,
                                    const Store& store) const {
    const int offset = factors.offsets(batch.first_system + system);
    for (int i = 0; i < batch.size; ++i) {
      const int row = batch.first_row + i;
      const double value = vector(offset + factors.from(row)) - sum(factors.lower, row);
      store([&] { work(batch.work + i * batch.width() + system) = value; });
    }
    for (int i = batch.size - 1; i >= 0; --i) {
      const int row = batch.first_row + i;
      const double known = sum(factors.upper, batch.upper_row(i));
      store([&] {
        double& x = work(batch.work + i * batch.width() + system);
        x = factors.inverse_diagonal(row) * (x - known);
        vector(offset + factors.to(row)) = x;
      });
    }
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

/// Replaces each system's right side in `vector` by its solution. `work` must start out finite.
template <class Shape>
void solve_factored(const Space& space, const Factors& factors, Field vector, Field work) {
  const auto batches = static_cast<int>(factors.batches.size());
  if (batches == 0) return;
  const char* label = "overwave::solve_factored";
  if constexpr (std::is_same_v<Shape, ThreadsOverRows>) {
    Kokkos::parallel_for(label, Kokkos::RangePolicy<Space>(space, 0, batches).set_chunk_size(1),
                         detail::ThreadSolve{factors, vector, work});
  } else {
    Kokkos::parallel_for(label, Kokkos::TeamPolicy<Space>(space, batches, 1, detail::lanes),
                         detail::WarpSolve{factors, vector, work});
  }
}

}  // namespace overwave
