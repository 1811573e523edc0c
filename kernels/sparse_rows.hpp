#pragma once

#include <cstdint>

#include "kernels/loops.hpp"

namespace overwave {

/// A sparse matrix by rows, as kernels see it.
struct RowViews {
  Values<const std::int64_t> starts;
  Values<const int> columns;
  ConstField weights;

  KOKKOS_FORCEINLINE_FUNCTION double times(int row, const ConstField& u) const {
    double sum = 0;
    for (auto n = starts(row); n < starts(row + 1); ++n) sum += weights(n) * u(columns(n));
    return sum;
  }
};

/// Sets each target slot to its row times the field. No row may read a target.
inline void apply_rows(const char* label, const Space& space, const RowViews& rows,
                       Values<const int> targets, Field u) {
  for_each_index(
      label, space, targets.size(),
      KOKKOS_LAMBDA(int row) { u(targets(row)) = rows.times(row, u); });
}

}  // namespace overwave
