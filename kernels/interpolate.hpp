#pragma once

#include "core/weights.hpp"
#include "kernels/lanes.hpp"
#include "kernels/loops.hpp"

namespace overwave {

/// A slot, and the lowest corner and strides of its donor block.
struct DonorBlock {
  int slot, corner;
  int stride[2];  ///< of axes 1 and 2
};

namespace detail {

/// The numbers along one row of a donor block. A CPU holds them in SIMD registers, whose spare
/// lanes take what follows the row in memory and are left out of `total`. A GPU has one in each
/// part.
template <int Width>
struct DonorRow {
#ifdef OVERWAVE_HAS_LANES
  static constexpr int lanes = Width <= 4 && lane_count<double> > 4 ? 4 : lane_count<double>;
#else
  static constexpr int lanes = 1;
#endif
  /// A number that would have a register to itself is kept apart, as `last`.
  static constexpr bool has_last = lanes > 1 && Width % lanes == 1;
  static constexpr int parts = has_last ? Width / lanes : (Width + lanes - 1) / lanes;

#ifdef OVERWAVE_HAS_LANES
  template <class Real>
  struct Lanes {
    typedef Real Type __attribute__((vector_size(lanes * sizeof(Real))));
    typedef Real InMemory __attribute__((vector_size(lanes * sizeof(Real)), aligned(sizeof(Real))));
  };
  using Part = typename Lanes<double>::Type;

  template <class Real>
  KOKKOS_FORCEINLINE_FUNCTION static Part part_at(const Real* first) {
    const typename Lanes<Real>::Type values =
        *reinterpret_cast<const typename Lanes<Real>::InMemory*>(first);
    return __builtin_convertvector(values, Part);
  }
  KOKKOS_FORCEINLINE_FUNCTION double operator[](int m) const {
    return m < parts * lanes ? of[m / lanes][m % lanes] : last;
  }
#else
  using Part = double;

  template <class Real>
  KOKKOS_FORCEINLINE_FUNCTION static Part part_at(const Real* first) {
    return *first;
  }
  KOKKOS_FORCEINLINE_FUNCTION double operator[](int m) const { return of[m]; }
#endif

  Part of[parts];
  double last = 0;

  /// Row 0 has the factors of `lagrange_scales`, and row s has for each node the one s further on,
  /// counted round the block.
  struct Table {
    double of[Width][parts * lanes + 1];
  };
  KOKKOS_FORCEINLINE_FUNCTION static constexpr Table table() {
    Table table{};
    for (int m = 0; m < Width; ++m) {
      table.of[0][m] = lagrange_scales<Width>().of[m];
      for (int s = 1; s < Width; ++s) table.of[s][m] = (m + s) % Width;
    }
    return table;
  }

  /// The weights of the nodes in the polynomial at `at`.
  KOKKOS_FORCEINLINE_FUNCTION static DonorRow weights(double at) {
    constexpr Table constants = table();
    DonorRow row;
    OVERWAVE_UNROLL
    for (int p = 0; p < parts; ++p) {
      row.of[p] = part_at(&constants.of[0][p * lanes]);
      OVERWAVE_UNROLL
      for (int s = 1; s < Width; ++s) row.of[p] *= at - part_at(&constants.of[s][p * lanes]);
    }
    if (has_last) row.last = constants.of[0][Width - 1] * node_product(Width, Width - 1, at);
    return row;
  }

  template <class Real>
  KOKKOS_FORCEINLINE_FUNCTION static DonorRow values(const Real* first) {
    DonorRow row;
    OVERWAVE_UNROLL
    for (int p = 0; p < parts; ++p) row.of[p] = part_at(first + p * lanes);
    if (has_last) row.last = first[Width - 1];
    return row;
  }

  /// The sum of weights[m] times row_at(m).
  template <class RowAt>
  KOKKOS_FORCEINLINE_FUNCTION static DonorRow blend(const DonorRow& weights, const RowAt& row_at) {
    DonorRow sum{};
    OVERWAVE_UNROLL
    for (int m = 0; m < Width; ++m) {
      const DonorRow row = row_at(m);
      OVERWAVE_UNROLL
      for (int p = 0; p < parts; ++p)
        sum.of[p] = m == 0 ? weights[m] * row.of[p] : sum.of[p] + weights[m] * row.of[p];
      sum.last = m == 0 ? weights[m] * row.last : sum.last + weights[m] * row.last;
    }
    return sum;
  }

  KOKKOS_FORCEINLINE_FUNCTION double total(DonorRow weights) const {
    OVERWAVE_UNROLL
    for (int p = 0; p < parts; ++p) weights.of[p] *= of[p];
    weights.last *= last;
    double sum = weights[0];
    OVERWAVE_UNROLL
    for (int m = 1; m < Width; ++m) sum += weights[m];
    return sum;
  }
};

}  // namespace detail

/// Tensor Lagrange interpolation, the paper's (69). `offsets` has each point's distance from the
/// corner of its block along each axis: the weights cost less to compute than to load. They are
/// doubles in either precision, so that they keep a constant.
template <int Dim, int Width, class Real>
struct Interpolation {
  Values<const DonorBlock> blocks;
  ConstField offsets;
  Values<Real> u;

  KOKKOS_FORCEINLINE_FUNCTION void operator()(int n) const {
    using Line = detail::DonorRow<Width>;
    fetch_later_slot(u, n, blocks.size(), [&](int later) { return blocks(later).slot; });
    fetch_later_slot(u, n, blocks.size(), [&](int later) { return last_slot(blocks(later)); });
    const DonorBlock block = blocks(n);
    const double* const at = offsets.data() + static_cast<std::size_t>(n) * Dim;
    const Real* const corner = u.data() + block.corner;
    // Summing across the rows first keeps the contiguous axis in SIMD lanes.
    Line line;
    if constexpr (Dim == 1) {
      line = Line::values(corner);
    } else {
      const Line across = Line::weights(at[1]);
      const std::ptrdiff_t row = block.stride[0], layer = block.stride[1];
      const auto plane = [&](int k) {
        return Line::blend(across,
                           [&](int j) { return Line::values(corner + k * layer + j * row); });
      };
      line = Dim == 2 ? plane(0) : Line::blend(Line::weights(at[Dim - 1]), plane);
    }
    u(block.slot) = static_cast<Real>(line.total(Line::weights(at[0])));
  }

  /// Blocks come in the order of memory, so this is the slot least likely to be in cache.
  KOKKOS_FORCEINLINE_FUNCTION static int last_slot(const DonorBlock& block) {
    return block.corner +
           (Width - 1) * (1 + (Dim > 1 ? block.stride[0] : 0) + (Dim > 2 ? block.stride[1] : 0));
  }
};

}  // namespace overwave
