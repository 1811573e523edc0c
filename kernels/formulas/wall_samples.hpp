// The samples of wall data that moves, and the derivatives in time that follow from them.
#pragma once

#include "core/weights.hpp"
#include "kernels/formulas/listed_points.hpp"
#include "kernels/formulas/tiles.hpp"
#include "kernels/wall_data.hpp"

namespace overwave {

inline constexpr int sample_window = DataLevels::moving;
static_assert(sample_window <= widest_stencil);

struct SampledPoint {
  int first;     ///< of its levels, which its samples follow from the earliest on
  int number;    ///< among the points that move
  double ghost;  ///< what a value of 1 adds to a ghost point through the forcing
};

/// [derivative * sample_window + sample]: of the polynomial through the samples, at the middle one.
OVERWAVE_FORMULA constexpr auto window_weights() {
  Weights<sample_window * sample_window> weights{};
  for (int n = 0; n < sample_window * sample_window; ++n) {
    weights.of[n] =
        centred_weight(sample_window - 1, n / sample_window, n % sample_window - sample_window / 2);
  }
  return weights;
}

/// Gives a point its next sample. One that is not finite counts as zero, and is reported.
struct TakeSample {
  const SampledPoint* points;
  double* values;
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
    double* levels = values + point.first;
    double samples[sample_window];
    OVERWAVE_UNROLL
    for (int m = 0; m < sample_window; ++m) {
      samples[m] = m + 1 < sample_window ? levels[sample_window + m + 1] : value;
      levels[sample_window + m] = samples[m];
    }
    constexpr auto weights = window_weights();
    levels[0] = samples[sample_window / 2];
    OVERWAVE_UNROLL
    for (int derivative = 1; derivative < sample_window; ++derivative) {
      double sum = 0;
      OVERWAVE_UNROLL
      for (int m = 0; m < sample_window; ++m)
        sum +=
            weights.of[derivative * sample_window + m] * (samples[m] - samples[sample_window / 2]);
      levels[derivative] = sum;
    }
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
