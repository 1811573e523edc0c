#pragma once

#include "kernels/lanes.hpp"
#include "kernels/loops.hpp"

namespace overwave {

/// A slot that takes g, g_tt or g_tttt (derivative 0, 1 or 2) of a data point, or zero if `point`
/// is negative.
struct DataSlot {
  int slot, point, derivative;
  double scale = 1;  ///< by which the slot holds the value multiplied
};

/// Each data point keeps a few numbers, its levels, and all its data are sums of these. Harmonic
/// data keeps the two parts of its amplitude. Other data keeps its derivatives in time, from the
/// value up, and is summed as a Taylor series; a constant has only the first. Without `places`, all
/// data is zero.
struct DataLevels {
  /// How many levels each kind keeps.
  enum Kind { constant = 1, harmonic = 2, moving = 7 };

  struct Place {
    int first, kind;
    double second;  ///< the factor that a second derivative in time brings
  };

  // Views would take three times the room, and a kernel may carry several of these.
  const Place* places;  ///< by point
  const double* values;
  double phases[harmonic], powers[moving];  ///< the weights of the levels

  KOKKOS_INLINE_FUNCTION double at(int point, int derivative) const {
    if (point < 0 || places == nullptr) return 0;
    const Place place = places[point];
    const double* levels = values + place.first;
    double sum = 0;
    if (place.kind == harmonic) {
      sum = phases[0] * levels[0] + phases[1] * levels[1];
    } else {
      OVERWAVE_UNROLL
      for (int k = moving - 1; k >= 0; --k) {
        if (k + 2 * derivative < place.kind) sum += powers[k] * levels[k + 2 * derivative];
      }
    }
    for (int n = 0; n < derivative; ++n) sum *= place.second;
    return sum;
  }
};

static_assert(sizeof(DataLevels) <= 96);

/// Sets the slots of a field, and of `twin` too unless that is empty.
template <class Real>
struct SetWallData {
  Values<const DataSlot> slots;
  DataLevels levels;
  Values<Real> u, twin;

  KOKKOS_FORCEINLINE_FUNCTION void operator()(int n) const {
    fetch_later_slot(u, n, slots.size(), [&](int later) { return slots(later).slot; });
    const DataSlot entry = slots(n);
    const auto value = static_cast<Real>(entry.scale * levels.at(entry.point, entry.derivative));
    u(entry.slot) = value;
    if (twin.size() > 0) twin(entry.slot) = value;
  }
};

}  // namespace overwave
