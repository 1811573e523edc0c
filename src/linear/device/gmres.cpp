#include "linear/device/krylov.hpp"

namespace overwave {

Gmres::Gmres(int size, int restart, int passes)
    : size_(size),
      restart_(restart),
      passes_(passes),
      storage_(uninitialised<double>("overwave::krylov_basis", (restart + 1) * size_)),
      basis_(storage_.data(), size, restart + 1),
      product_(uninitialised<double>("overwave::krylov_product", size)),
      weights_("overwave::krylov_weights", restart + 1),
      host_weights_(restart + 1),
      cosine_(restart),
      sine_(restart),
      rotated_(restart + 1),
      hessenberg_(place(0, restart)),
      triangle_(hessenberg_.size()) {}

double Gmres::improve(const KrylovSystem& system, ConstField b, Field x, double target,
                      int most_iterations, int& iterations) {
  while (true) {
    start(system);
    for (; left() > target && !full() && iterations < most_iterations; ++iterations) {
      iterate(system);
    }
    add_correction(system.space, x);
    if (!(left() > target) || iterations >= most_iterations) return left();
    system.matrix.apply(x, product_);
    axpby(system.space, 1.0, b, -1.0, product_);
    system.preconditioner.apply(product_, column(0));
  }
}

double Gmres::start(const KrylovSystem& system) {
  count_ = 0;
  return rotated_[0] = newest_length_ = std::sqrt(system.dot(column(0), column(0)));
}

/// Classical Gram-Schmidt of the newest vector: one reduction a pass, whatever the count.
void Gmres::orthogonalise(const KrylovSystem& system) {
  const int earlier = count_ + 1;
  const Field newest = column(earlier);
  const HostValues<double> projections(host_weights_.data(), earlier);
  double* entries = &hessenberg_[place(0, count_)];
  std::fill_n(entries, earlier, 0.0);
  for (int pass = 0; pass < passes_; ++pass) {
    project_on_basis(system.space, basis_, earlier, newest, projections);
    system.matrix.world.sum(host_weights_.data(), earlier);
    Kokkos::deep_copy(slice(weights_, 0, earlier), projections);
    add_from_basis(system.space, basis_, earlier, -1, weights_, newest);
    for (int m = 0; m < earlier; ++m) entries[m] += host_weights_[m];
  }
  entries[earlier] = newest_length_ = std::sqrt(system.dot(newest, newest));
}

void Gmres::iterate(const KrylovSystem& system) {
  const int n = count_;
  axpby(system.space, 1 / newest_length_, column(n), 0, column(n));
  system.matrix.apply(column(n), product_);
  system.preconditioner.apply(product_, column(n + 1));
  orthogonalise(system);
  std::copy_n(&hessenberg_[place(0, n)], n + 1, &triangle(0, n));
  for (int m = 0; m < n; ++m) {
    const double upper = cosine_[m] * triangle(m, n) + sine_[m] * triangle(m + 1, n);
    triangle(m + 1, n) = cosine_[m] * triangle(m + 1, n) - sine_[m] * triangle(m, n);
    triangle(m, n) = upper;
  }
  const double pivot = std::hypot(triangle(n, n), newest_length_);
  cosine_[n] = triangle(n, n) / pivot;
  sine_[n] = newest_length_ / pivot;
  triangle(n, n) = pivot;
  rotated_[n + 1] = -sine_[n] * rotated_[n];
  rotated_[n] *= cosine_[n];
  ++count_;
}

void Gmres::add_correction(const Space& space, Field x) {
  if (count_ == 0) return;
  for (int row = count_ - 1; row >= 0; --row) {
    double sum = rotated_[row];
    for (int col = row + 1; col < count_; ++col) sum -= triangle(row, col) * host_weights_[col];
    host_weights_[row] = sum / triangle(row, row);
  }
  Kokkos::deep_copy(slice(weights_, 0, count_),
                    HostValues<const double>(host_weights_.data(), count_));
  add_from_basis(space, basis_, count_, 1, weights_, x);
}

std::unique_ptr<KrylovMethod> make_gmres(int size) { return std::make_unique<Gmres>(size, 40, 1); }

}  // namespace overwave
