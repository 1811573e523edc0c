#pragma once

#include "kernels/sparse_rows.hpp"

namespace overwave {

/// The weights of a shape F: `plain` of F itself, and `curved` of (1/12 - alpha2) dt^2 L F.
struct ShapeWeights {
  double plain, curved;
};

/// Adds a shape's share of the forcing. `stepped` holds 2 F + dt^2 L F, which is what a step of
/// order 2 makes of it.
template <class Real, class Shape>
void add_shape(const Space& space, const BasicRuns<Shape>& runs, ShapeWeights weights,
               ConstField shape, ConstField stepped, Values<Real> result) {
  for_each_point(
      "overwave::add_shape", space, runs, KOKKOS_LAMBDA(int at, const PatchInfo& patch) {
        const double curved = weights.curved * patch.in_double.fourth;
        result(at) +=
            static_cast<Real>((weights.plain - 2 * curved) * shape(at) + curved * stepped(at));
      });
}

/// Adds `scale` times each row's product with the signals to its target slot.
template <class Real>
void add_sources(const Space& space, const RowViews& rows, Values<const int> targets, double scale,
                 ConstField signals, Values<Real> result) {
  for_each_index(
      "overwave::add_sources", space, targets.size(), KOKKOS_LAMBDA(int row) {
        result(targets(row)) += static_cast<Real>(scale * rows.times(row, signals.data()));
      });
}

/// Sets each sample to its row times the field.
template <class Real>
void take_samples(const Space& space, const RowViews& rows, Values<Real> u, Field samples) {
  for_each_index(
      "overwave::take_samples", space, samples.size(),
      KOKKOS_LAMBDA(int row) { samples(row) = rows.times(row, u.data()); });
}

}  // namespace overwave
