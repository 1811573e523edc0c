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

/// Each data point keeps a few numbers, its levels, and all its data are sums of these: one level
/// if it is constant, two if it is harmonic, one for each product of a forcing, else its values at
/// neighbouring times. Without `places`, all data is zero.
struct DataLevels {
  enum Group { constant, harmonic, products, sampled, groups };
  static constexpr int most = 7;

  struct Place {
    int group, first;
  };

  Values<const Place> places;  ///< by point
  ConstField values;
  int stride[groups];  ///< from one level of a point to the next
  double weights[groups][3][most];

  KOKKOS_INLINE_FUNCTION static constexpr int count(int group) {
    return group >= products ? most : group + 1;
  }

  KOKKOS_INLINE_FUNCTION double at(int point, int derivative) const {
    if (point < 0 || places.size() == 0) return 0;
    const Place place = places(point);
    double sum = 0;
    for (int level = 0; level < count(place.group); ++level)
      sum += weights[place.group][derivative][level] *
             values(place.first + level * stride[place.group]);
    return sum;
  }
};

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
