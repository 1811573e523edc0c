// The samples of wall data that moves.
#pragma once

#include "kernels/formulas/listed_points.hpp"
#include "kernels/formulas/tiles.hpp"
#include "kernels/wall_data.hpp"

namespace overwave {

inline constexpr int sample_window = DataLevels::moving;

/// Where the ring of a point's levels keeps a sample.
inline int level_of_sample(std::int64_t sample) {
  return static_cast<int>((sample % sample_window + sample_window) % sample_window);
}

struct SampledPoint {
  int number;    ///< among the points that move
  double ghost;  ///< what a value of 1 adds to a ghost point through the forcing
};

/// Gives a point its next sample. One that is not finite counts as zero, and is reported.
struct TakeSample {
  const SampledPoint* points;
  double* samples;  ///< by number
  double* largest_ghost;
  long long* first_failure;  ///< the least `stamp` + number of any such sample
  long long stamp;

  KOKKOS_INLINE_FUNCTION void operator()(int n, double value) const {
    const SampledPoint point = points[n];
    if (!is_finite(value)) {
      Kokkos::atomic_fetch_min(first_failure, stamp + point.number);
      value = 0;
    }
    raise_to(largest_ghost, point.ghost * fabs(value));
    samples[point.number] = value;
  }
};

/// For the points from `first` on, whose samples the host has given.
inline void take_given_samples(const Space& space, const TakeSample& take, int first,
                               ConstField samples) {
  for_each_index(
      "overwave::take_given_samples", space, samples.size(),
      KOKKOS_LAMBDA(int n) { take(first + n, samples(n)); });
}

}  // namespace overwave
