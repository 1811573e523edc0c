#include "studies/arnoldi.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace overwave {

double dot(const Vector& a, const Vector& b, const Communicator& world) {
  return world.sum(std::inner_product(a.begin(), a.end(), b.begin(), 0.0));
}

double normalise(Vector& x, const Communicator& world) {
  const double length = std::sqrt(dot(x, x, world));
  for (double& value : x) value = length > 0 ? value / length : 0;
  return length;
}

Arnoldi::Arnoldi(const Vector& start, int capacity, const Communicator& world)
    : world_(world), basis_(0, 0), hessenberg_(capacity + 1, capacity) {
  world.together([&] { basis_ = Matrix(static_cast<std::ptrdiff_t>(start.size()), capacity + 1); });
  std::copy(start.begin(), start.end(), basis_.column(0));
}

void Arnoldi::extend(const HostOperator& matrix) {
  Vector next(basis_.column(size_), basis_.column(size_ + 1));
  matrix.apply(next, next);
  // Gram-Schmidt, again if it cancelled most of the vector.
  double length = normalise(next, world_);
  const double whole = length;
  for (double left = 0; left < 0.3 && !exhausted_;) {
    Vector products = column_products(basis_, size_ + 1, next);
    world_.sum(products.data(), size_ + 1);
    for (int i = 0; i <= size_; ++i) {
      hessenberg_(i, size_) += length * products[i];
      products[i] = -products[i];
    }
    add_columns(basis_, products, next);
    left = normalise(next, world_);
    length *= left;
    exhausted_ = !(length > 1e-14 * whole);
  }
  hessenberg_(size_ + 1, size_) = exhausted_ ? 0 : length;
  std::copy(next.begin(), next.end(), basis_.column(++size_));
}

std::vector<Complex> Arnoldi::ritz_values() const {
  std::vector<Complex> values = eigenvalues(hessenberg_, size_);
  values.erase(std::remove_if(values.begin(), values.end(), [](Complex z) { return z.imag() < 0; }),
               values.end());
  std::sort(values.begin(), values.end(),
            [](Complex a, Complex b) { return std::norm(a) > std::norm(b); });
  return values;
}

RitzPair Arnoldi::ritz_pair(Complex value) const {
  RitzPair pair{value, hessenberg_eigenvector(hessenberg_, size_, value)};
  pair.residual = hessenberg_(size_, size_ - 1) * std::abs(pair.vector.back());
  return pair;
}

Vector Arnoldi::largest_shares(const std::vector<Complex>& points) const {
  constexpr double huge = 1e200;
  const auto count = static_cast<std::ptrdiff_t>(points.size());
  Matrix polynomials(2 * count, size_ + 1);  // real and imaginary parts take turns
  Vector sums(count, 1);
  for (std::ptrdiff_t n = 0; n < count; ++n) polynomials(2 * n, 0) = 1;
  for (int j = 0; j < size_; ++j) {
    Vector known(2 * count);
    add_columns(polynomials, {hessenberg_.column(j), hessenberg_.column(j) + j + 1}, known);
    const double length = std::max(hessenberg_(j + 1, j), 1e-30);
    for (std::ptrdiff_t n = 0; n < count; ++n) {
      if (sums[n] > huge) continue;
      const Complex last{polynomials(2 * n, j), polynomials(2 * n + 1, j)};
      const Complex next = (points[n] * last - Complex{known[2 * n], known[2 * n + 1]}) / length;
      polynomials(2 * n, j + 1) = next.real();
      polynomials(2 * n + 1, j + 1) = next.imag();
      sums[n] += std::norm(next);
    }
  }
  for (double& sum : sums) sum = 1 / std::sqrt(sum);
  return sums;
}

std::vector<Arnoldi::Power> Arnoldi::powers() const {
  std::vector<Power> powers{{{1}, 0}};
  for (int n = 1; n <= size_; ++n) {
    Vector next(hessenberg_.rows());
    add_columns(hessenberg_, powers.back().weights, next);
    next.resize(n + 1);
    const double length =
        std::sqrt(std::inner_product(next.begin(), next.end(), next.begin(), 0.0));
    if (length == 0) break;
    for (double& weight : next) weight /= length;
    powers.push_back({next, powers.back().log_length + std::log(length)});
  }
  return powers;
}

Vector Arnoldi::combination(const Vector& weights) const {
  Vector x(basis_.rows());
  add_columns(basis_, weights, x);
  return x;
}

}  // namespace overwave
