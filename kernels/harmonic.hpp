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
template <bool Add, class T, class Shape>
void mix_pair(const Space& space, const BasicRuns<Shape>& runs, PairWeights weights, FieldPair<T> u,
              FieldPair<double> result) {
  for_each_point(
      "overwave::mix_pair", space, runs, KOKKOS_LAMBDA(int at, const PatchInfo&) {
        const double a = u.first(at);
        const double b = u.second(at);
        const double first = weights.of_first[0] * a + weights.of_first[1] * b;
        const double second = weights.of_second[0] * a + weights.of_second[1] * b;
        result.first(at) = Add ? result.first(at) + first : first;
        result.second(at) = Add ? result.second(at) + second : second;
      });
}

/// first_weight * u.first + second_weight * u.second
struct WeightedPair {
  FieldPair<const double> u;
  double first_weight, second_weight;
};

template <class Shape>
void subtract_pair(const Space& space, const BasicRuns<Shape>& runs, WeightedPair pair,
                   Field result) {
  for_each_point(
      "overwave::subtract_pair", space, runs, KOKKOS_LAMBDA(int at, const PatchInfo&) {
        result(at) -= pair.first_weight * pair.u.first(at) + pair.second_weight * pair.u.second(at);
      });
}

/// y = a x + b y
inline void combine_vectors(const Space& space, double a, ConstField x, double b, Field y) {
  for_each_index(
      "overwave::combine_vectors", space, y.size(),
      KOKKOS_LAMBDA(int n) { y(n) = a * x(n) + b * y(n); });
}

/// The largest modulus of first + i second; huge if one is not finite.
template <class Shape>
double max_modulus(const Space& space, const BasicRuns<Shape>& runs, FieldPair<double> u) {
  return max_over(
      "overwave::max_modulus", space, runs, KOKKOS_LAMBDA(int at, const PatchInfo&) {
        return magnitude(sqrt(u.first(at) * u.first(at) + u.second(at) * u.second(at)));
      });
}

template <class Shape>
double squared_modulus(const Space& space, const BasicRuns<Shape>& runs, FieldPair<double> u) {
  return sum_over(
      "overwave::squared_modulus", space, runs, KOKKOS_LAMBDA(int at, const PatchInfo&) {
        return u.first(at) * u.first(at) + u.second(at) * u.second(at);
      });
}

}  // namespace overwave
