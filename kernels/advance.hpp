// The explicit update U(n+1) = 2 U(n) - U(n-1) + (L + fourth * L2 L2) U(n), with (c dt)^2 in L.
// It works in place: `previous` holds U(n-1) on entry and U(n+1) on return. With `Keep`, it also
// leaves W = U(n+1) - U(n-1) in `change`, for the upwind corrections.
#pragma once

#include "kernels/coefficients.hpp"
#include "kernels/differences.hpp"
#include "kernels/stencil_loop.hpp"

namespace overwave {

template <class Real>
struct StepFields {
  Input<Real> current;
  Values<Real> previous, change;

  template <bool Keep, class At, class Value>
  KOKKOS_FORCEINLINE_FUNCTION void advance(At at, Value second_difference) const {
    const Value before = load(previous, at);
    const Value after = (2 * load(current, at) - before) + second_difference;
    store(previous, at, after);
    if (!Keep) return;
    fetch_ahead(change, at);
    store(change, at, after - before);
  }
};

/// L + fourth * L2 L2 on a box, as own(i) + side(i - 1) + side(i + 1) + far(i) along a row. The
/// first two read the same values, all at i.
template <int Dim, int Order, bool Keep, class Real>
struct BoxUpdate {
  StepFields<Real> u;

  template <class Value>
  struct Column {
    Value own, side;
  };

  template <class At>
  KOKKOS_FORCEINLINE_FUNCTION auto column(At at, const PatchInfo& patch) const {
    const PatchWeights<Real>& w = patch.weights<Real>();
    const auto here = load(u.current, at);
    const Real* near = Order == 4 ? w.near : w.second;
    const Real centre = Order == 4 ? w.centre : w.second_centre;
    Column<std::decay_t<decltype(here)>> sums{centre * here, near[0] * here};
    OVERWAVE_UNROLL
    for (int k = 1; k < Dim; ++k) {
      const auto pair = both_sides(u.current, at, patch.stride[k]);
      sums.own += near[k] * pair;
      if (Order == 4) sums.side += w.diagonal[k - 1] * pair;
    }
    return sums;
  }

  template <class At, class Value>
  KOKKOS_FORCEINLINE_FUNCTION void finish(At at, const PatchInfo& patch, Value own,
                                          Value sides) const {
    const PatchWeights<Real>& w = patch.weights<Real>();
    OVERWAVE_UNROLL
    for (int k = 0; k < (Order == 4 ? Dim : 0); ++k) {
      own += w.far[k] * both_sides(u.current, at, 2 * patch.step(k));
    }
    if (Order == 4 && Dim == 3) {
      sides += w.diagonal[2] * (both_sides(u.current, at + patch.stride[2], patch.stride[1]) +
                                both_sides(u.current, at - patch.stride[2], patch.stride[1]));
    }
    u.template advance<Keep>(at, own + sides);
  }

  KOKKOS_FORCEINLINE_FUNCTION void operator()(int at, const PatchInfo& patch) const {
    finish(at, patch, column(at, patch).own,
           column(at - 1, patch).side + column(at + 1, patch).side);
  }

#ifdef OVERWAVE_HAS_LANES
  /// Each column is summed once, and its neighbours take it from a register: in 3D, 16 loads
  /// for 26.
  auto along(const Lanes& first, const PatchInfo& patch) const {
    return [this, &patch, behind = column(first - lane_count<Real>, patch).side,
            here = column(first, patch)](const Lanes& at) mutable {
      const auto ahead = column(at + lane_count<Real>, patch);
      finish(at, patch, here.own, neighbour_lanes(behind, here.side, ahead.side));
      behind = here.side;
      here = ahead;
    };
  }
#endif
};

template <int Dim, int Order, bool Skewed, class Real, class At>
KOKKOS_FORCEINLINE_FUNCTION auto curved_laplacian(const Coefficients<Real>& c,
                                                  const Values<const Real>& u, At at,
                                                  const PatchInfo& patch) {
  constexpr CoefficientRows row{Dim};
  const At column = at + patch.shift;
  decltype(load(u, at)) value{};
  OVERWAVE_UNROLL
  for (int k = 0; k < Dim; ++k) {
    value += load(c, row.second(k), column) * second_difference<Order>(u, at, patch.step(k)) +
             load(c, row.first(k), column) * first_difference<Order>(u, at, patch.step(k));
    OVERWAVE_UNROLL
    for (int l = 0; l < (Skewed ? k : 0); ++l) {
      value += load(c, row.cross(k, l), column) *
               mixed_difference<Order>(u, at, patch.step(l), patch.step(k));
    }
  }
  return value;
}

template <int Dim, bool Skewed, class Real>
struct CurvedLaplacian {
  Coefficients<Real> c;
  Input<Real> u;
  Values<Real> result;

  template <class At>
  KOKKOS_FORCEINLINE_FUNCTION void operator()(At at, const PatchInfo& patch) const {
    store(result, at, curved_laplacian<Dim, 2, Skewed>(c, u, at, patch));
  }
};

template <int Dim, int Order, bool Skewed, bool Keep, class Real>
struct CurvedUpdate {
  Coefficients<Real> c;
  Input<Real> laplacian;
  StepFields<Real> u;

  template <class At>
  KOKKOS_FORCEINLINE_FUNCTION void operator()(At at, const PatchInfo& patch) const {
    OVERWAVE_UNROLL
    for (int row = 0; row < 2 * Dim; ++row) fetch_ahead(c, row, at + patch.shift);
    auto sum = curved_laplacian<Dim, Order, Skewed>(c, u.current, at, patch);
    if (Order == 4) {
      fetch_ahead(laplacian, at + patch.stride[Dim - 1]);
      sum +=
          patch.weights<Real>().fourth * curved_laplacian<Dim, 2, Skewed>(c, laplacian, at, patch);
    }
    u.template advance<Keep>(at, sum);
  }
};

/// Reads no coefficient array: 24 bytes a point in double precision.
template <int Dim, int Order, bool Keep, class Real, class Shape>
void advance_box(const Space& space, const BasicRuns<Shape>& runs, const StepFields<Real>& u) {
  for_each_position<Dim>("overwave::advance_box", space, runs, BoxUpdate<Dim, Order, Keep, Real>{u},
                         Streams<Real>{u.previous.data(), u.current.data(), Order / 2});
}

/// L2 u, which the fourth-order update of a curved grid needs one layer beyond its points.
template <int Dim, bool Skewed, class Real, class Shape>
void apply_laplacian(const Space& space, const BasicRuns<Shape>& runs, Coefficients<Real> c,
                     Input<Real> u, Values<Real> laplacian) {
  for_each_position<Dim>("overwave::apply_laplacian", space, runs,
                         CurvedLaplacian<Dim, Skewed, Real>{c, u, laplacian},
                         Streams<Real>{laplacian.data(), u.data(), 1});
}

template <int Dim, int Order, bool Skewed, bool Keep, class Real, class Shape>
void advance_curved(const Space& space, const BasicRuns<Shape>& runs, Coefficients<Real> c,
                    Input<Real> laplacian, const StepFields<Real>& u) {
  for_each_position<Dim>("overwave::advance_curved", space, runs,
                         CurvedUpdate<Dim, Order, Skewed, Keep, Real>{c, laplacian, u},
                         Streams<Real>{u.previous.data(), u.current.data(), Order / 2});
}

}  // namespace overwave
