// Matrices and vectors for the tests of the solvers.
#pragma once

#include <algorithm>
#include <cmath>
#include <random>
#include <vector>

#include "linear/shared_rows.hpp"

namespace overwave {

using Numbers = std::vector<double>;

inline Numbers random_numbers(int count, unsigned seed) {
  std::mt19937 random(seed);
  Numbers numbers(count);
  for (double& number : numbers) number = std::uniform_real_distribution<double>(-1, 1)(random);
  return numbers;
}

/// Diffusion on a square of points, with a drift along x that makes it unsymmetric.
struct Diffusion {
  int side;
  double along_x, along_y, drift = 0;

  SharedRows rows(const Communicator& world) const {
    const auto first = [&](int rank) { return side * side * rank / world.size(); };
    SharedRows matrix(Ownership(world, first(world.rank() + 1) - first(world.rank())));
    for (int n = first(world.rank()); n < first(world.rank() + 1); ++n) {
      matrix.add(matrix.local(n), 1 + 2 * along_x + 2 * along_y);
      if (n % side > 0) matrix.add(matrix.local(n - 1), -along_x * (1 + drift));
      if (n % side < side - 1) matrix.add(matrix.local(n + 1), -along_x * (1 - drift));
      if (n >= side) matrix.add(matrix.local(n - side), -along_y);
      if (n < side * (side - 1)) matrix.add(matrix.local(n + side), -along_y);
      matrix.end_row();
    }
    matrix.compress();
    return matrix;
  }
};

inline Numbers times(const SharedRows& matrix, Numbers x) {
  append_foreign(matrix, x);
  Numbers result(matrix.rows());
  for_each_entry(matrix,
                 [&](int row, int column, double weight) { result[row] += weight * x[column]; });
  return result;
}

inline double distance(const Numbers& a, const Numbers& b) {
  double largest = 0;
  for (std::size_t n = 0; n < a.size(); ++n) {
    largest = std::isnan(a[n] - b[n]) ? 1e300 : std::max(largest, std::abs(a[n] - b[n]));
  }
  return Communicator().max(largest);
}

}  // namespace overwave
