#include "linear/gmres.hpp"

#include <KokkosBlas1_axpby.hpp>
#include <KokkosBlas1_dot.hpp>
#include <KokkosBlas1_scal.hpp>
#include <array>
#include <cmath>

#include "kernels/basis.hpp"

namespace overwave {

Gmres::Gmres(const Communicator& world, int local_size, double tolerance, int max_iterations)
    : world_(world),
      tolerance_(tolerance),
      max_iterations_(max_iterations),
      basis_(Kokkos::view_alloc(Kokkos::WithoutInitializing, "overwave::krylov_basis"), local_size,
             restart + 1),
      right_side_(uninitialised<double>("overwave::right_side", local_size)),
      weights_("overwave::krylov_weights", restart + 1),
      host_weights_(restart + 1),
      hessenberg_(static_cast<std::size_t>(restart) * restart) {}

Field Gmres::column(int n) const {
  return Field(basis_.data() + n * basis_.stride(1), basis_.extent(0));
}

double Gmres::dot(ConstField a, ConstField b) const { return world_.sum(KokkosBlas::dot(a, b)); }

/// The matrix is near a diagonal one on smooth fields, so a multiple of the right side is a good
/// first guess. Leaves its residual in the first column.
void Gmres::start_from_right_side(const Operator& apply, Field x) {
  apply(right_side_, column(0));
  const double size = dot(column(0), column(0));
  const double multiple = size > 0 ? dot(column(0), right_side_) / size : 0;
  KokkosBlas::scal(x, multiple, ConstField(right_side_));
  KokkosBlas::axpby(1.0, ConstField(right_side_), -multiple, column(0));
}

/// Classical Gram-Schmidt of column `count` against those before it: two reductions, whatever the
/// count. Leaves the projections in `host_weights_`, and returns the length of what is left.
double Gmres::orthogonalise(int count) {
  const HostValues<double> projections(host_weights_.data(), count);
  project_on_basis(Space(), basis_, count, column(count), projections);
  world_.sum(host_weights_.data(), count);
  Kokkos::deep_copy(slice(weights_, 0, count), projections);
  add_from_basis(Space(), basis_, count, -1, weights_, column(count));
  return std::sqrt(dot(column(count), column(count)));
}

double Gmres::cycle(const Operator& apply, Field x, double residual, double target,
                    int& iterations) {
  const auto h = [&](int row, int col) -> double& { return hessenberg_[col * restart + row]; };
  std::array<double, restart> cosine{};
  std::array<double, restart> sine{};
  std::array<double, restart + 1> rotated{residual};
  double length = residual;
  int n = 0;
  for (; n < restart && iterations < max_iterations_ && std::abs(rotated[n]) > target; ++n) {
    ++iterations;
    KokkosBlas::scal(column(n), 1 / length, ConstField(column(n)));
    apply(column(n), column(n + 1));
    length = orthogonalise(n + 1);
    std::copy_n(host_weights_.begin(), n + 1, &h(0, n));
    for (int m = 0; m < n; ++m) {
      const double upper = cosine[m] * h(m, n) + sine[m] * h(m + 1, n);
      h(m + 1, n) = cosine[m] * h(m + 1, n) - sine[m] * h(m, n);
      h(m, n) = upper;
    }
    const double pivot = std::hypot(h(n, n), length);
    cosine[n] = h(n, n) / pivot;
    sine[n] = length / pivot;
    h(n, n) = pivot;
    rotated[n + 1] = -sine[n] * rotated[n];
    rotated[n] *= cosine[n];
  }
  for (int row = n - 1; row >= 0; --row) {
    double sum = rotated[row];
    for (int col = row + 1; col < n; ++col) sum -= h(row, col) * host_weights_[col];
    host_weights_[row] = sum / h(row, row);
  }
  Kokkos::deep_copy(slice(weights_, 0, n), HostValues<const double>(host_weights_.data(), n));
  add_from_basis(Space(), basis_, n, 1, weights_, x);
  return std::abs(rotated[n]);
}

Convergence Gmres::solve(const Operator& apply, Field vector) {
  const double size = std::sqrt(dot(vector, vector));
  if (size == 0 || !std::isfinite(size)) return {size == 0, 0, size};
  Kokkos::deep_copy(right_side_, vector);
  start_from_right_side(apply, vector);
  const double target = tolerance_ * size;
  int iterations = 0;
  while (true) {
    double residual = std::sqrt(dot(column(0), column(0)));
    if (residual > target && iterations < max_iterations_) {
      residual = cycle(apply, vector, residual, target, iterations);
    }
    if (!(residual > target) || iterations >= max_iterations_) {
      return {residual <= target, iterations, residual / size};
    }
    apply(vector, column(0));
    KokkosBlas::axpby(1.0, ConstField(right_side_), -1.0, column(0));
  }
}

}  // namespace overwave
