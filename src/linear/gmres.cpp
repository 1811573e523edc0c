#include <KokkosBlas1_axpby.hpp>
#include <KokkosBlas1_scal.hpp>
#include <array>
#include <cmath>

#include "kernels/basis.hpp"
#include "linear/krylov.hpp"

namespace overwave {
namespace {

constexpr int restart = 40;

/// Restarted, and preconditioned from the left.
class Gmres final : public KrylovMethod {
 public:
  explicit Gmres(int size)
      : size_(size),
        storage_(uninitialised<double>("overwave::krylov_basis", std::size_t{restart + 1} * size)),
        basis_(storage_.data(), size, restart + 1),
        product_(uninitialised<double>("overwave::krylov_product", size)),
        weights_("overwave::krylov_weights", restart + 1) {}

  Field residual() const override { return column(0); }

  double improve(const KrylovSystem& system, ConstField b, Field x, double target,
                 int most_iterations, int& iterations) override {
    while (true) {
      double length = std::sqrt(system.dot(column(0), column(0)));
      if (length > target) {
        length = cycle(system, x, length, target, most_iterations - iterations, iterations);
      }
      if (!(length > target) || iterations >= most_iterations) return length;
      system.matrix(x, product_);
      KokkosBlas::axpby(1.0, b, -1.0, Field(product_));
      system.preconditioner(product_, column(0));
    }
  }

 private:
  Field column(int n) const { return slice(storage_, n * size_, size_); }
  double& h(int row, int col) { return hessenberg_[col * restart + row]; }

  /// Classical Gram-Schmidt of column `count` against those before it: two reductions, whatever
  /// the count. Leaves the projections in `host_weights_`, and returns the length of what is left.
  double orthogonalise(const KrylovSystem& system, int count) {
    const HostValues<double> projections(host_weights_.data(), count);
    project_on_basis(Space(), basis_, count, column(count), projections);
    system.world.sum(host_weights_.data(), count);
    Kokkos::deep_copy(slice(weights_, 0, count), projections);
    add_from_basis(Space(), basis_, count, -1, weights_, column(count));
    return std::sqrt(system.dot(column(count), column(count)));
  }

  double cycle(const KrylovSystem& system, Field x, double length, double target, int allowed,
               int& iterations) {
    std::array<double, restart> cosine{};
    std::array<double, restart> sine{};
    std::array<double, restart + 1> rotated{length};
    int n = 0;
    for (; n < std::min(restart, allowed) && std::abs(rotated[n]) > target; ++n) {
      KokkosBlas::scal(column(n), 1 / length, ConstField(column(n)));
      system.matrix(column(n), product_);
      system.preconditioner(product_, column(n + 1));
      length = orthogonalise(system, n + 1);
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
    iterations += n;
    for (int row = n - 1; row >= 0; --row) {
      double sum = rotated[row];
      for (int col = row + 1; col < n; ++col) sum -= h(row, col) * host_weights_[col];
      host_weights_[row] = sum / h(row, row);
    }
    Kokkos::deep_copy(slice(weights_, 0, n), HostValues<const double>(host_weights_.data(), n));
    add_from_basis(Space(), basis_, n, 1, weights_, x);
    return std::abs(rotated[n]);
  }

  std::size_t size_;
  Array<double> storage_;
  Basis basis_;
  Array<double> product_, weights_;
  std::array<double, restart + 1> host_weights_{};
  std::array<double, std::size_t{restart} * restart> hessenberg_{};
};

}  // namespace

std::unique_ptr<KrylovMethod> make_gmres(int size) { return std::make_unique<Gmres>(size); }

}  // namespace overwave
