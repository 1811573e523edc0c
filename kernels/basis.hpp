// Products with the basis of a Krylov solver, and sums of its columns.
#pragma once

#include <algorithm>
#include <cstdint>

#include "kernels/teams.hpp"

namespace overwave {

/// Vectors of one length, end to end.
struct Basis {
  ConstField values;
  int rows;

  KOKKOS_FORCEINLINE_FUNCTION const double* column(int n) const {
    return values.data() + static_cast<std::int64_t>(n) * rows;
  }
};

namespace detail {

/// Products are summed over chunks of rows first. The chunks depend only on the length, so the
/// number and the order of the threads change no bit.
struct RowChunks {
  explicit RowChunks(int size)
      : rows(size), length(std::max(1024, (size / 8192 + 1) * 8)), count(size / length + 1) {}

  KOKKOS_FORCEINLINE_FUNCTION int rows_in(int chunk) const {
    return chunk + 1 < count ? length : rows - chunk * length;
  }

  int rows, length, count;
};

/// The products of `columns` columns with the last `vectors` of them, in each chunk.
struct ChunkProducts {
  Basis basis;
  RowChunks chunks;
  int columns, vectors;
  Field partial_sums;  ///< by chunk, then by column, then by vector

  struct Factors {
    const double *column, *vector;
    int length;
  };

  KOKKOS_FORCEINLINE_FUNCTION Factors factors(int n) const {
    const int chunk = n / (columns * vectors);
    const int first = chunk * chunks.length;
    return {basis.column(n / vectors % columns) + first,
            basis.column(columns - vectors + n % vectors) + first, chunks.rows_in(chunk)};
  }

  /// On a CPU, one pass over a column serves two vectors.
  void operator()(int pair) const {
    const Factors f = factors(2 * pair);
    const double* next = f.vector + basis.rows;
    double first = 0, second = 0;
#pragma omp simd reduction(+ : first, second) simdlen(16)
    for (int i = 0; i < f.length; ++i) {
      first += f.column[i] * f.vector[i];
      second += f.column[i] * next[i];
    }
    partial_sums(2 * pair) = first;
    partial_sums(2 * pair + 1) = second;
  }

  KOKKOS_INLINE_FUNCTION void operator()(const Team& team, int n) const {
    const Factors f = factors(n);
    sum_over_lanes(
        team, f.length, [&](int i) { return f.column[i] * f.vector[i]; },
        [&](double sum) { partial_sums(n) = sum; });
  }
};

/// result = keep * result + a sum of columns. The weights travel with the launch, so there is no
/// copy to wait for. A CPU takes blocks of rows, which stay in cache while the columns stream past.
template <int Block>
struct ColumnSum {
  static constexpr int most_columns = 41;

  const double* first_column;
  double* result;
  int rows, count;
  double keep;
  double weights[most_columns];

  KOKKOS_INLINE_FUNCTION void operator()(int block) const {
    const int first = block * Block;
    const int length = Block == 1 || rows - first > Block ? Block : rows - first;
    double sums[Block];
    for (int i = 0; i < length; ++i) sums[i] = keep == 0 ? 0 : keep * result[first + i];
    const double* column = first_column + first;
    for (int n = 0; n < count; ++n) {
      for (int i = 0; i < length; ++i) sums[i] += weights[n] * column[i];
      if (n + 1 < count) column += rows;
    }
    for (int i = 0; i < length; ++i) result[first + i] = sums[i];
  }
};

}  // namespace detail

/// The room that `multiply_basis` needs for this many products.
inline std::size_t partial_sum_count(int rows, int products) {
  return static_cast<std::size_t>(detail::RowChunks(rows).count) * products;
}

/// products[c * vectors + v] = column c . column (columns - vectors + v), for an even number of
/// vectors. It waits for the device once for each `widest_reduction` products.
template <class Shape = NativeShape>
void multiply_basis(const Space& space, const Basis& basis, int columns, int vectors,
                    Field partial_sums, double* products) {
  const detail::ChunkProducts in_chunks{basis, detail::RowChunks(basis.rows), columns, vectors,
                                        partial_sums};
  const int width = columns * vectors;
  const int chunks = in_chunks.chunks.count;
  const char* label = "overwave::multiply_basis";
  if constexpr (std::is_same_v<Shape, ThreadsOverBlocks>) {
    for_each_index(label, space, chunks * width / 2, in_chunks);
  } else {
    for_each_lane_group(label, space, chunks * width, detail::lanes, in_chunks);
  }
  for (int first = 0; first < width; first += widest_reduction) {
    reduce_to_host(
        "overwave::add_chunks", space, std::min(width - first, widest_reduction),
        KOKKOS_LAMBDA(int n) {
          double sum = 0;
          for (int chunk = 0; chunk < chunks; ++chunk) {
            sum += partial_sums(chunk * width + first + n);
          }
          return sum;
        },
        products + first);
  }
}

/// result = keep * result + the first `count` columns times `weights`, which are on the host. If
/// `keep` is zero, the result need not be set.
template <class Shape = NativeShape>
void add_from_basis(const Space& space, const Basis& basis, int count, const double* weights,
                    double keep, Field result) {
  constexpr int block = std::is_same_v<Shape, ThreadsOverBlocks> ? 512 : 1;
  using Sum = detail::ColumnSum<block>;
  constexpr int most = Sum::most_columns;
  for (int first = 0; first < count; first += most) {
    Sum sum{basis.column(first),           result.data(),         basis.rows,
            std::min(count - first, most), first == 0 ? keep : 1, {}};
    std::copy_n(weights + first, sum.count, sum.weights);
    for_each_index("overwave::add_from_basis", space, (basis.rows + block - 1) / block, sum);
  }
}

}  // namespace overwave
