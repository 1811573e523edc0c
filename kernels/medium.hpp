// Boxes whose weights vary: by an array of speeds, and from line to line in absorbing layers.
#pragma once

#include "kernels/advance.hpp"

namespace overwave {

/// The rows of the table of lines, which has a column for each line of a patch along each axis.
/// `damping` is the first of four, for the nodes -2, -1, 1 and 2 lines away.
struct LineRows {
  enum : int { second = 0, first = 1, damping = 2, count = 6 };
};

template <class Real>
struct MediumViews {
  Coefficients<Real> lines;
  Input<Real> squared_speed;  ///< relative; empty if it is 1
};

KOKKOS_FORCEINLINE_FUNCTION int line_column(int at, const PatchInfo& row, int axis) {
  return axis == 0 ? at + row.lines[0] : row.lines[axis];
}

/// L u at the node `by` lines along `axis` from the slot `from`.
template <int Dim, int Order, bool Stretched, bool Varying, class Real>
KOKKOS_FORCEINLINE_FUNCTION Real medium_laplacian(const MediumViews<Real>& medium,
                                                  const Values<const Real>& u, int from,
                                                  const PatchInfo& row, int axis, int by) {
  const int at = from + by * row.step(axis);
  Real sum = 0;
  OVERWAVE_UNROLL
  for (int k = 0; k < Dim; ++k) {
    const Real bend = second_difference<Order>(u, at, row.step(k));
    if (Stretched) {
      const int column = line_column(from, row, k) + (k == axis ? by : 0);
      sum +=
          medium.lines(int{LineRows::second}, column) * bend +
          medium.lines(int{LineRows::first}, column) * first_difference<Order>(u, at, row.step(k));
    } else {
      sum += row.weights<Real>().second[k] * bend;
    }
  }
  return Varying ? medium.squared_speed(at) * sum : sum;
}

/// L2 L2 u. The inner Laplacians are worked out again at each node, which spares an array.
template <int Dim, bool Stretched, bool Varying, class Real>
KOKKOS_FORCEINLINE_FUNCTION Real medium_square(const MediumViews<Real>& medium,
                                               const Values<const Real>& u, int at,
                                               const PatchInfo& row) {
  const Real here = medium_laplacian<Dim, 2, Stretched, Varying>(medium, u, at, row, 0, 0);
  Real sum = 0;
  OVERWAVE_UNROLL
  for (int k = 0; k < Dim; ++k) {
    const Real ahead = medium_laplacian<Dim, 2, Stretched, Varying>(medium, u, at, row, k, 1);
    const Real behind = medium_laplacian<Dim, 2, Stretched, Varying>(medium, u, at, row, k, -1);
    const Real bend = ahead + behind - 2 * here;
    if (Stretched) {
      const int column = line_column(at, row, k);
      sum += medium.lines(int{LineRows::second}, column) * bend +
             medium.lines(int{LineRows::first}, column) * ((ahead - behind) / 2);
    } else {
      sum += row.weights<Real>().second[k] * bend;
    }
  }
  return Varying ? medium.squared_speed(at) * sum : sum;
}

/// Not a lambda: one this long would not be inlined, and so not vectorised.
template <int Dim, int Order, bool Stretched, bool Varying, class Real>
struct MediumUpdate {
  MediumViews<Real> medium;
  StepFields<Real> u;

  KOKKOS_FORCEINLINE_FUNCTION void operator()(int at, const PatchInfo& row) const {
    Real sum = medium_laplacian<Dim, Order, Stretched, Varying>(medium, u.current, at, row, 0, 0);
    if (Order == 4) {
      sum += row.weights<Real>().fourth *
             medium_square<Dim, Stretched, Varying>(medium, u.current, at, row);
    }
    u.template advance<false>(at, sum);
  }
};

/// The explicit update, in place. `Stretched` needs runs that know their lines.
template <int Dim, int Order, bool Stretched, bool Varying, class Real, class Shape>
void advance_medium(const Space& space, const BasicRuns<Shape>& runs, MediumViews<Real> medium,
                    const StepFields<Real>& u) {
  for_each_point("overwave::advance_medium", space, runs,
                 MediumUpdate<Dim, Order, Stretched, Varying, Real>{medium, u});
}

/// Adds G `velocity` to `previous`, ahead of the update that subtracts it. G grows with the speed.
template <int Dim, bool Varying, class Real, class Shape>
void damp_layer(const Space& space, const BasicRuns<Shape>& runs, MediumViews<Real> medium,
                Input<Real> velocity, Values<Real> previous) {
  for_each_point(
      "overwave::damp_layer", space, runs, KOKKOS_LAMBDA(int at, const PatchInfo& row) {
        Real sum = 0;
        OVERWAVE_UNROLL
        for (int k = 0; k < Dim; ++k) {
          OVERWAVE_UNROLL
          for (int n = 0; n < 4; ++n) {
            const int by = n < 2 ? n - 2 : n - 1;
            sum += medium.lines(LineRows::damping + n, line_column(at, row, k)) *
                   (velocity(at + by * row.step(k)) - velocity(at));
          }
        }
        const Real squared = Varying ? medium.squared_speed(at) : 1;
        previous(at) += static_cast<Real>(sqrt(static_cast<double>(squared))) * sum;
      });
}

}  // namespace overwave
