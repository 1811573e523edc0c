#pragma once

#include "kernels/any_field.hpp"
#include "kernels/sparse_rows.hpp"

namespace overwave {

/// The weights of a shape F: `plain` of F itself, and `laplacian` of L_2 F before the patch's
/// weight of L_2 L_2.
struct ShapeWeights {
  double plain, laplacian;
};

/// Adds a shape's share of the forcing to `result`, which is addressed by `out`.
template <class Real, class Shape>
void add_shape(const Space& space, const BasicIterationSpace<Shape>& nodes, ShapeWeights weights,
               Input<Real> shape, Input<Real> laplacian, Values<Real> result) {
  for_each_point(
      "overwave::add_shape", space, nodes, KOKKOS_LAMBDA(const Row& row, int i) {
        result(row.out(i)) += static_cast<Real>(weights.plain * shape(row.in(i)) +
                                                weights.laplacian * row.patch.in_double.square *
                                                    laplacian(row.in(i)));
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
