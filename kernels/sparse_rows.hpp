#pragma once

#include <cstdint>
#include <string>

#include "core/sparse_rows.hpp"
#include "kernels/lanes.hpp"
#include "kernels/loops.hpp"

namespace overwave {

/// A sparse matrix by rows, as kernels see it.
struct RowViews {
  Values<const std::int64_t> starts;
  Values<const int> columns;
  ConstField weights;

  template <class Real>
  KOKKOS_FORCEINLINE_FUNCTION double times(int row, const Real* u) const {
    const std::int64_t first = starts(row);
    const auto count = static_cast<int>(starts(row + 1) - first);
    const double* w = weights.data() + first;
    const int* at = columns.data() + first;
    // Four sums hide the latency of the additions.
    double sum[4] = {};
    int n = 0;
    for (; n + 4 <= count; n += 4) {
#ifdef OVERWAVE_HAS_LANES
      __builtin_prefetch(w + n + 256);
      __builtin_prefetch(at + n + 256);
#endif
      for (int m = 0; m < 4; ++m) sum[m] += w[n + m] * u[at[n + m]];
    }
    for (; n < count; ++n) sum[0] += w[n] * u[at[n]];
    return (sum[0] + sum[1]) + (sum[2] + sum[3]);
  }
};

/// Sets each target slot to its row times the field. No row may read a target.
template <class Real>
struct SetByRows {
  RowViews rows;
  Values<const int> targets;
  Values<Real> u;

  KOKKOS_FORCEINLINE_FUNCTION void operator()(int row) const {
    fetch_later_slot(u, row, targets.size(), targets);
    u(targets(row)) = static_cast<Real>(rows.times(row, u.data()));
  }
};

template <class Real>
void apply_rows(const char* label, const Space& space, const RowViews& rows,
                Values<const int> targets, Values<Real> u) {
  for_each_index(label, space, targets.size(), SetByRows<Real>{rows, targets, u});
}

/// Sparse rows on the device.
struct DeviceRows {
  DeviceRows() = default;
  DeviceRows(const std::string& label, const SparseRows& rows)
      : starts(upload(label + "::starts", rows.starts)),
        columns(upload(label + "::columns", rows.columns)),
        weights(upload(label + "::weights", rows.weights)) {}

  RowViews views() const { return {starts, columns, weights}; }

  Array<std::int64_t> starts;
  Array<int> columns;
  Array<double> weights;
};

}  // namespace overwave
