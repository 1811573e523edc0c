#include "linear/device/krylov.hpp"

#include <algorithm>
#include <numeric>

namespace overwave {
namespace {

/// A squared length that is found as a difference keeps half its digits if this share is left.
constexpr double least_share_left = 1e-8;

}  // namespace

Gmres::Gmres(int size, int restart)
    : restart_(restart),
      basis_("overwave::krylov_basis", size, restart + 1, 2),
      product_(uninitialised<double>("overwave::krylov_product", size)),
      weights_(restart + 1),
      projections_(restart + 1),
      cosine_(restart),
      sine_(restart),
      rotated_(restart + 1),
      hessenberg_(place(0, restart)),
      triangle_(hessenberg_.size()),
      gram_(hessenberg_.size()) {}

double Gmres::improve(const KrylovSystem& system, ConstField b, Field x, double target,
                      int most_iterations, int& iterations) {
  while (true) {
    count_ = 0;
    do {
      if (!extend(system, target)) return left();
      ++iterations;
    } while (left() > target && !full() && iterations < most_iterations);
    add_correction(system.space, x);
    if (!(left() > target) || iterations >= most_iterations) return left();
    system.matrix.apply(x, product_);
    axpby(system.space, 1.0, b, -1.0, product_);
    system.preconditioner.apply(product_, residual());
  }
}

double Gmres::start(const KrylovSystem& system) {
  count_ = 0;
  return rotated_[0] = std::sqrt(system.dot(residual(), residual()));
}

bool Gmres::extend(const KrylovSystem& system, double target) {
  const int n = count_;
  system.matrix.apply(basis_.column(n), product_);
  system.preconditioner.apply(product_, basis_.column(n + 1));
  const auto products = [&]() -> const std::vector<double>& {
    return basis_.products(system.space, system.matrix.world, n + 2, 2);
  };
  const std::vector<double>& sums = products();
  if (n == 0) {
    rotated_[0] = std::sqrt(sums[0]);
    if (!(rotated_[0] > target)) return false;
    first_scale_ = 1 / rotated_[0];
  }
  for (int m = 0; m <= n; ++m) {
    gram_[place(m, n)] = gram_[place(n, m)] = scale(m) * scale(n) * sums[2 * m];
  }
  std::fill_n(&hessenberg_[place(0, n)], n + 2, 0.0);
  if (!orthogonalise(system.space, sums, false)) orthogonalise(system.space, products(), true);
  rotate();
  return true;
}

/// The new vector w loses its part V h in the basis, where (V'V) h = V'w. What is left has the
/// squared length w'w - h'V'w, so it needs no reduction of its own. Since V'V is measured, rounding
/// errors do not build up from vector to vector as they do in classical Gram-Schmidt.
bool Gmres::orthogonalise(const Space& space, const std::vector<double>& sums, bool last_pass) {
  const int count = count_ + 1;
  for (int m = 0; m < count; ++m) weights_[m] = projections_[m] = scale(m) * sums[2 * m + 1];
  // V'V is so near the identity that two sweeps of Gauss and Seidel solve with it.
  for (int sweep = 0; sweep < 2; ++sweep) {
    for (int m = 0; m < count; ++m) {
      const double* row = &gram_[place(0, m)];
      const double sum = std::inner_product(row, row + count, weights_.data(), 0.0);
      weights_[m] += (projections_[m] - sum) / row[m];
    }
  }
  const double before = sums[2 * count + 1];
  const double after =
      before - std::inner_product(&weights_[0], &weights_[count], projections_.data(), 0.0);
  const bool done = last_pass || after > least_share_left * before;
  const double length = std::sqrt(std::max(after, 0.0));
  const double keep = done && length > 0 ? 1 / length : 1;
  double* entries = &hessenberg_[place(0, count_)];
  for (int m = 0; m < count; ++m) {
    entries[m] += scale(count_) * weights_[m];
    weights_[m] *= -keep * scale(m);
  }
  entries[count] = scale(count_) * length;
  basis_.add_to(space, count, weights_.data(), keep, basis_.column(count));
  return done;
}

void Gmres::rotate() {
  const int n = count_;
  const double length = hessenberg(n + 1, n);
  std::copy_n(&hessenberg_[place(0, n)], n + 1, &triangle(0, n));
  for (int m = 0; m < n; ++m) {
    const double upper = cosine_[m] * triangle(m, n) + sine_[m] * triangle(m + 1, n);
    triangle(m + 1, n) = cosine_[m] * triangle(m + 1, n) - sine_[m] * triangle(m, n);
    triangle(m, n) = upper;
  }
  const double pivot = std::hypot(triangle(n, n), length);
  cosine_[n] = triangle(n, n) / pivot;
  sine_[n] = length / pivot;
  triangle(n, n) = pivot;
  rotated_[n + 1] = -sine_[n] * rotated_[n];
  rotated_[n] *= cosine_[n];
  ++count_;
}

void Gmres::add_correction(const Space& space, Field x) {
  if (count_ == 0) return;
  for (int row = count_ - 1; row >= 0; --row) {
    double sum = rotated_[row];
    for (int col = row + 1; col < count_; ++col) sum -= triangle(row, col) * weights_[col];
    weights_[row] = sum / triangle(row, row);
  }
  weights_[0] *= first_scale_;
  basis_.add_to(space, count_, weights_.data(), 1, x);
}

std::unique_ptr<KrylovMethod> make_gmres(int size) { return std::make_unique<Gmres>(size, 40); }

}  // namespace overwave
