// The step round bodies that are cut out of a box: two passes of sparse rows. The first reads an
// array x of the total field and the data. The second reads an array b of their second derivatives
// in time, times dt^2.
#pragma once

#include "kernels/sparse_rows.hpp"
#include "kernels/wall_data.hpp"

namespace overwave {

/// One of a rank's unknowns. Its number is its place in both arrays.
struct CutSlot {
  int slot;  ///< in the time levels
  int wave;  ///< the place of the incident wave there, or -1
  double mass;

  KOKKOS_FORCEINLINE_FUNCTION double wave_in(const double* values) const {
    return wave < 0 ? 0 : values[wave];
  }
};

struct CutDataSlot {
  int point, derivative;
  double squares;  ///< the sum of those of its values so far
  double weight;   ///< which turns that into energy
};

struct SetCutData {
  CutDataSlot* slots;
  DataLevels levels;
  double *x, *b;  ///< from the first datum on
  double squared_step;

  KOKKOS_FORCEINLINE_FUNCTION void operator()(int n) const {
    const double value = x[n] = levels.at(slots[n].point, slots[n].derivative);
    b[n] = squared_step * levels.at(slots[n].point, slots[n].derivative + 1);
    slots[n].squares += value * value;
  }
};

/// x = U(n) - lag (U(n) - U(n-1)), and a share of the incident wave.
template <class Real>
struct GatherCut {
  const CutSlot* own;
  const Real *current, *previous;
  double lag, wave_share;
  double* x;

  KOKKOS_FORCEINLINE_FUNCTION void operator()(int n) const {
    const double now = current[own[n].slot];
    x[n] = (lag == 0 ? now : now - lag * (now - previous[own[n].slot])) +
           wave_share * own[n].wave_in(x);
  }
};

struct PackCut {
  const int* places;
  const double* values;
  double* packed;

  KOKKOS_FORCEINLINE_FUNCTION void operator()(int n) const { packed[n] = values[places[n]]; }
};

struct FirstCutPass {
  const CutSlot* own;
  RowViews laplacian;
  const double* x;
  double* b;
  int first;

  KOKKOS_FORCEINLINE_FUNCTION void operator()(int row) const {
    const int n = first + row;
    b[n] = laplacian.times(n, x) + own[n].wave_in(b);
  }
};

/// result = 2 own_share U(n) - result + the second difference.
template <class Real>
struct SecondCutPass {
  const CutSlot* own;
  RowViews laplacian, remainder;
  const double *x, *b;
  double square, own_share;
  const Real* current;
  Real* result;

  KOKKOS_FORCEINLINE_FUNCTION void operator()(int n) const {
    const int slot = own[n].slot;
    double change = b[n] - own[n].wave_in(b) + remainder.times(n, x);
    if (square != 0) change += square * laplacian.times(n, b);
    result[slot] = static_cast<Real>(2 * own_share * current[slot] - result[slot] + change);
  }
};

/// Twice an unknown's energy, times dt^2. The squares of differences stand for that of the
/// gradient. The row's sum holds the energy of a wall that pins the field, which counts if `pinned`
/// is 1.
template <class Real>
struct CutEnergy {
  const CutSlot* own;
  RowViews laplacian;
  const double* x;
  int first_datum;
  double pinned;
  const Real *current, *previous;

  KOKKOS_FORCEINLINE_FUNCTION double operator()(int n) const {
    const double change = static_cast<double>(current[own[n].slot]) - previous[own[n].slot];
    double sum = change * change;
    for (auto entry = laplacian.starts(n); entry < laplacian.starts(n + 1); ++entry) {
      const int column = laplacian.columns(entry);
      const double rise = x[column] - x[n];
      if (column < first_datum)
        sum += laplacian.weights(entry) * (rise * rise / 2 - pinned * x[n] * x[n]);
    }
    return own[n].mass * sum;
  }
};

struct CutDataEnergy {
  const CutDataSlot* slots;

  KOKKOS_FORCEINLINE_FUNCTION double operator()(int n) const {
    return slots[n].weight * slots[n].squares;
  }
};

}  // namespace overwave
