// Time-harmonic fields, U(n) = real cos(n theta) + imag sin(n theta).
#pragma once

#include "kernels/measures.hpp"

namespace overwave {

/// Two fields that go together: the parts of an amplitude, or two time levels.
template <class T>
struct FieldPair {
  Values<T> first, second;
};

/// By rows.
struct PairWeights {
  double of_first[2], of_second[2];
};

/// result = weights u, or result += weights u if `Add`. The result may be u.
template <bool Add, class T, class Real, class Shape>
void mix_pair(const Space& space, const BasicIterationSpace<Shape>& nodes, PairWeights weights,
              FieldPair<T> u, FieldPair<Real> result) {
  for_each_point(
      "overwave::mix_pair", space, nodes, KOKKOS_LAMBDA(const Row& row, int i) {
        const double a = u.first(row.in(i));
        const double b = u.second(row.in(i));
        const double first = weights.of_first[0] * a + weights.of_first[1] * b;
        const double second = weights.of_second[0] * a + weights.of_second[1] * b;
        result.first(row.out(i)) =
            static_cast<Real>(Add ? result.first(row.out(i)) + first : first);
        result.second(row.out(i)) =
            static_cast<Real>(Add ? result.second(row.out(i)) + second : second);
      });
}

/// first_weight * u.first + second_weight * u.second
struct WeightedPair {
  FieldPair<const double> u;
  double first_weight, second_weight;
};

template <class Shape>
void subtract_pair(const Space& space, const BasicIterationSpace<Shape>& nodes, WeightedPair pair,
                   Field result) {
  for_each_point(
      "overwave::subtract_pair", space, nodes, KOKKOS_LAMBDA(const Row& row, int i) {
        result(row.out(i)) -= pair.first_weight * pair.u.first(row.in(i)) +
                              pair.second_weight * pair.u.second(row.in(i));
      });
}

KOKKOS_INLINE_FUNCTION void multiply_into(const FieldPair<double>& result, double keep, double real,
                                          double imag, const FieldPair<const double>& u, int n) {
  const double x = u.first(n), y = u.second(n);
  result.first(n) = keep * result.first(n) + real * x - imag * y;
  result.second(n) = keep * result.second(n) + real * y + imag * x;
}

/// result = keep result + factor u, with a complex factor for each zone of slots. The result may be
/// u.
inline void scale_by_zone(const Space& space, Values<const int> zones, ConstField factors,
                          FieldPair<const double> u, double keep, FieldPair<double> result) {
  for_each_index(
      "overwave::scale_by_zone", space, zones.size(), KOKKOS_LAMBDA(int n) {
        multiply_into(result, keep, factors(2 * zones(n)), factors(2 * zones(n) + 1), u, n);
      });
}

/// The same with the factor e^{i way phase} for each slot.
inline void turn_by_phases(const Space& space, ConstField phases, int way,
                           FieldPair<const double> u, double keep, FieldPair<double> result) {
  for_each_index(
      "overwave::turn_by_phases", space, phases.size(), KOKKOS_LAMBDA(int n) {
        multiply_into(result, keep, cos(phases(n)), way * sin(phases(n)), u, n);
      });
}

/// The largest modulus of first + i second; huge if one is not finite.
template <class Shape>
double max_modulus(const Space& space, const BasicIterationSpace<Shape>& nodes,
                   FieldPair<double> u) {
  return max_over(
      "overwave::max_modulus", space, nodes, KOKKOS_LAMBDA(const Row& row, int i) {
        return magnitude(sqrt(u.first(row.in(i)) * u.first(row.in(i)) +
                              u.second(row.in(i)) * u.second(row.in(i))));
      });
}

template <class Shape>
double squared_modulus(const Space& space, const BasicIterationSpace<Shape>& nodes,
                       FieldPair<double> u) {
  return sum_over(
      "overwave::squared_modulus", space, nodes, KOKKOS_LAMBDA(const Row& row, int i) {
        return u.first(row.in(i)) * u.first(row.in(i)) + u.second(row.in(i)) * u.second(row.in(i));
      });
}

}  // namespace overwave
