#pragma once

#include "core/line_factors.hpp"
#include "kernels/loops.hpp"

namespace overwave {

/// The solve of core/line_factors.hpp along one line, in place. A GPU's neighbouring threads take
/// neighbouring lines, and so read a row of the field together. `scratch` is laid out as `u` is.
struct SolveLines {
  const SolvedLine* lines;
  const LineRow* table;
  double* u;
  double* scratch;

  KOKKOS_FORCEINLINE_FUNCTION void operator()(int n) const {
    const SolvedLine line = lines[n];
    const LineRow* rows = table + line.first_row;
    int slot = line.slot;

    // y = D^-1 L^-1 E u
    double behind = u[slot - line.stride], here = u[slot];
    double owed = 0, owed_later = 0;
    for (int j = 0; j < line.rows; ++j, slot += line.stride) {
      const double ahead = u[slot + line.stride];
      const double sum = rows[j].behind * (behind - here) + rows[j].ahead * (ahead - here) - owed;
      scratch[slot] = sum * rows[j].inverse_pivot;
      owed = owed_later + rows[j].next * sum;
      owed_later = rows[j].after_next * sum;
      behind = here;
      here = ahead;
    }

    // u -= M^-1 E^T L^-T y. `slot` is that of the node ahead of row j.
    double next = 0, after_next = 0;
    owed = owed_later = 0;
    for (int j = line.rows - 1; j >= -2; --j, slot -= line.stride) {
      const double forward = j >= 0 ? scratch[slot - line.stride] : 0;
      const double y = (forward - rows[j].after_next * after_next) - rows[j].next * next;
      u[slot] -= rows[j].inverse_mass_ahead * (owed + rows[j].ahead * y);
      owed = owed_later - (rows[j].ahead + rows[j].behind) * y;
      owed_later = rows[j].behind * y;
      after_next = next;
      next = y;
    }
  }
};

}  // namespace overwave
