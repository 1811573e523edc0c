#pragma once

// What is summed over a run: peaks, mean squares and Fourier transforms.

#include "kernels/loops.hpp"
#include "kernels/sums/peaks.hpp"

namespace overwave {

/// The incident wave that results add to the field. A pulse has its delay in `first`, counted in
/// the rows of `table`. A harmonic wave has its amplitude in `first` and `second`.
struct AddedWave {
  const double *first = nullptr, *second = nullptr, *table = nullptr;
  int rows = 0;

  /// The row of the table that is at no delay; or the weights of the amplitude's parts.
  struct Instant {
    double row, cosine, sine;
  };

  KOKKOS_FORCEINLINE_FUNCTION double at(int slot, const Instant& now) const {
    if (table == nullptr) return first[slot] * now.cosine + second[slot] * now.sine;
    const double place = now.row - first[slot];
    if (!(place >= 1 && place < rows - 2)) return 0;
    const double* y = table + static_cast<int>(place);
    const double s = place - static_cast<int>(place);
    return (s - 1) * (s - 2) * ((s + 1) * y[0] / 2 - s * y[-1] / 6) +
           s * (s + 1) * ((s - 1) * y[2] / 6 - (s - 2) * y[1] / 2);
  }
};

/// One time level as results show it.
template <class Real, bool Added>
struct ShownLevel {
  const Real* u;
  AddedWave wave;
  AddedWave::Instant instant;

  KOKKOS_FORCEINLINE_FUNCTION double operator()(int slot) const {
    if constexpr (Added) {
      return u[slot] + wave.at(slot, instant);
    } else {
      return u[slot];
    }
  }
};

template <class Level>
void raise_peaks(const Space& space, const IterationSpace& nodes, Level now, Level before,
                 PeakArrays peaks) {
  for_each_point(
      "overwave::raise_peaks", space, nodes, KOKKOS_LAMBDA(const Row& row, int i) {
        peaks.raise(row.in(i), now(row.in(i)), before(row.in(i)));
      });
}

template <class Level>
void transform_field(const Space& space, const IterationSpace& nodes, Level now, double cosine,
                     double sine, double* real, double* imag) {
  for_each_point(
      "overwave::transform_field", space, nodes, KOKKOS_LAMBDA(const Row& row, int i) {
        const double value = now(row.in(i));
        real[row.in(i)] += cosine * value;
        imag[row.in(i)] += sine * value;
      });
}

/// Adds weight e^{i omega time} times each sample to its sums, which lie side by side.
inline void transform_samples(const Space& space, ConstField omegas, double time, double weight,
                              Field phases, ConstField samples, Field sums) {
  for_each_index(
      "overwave::transform_phases", space, omegas.size(), KOKKOS_LAMBDA(int n) {
        phases(2 * n) = weight * cos(omegas(n) * time);
        phases(2 * n + 1) = weight * sin(omegas(n) * time);
      });
  const std::size_t count = phases.size();
  for_each_index(
      "overwave::transform_samples", space, samples.size(), KOKKOS_LAMBDA(int row) {
        const double value = samples(row);
        double* own = sums.data() + row * count;
        for (std::size_t n = 0; n < count; ++n) own[n] += value * phases(n);
      });
}

}  // namespace overwave
