#pragma once

#include "core/formula/operations.hpp"
#include "kernels/any_field.hpp"
#include "kernels/sparse_rows.hpp"

namespace overwave {

/// The weights of some shapes F: `plain` of F itself, and `laplacian` of L_2 F before the patch's
/// weight of L_2 L_2. Their arrays lie end to end, `stride` apart.
struct ShapeWeights {
  static constexpr int most = 16;
  int count, stride;
  double plain[most], laplacian[most];
};

/// A CPU vectorises the loop over nodes only if it knows the `Count`. Zero stands for any.
template <int Count, class Real>
struct AddShapes {
  ShapeWeights weights;
  const Real* shapes;
  const Real* laplacians;
  Real* result;

  KOKKOS_FORCEINLINE_FUNCTION void operator()(const Row& row, int i) const {
    double plain = 0, laplacian = 0;
    for (int n = 0; n < (Count > 0 ? Count : weights.count); ++n) {
      const std::ptrdiff_t at = std::ptrdiff_t{n} * weights.stride + row.in(i);
      plain += weights.plain[n] * shapes[at];
      laplacian += weights.laplacian[n] * laplacians[at];
    }
    result[row.out(i)] += static_cast<Real>(plain + row.patch.in_double.square * laplacian);
  }
};

/// Adds the shapes' share of the forcing to `result`, which is addressed by `out`.
template <class Real, class Shape>
void add_shapes(const Space& space, const BasicIterationSpace<Shape>& nodes,
                const ShapeWeights& weights, Input<Real> shapes, Input<Real> laplacians,
                Values<Real> result) {
  const auto launch = [&](auto count) {
    for_each_point(
        "overwave::add_shapes", space, nodes,
        AddShapes<count(), Real>{weights, shapes.data(), laplacians.data(), result.data()});
  };
  if (weights.count == 1) return launch(Constant<1>());
  if (weights.count == 2) return launch(Constant<2>());
  weights.count == 3 ? launch(Constant<3>()) : launch(Constant<0>());
}

/// Where a listed point of a forcing keeps its value.
struct ShapeSlot {
  int slot;
  bool forced;  ///< if not, it serves only to take differences
  double factor;
};

/// Stores the forcing's value at a listed point, and clears the place for its Laplacian.
template <class Real>
struct StoreShape {
  const ShapeSlot* slots;
  Real* shape;
  Real* laplacian;         ///< at second order in time, the same as `shape`
  long long* failed_step;  ///< set, if it is negative, where a forced point's value is not finite
  long long step;

  KOKKOS_INLINE_FUNCTION void operator()(int point, double value) const {
    const ShapeSlot place = slots[point];
    if (!is_finite(value) && place.forced && *failed_step < 0)
      Kokkos::atomic_fetch_max(failed_step, step);
    laplacian[place.slot] = 0;
    shape[place.slot] = static_cast<Real>(is_finite(value) ? place.factor * value : 0);
  }
};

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
