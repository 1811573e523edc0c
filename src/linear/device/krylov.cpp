#include "linear/device/krylov.hpp"

#include <array>
#include <random>
#include <utility>

namespace overwave {
namespace {

/// In the form of Chronopoulos and Gear, with one reduction an iteration: p . A p follows from
/// z . A z by a recurrence.
class ConjugateGradients final : public KrylovMethod {
 public:
  explicit ConjugateGradients(int size) : vectors_("overwave::cg_vectors", size, 5, 2) {}

  Field residual() const override { return vectors_.column(2); }

  double improve(const KrylovSystem& system, ConstField b, Field x, double target,
                 int most_iterations, int& iterations) override {
    const GradientVectors v{x,
                            vectors_.column(0),
                            residual(),
                            vectors_.column(1),
                            vectors_.column(3),
                            vectors_.column(4)};
    system.matrix.apply(x, v.r);
    axpby(system.space, 1.0, b, -1.0, v.r);
    for (double before = 0, curvature = 0;; ++iterations) {
      system.matrix.apply(v.z, v.az);
      const std::vector<double>& sums = vectors_.products(system.space, system.matrix.world, 3, 2);
      const double r_z = sums[1], az_z = sums[3], length = std::sqrt(sums[5]);
      if (!(length > target) || iterations >= most_iterations) return length;
      const double keep = before == 0 ? 0 : r_z / before;
      curvature = az_z - keep * keep * curvature;  // p . A p
      before = r_z;
      descend(system.space, keep, r_z / curvature, v);
      system.preconditioner.apply(v.r, v.z);
    }
  }

 private:
  VectorSet vectors_;  ///< r, A z, z, p and A p
};

constexpr int count = KrylovSolver::remembered;

/// Row n holds the products of vector n with the first `count`; the last vector is the one to fit.
using Products = std::vector<double>;

/// The weights of the least-squares fit. Vectors that add nothing above rounding error get none.
std::array<double, count> best_weights(Products products) {
  const auto at = [&](int row, int column) -> double& {
    return products[row * (count + 1) + column];
  };
  const Products original = products;
  std::array<bool, count> used{};
  for (int n = 0; n < count; ++n) {
    used[n] = at(n, n) > 1e-13 * original[n * (count + 2)];
    for (int row = n + 1; row <= count && used[n]; ++row) {
      for (int column = n + 1; column <= row; ++column) {
        at(row, column) -= at(row, n) * at(column, n) / at(n, n);
      }
    }
  }
  std::array<double, count> weights{};
  for (int n = count - 1; n >= 0; --n) {
    double rest = at(count, n);
    for (int m = n + 1; m < count; ++m) rest -= at(m, n) * weights[m];
    weights[n] = used[n] ? rest / at(n, n) : 0;
  }
  return weights;
}

}  // namespace

std::unique_ptr<KrylovMethod> make_conjugate_gradients(int size) {
  return std::make_unique<ConjugateGradients>(size);
}

KrylovSolver::KrylovSolver(KrylovSystem system, const SolverSpec& settings)
    : system_(std::move(system)),
      settings_(settings),
      method_(settings.method == SolverMethod::cg ? make_conjugate_gradients(system_.matrix.size)
                                                  : make_gmres(system_.matrix.size)),
      solutions_("overwave::earlier_solutions", system_.matrix.size, count, 0),
      images_("overwave::earlier_images", system_.matrix.size, count + 1, count + 1),
      right_side_(uninitialised<double>("overwave::right_side", system_.matrix.size)) {
  for (int n = 0; n < count; ++n) {
    Kokkos::deep_copy(solutions_.column(n), 0);
    Kokkos::deep_copy(images_.column(n), 0);
  }
}

/// Sets x and the method's residual, and returns the length of M b.
double KrylovSolver::guess(Field x) {
  const Space& space = system_.space;
  const Products& products = images_.products(space, system_.matrix.world, count + 1, count + 1);
  const std::array<double, count> weights = best_weights(products);
  solutions_.add_to(space, count, weights.data(), 0, x);
  std::array<double, count + 1> of_images{};
  for (int n = 0; n < count; ++n) of_images[n] = -weights[n];
  of_images[count] = 1;
  images_.add_to(space, count + 1, of_images.data(), 0, method_->residual());
  return std::sqrt(products.back());
}

Convergence KrylovSolver::solve(std::int64_t step, Field vector) {
  for (; stale_ > 0; --stale_) {
    const auto column = static_cast<int>((step + count - stale_) % count);
    system_.matrix.apply(earlier(column), right_side_);
    system_.preconditioner.apply(right_side_, images_.column(column));
  }
  copy_vector(system_.space, vector, right_side_);
  system_.preconditioner.apply(right_side_, images_.column(count));
  const double size = guess(vector);
  if (size == 0 || !std::isfinite(size)) return {size == 0, 0, size};

  Convergence result;
  const double target = settings_.tolerance * size;
  const double left = method_->improve(system_, right_side_, vector, target,
                                       settings_.max_iterations, result.iterations);
  result.converged = left <= target;
  result.residual = left / size;
  copy_vector(system_.space, vector, earlier(static_cast<int>(step % count)));
  stale_ = 1;
  return result;
}

bool is_symmetric(const KrylovSystem& system) {
  std::mt19937_64 random(system.matrix.world.rank());
  const auto rough = [&] {
    std::vector<double> values(system.matrix.size);
    for (double& value : values) value = std::uniform_real_distribution<double>(-1, 1)(random);
    return upload("overwave::probe", values);
  };
  const Array<double> x = rough();
  const Array<double> y = rough();
  const Array<double> product =
      uninitialised<double>("overwave::probe_product", system.matrix.size);
  system.matrix.apply(y, product);
  const double one_way = system.dot(x, product);
  system.matrix.apply(x, product);
  return std::abs(one_way - system.dot(y, product)) <=
         1e-10 * std::sqrt(system.dot(product, product));
}

}  // namespace overwave
