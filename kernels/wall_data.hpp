#pragma once

#include "core/weights.hpp"
#include "kernels/lanes.hpp"
#include "kernels/loops.hpp"

namespace overwave {

/// A slot that takes g, g_tt or g_tttt (derivative 0, 1 or 2) of a data point, or zero if `point`
/// is negative.
struct DataSlot {
  int slot, point, derivative;
  double scale = 1;  ///< by which the slot holds the value multiplied
};

/// Each data point keeps a few numbers, its levels, and all its data are sums of these: one level
/// if it is constant, the two parts of its amplitude if it is harmonic, else its samples at
/// neighbouring times. Without `places`, all data is zero.
struct DataLevels {
  /// How many levels each kind keeps.
  enum Kind { constant = 1, harmonic = 2, moving = 7 };
  static_assert(moving <= widest_stencil);

  struct Place {
    int first, kind;
    double second;  ///< the factor that a second derivative in time brings
  };

  // Views would take three times the room, and a kernel may carry several of these.
  const Place* places;  ///< by point
  const double* values;
  int stride, earliest;     ///< from one sample of a point to the next, which lie in a ring
  double phases[harmonic];  ///< the weights of an amplitude's parts
  double powers[moving];    ///< of the derivatives at the middle sample, as in a Taylor series

  KOKKOS_INLINE_FUNCTION double at(int point, int derivative) const {
    if (point < 0 || places == nullptr) return 0;
    const Place place = places[point];
    const double* levels = values + place.first;
    if (place.kind == constant) return derivative == 0 ? powers[0] * levels[0] : 0;
    double sum = place.kind == harmonic ? phases[0] * levels[0] + phases[1] * levels[1]
                 : derivative == 0      ? series<0>(levels)
                 : derivative == 1      ? series<2>(levels)
                                        : series<4>(levels);
    for (int n = 0; n < derivative; ++n) sum *= place.second;
    return sum;
  }

  /// The series from this derivative on, of the polynomial through the samples.
  template <int From, int Order = From>
  KOKKOS_FORCEINLINE_FUNCTION double series(const double* levels) const {
    constexpr int radius = moving / 2;
    constexpr auto weights = centred_weights<2 * radius>(Order);
    const auto sample = [&](int from_middle) {
      const int level = earliest + radius + from_middle;
      return levels[(level < moving ? level : level - moving) * stride];
    };
    double sum = 0;
    if (powers[Order - From] != 0) {
      const double middle = sample(0);
      double slope = Order == 0 ? middle : 0;
      OVERWAVE_UNROLL
      for (int m = 1; m <= (Order > 0 ? radius : 0); ++m)
        slope += weights.of[m] *
                 (sample(m) - middle + (Order % 2 == 0 ? 1 : -1) * (sample(-m) - middle));
      sum = powers[Order - From] * slope;
    }
    if constexpr (Order + 1 < moving) sum += series<From, Order + 1>(levels);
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
