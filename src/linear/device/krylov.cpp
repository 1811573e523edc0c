#include "linear/device/krylov.hpp"

#include <array>
#include <random>
#include <utility>

namespace overwave {
namespace {

/// Two reductions an iteration.
class ConjugateGradients final : public KrylovMethod {
 public:
  explicit ConjugateGradients(int size)
      : plain_("overwave::cg_residual", size),
        preconditioned_("overwave::cg_preconditioned", size),
        direction_("overwave::cg_direction", size),
        product_("overwave::cg_product", size) {}

  Field residual() const override { return preconditioned_; }

  double improve(const KrylovSystem& system, ConstField b, Field x, double target,
                 int most_iterations, int& iterations) override {
    const Field r = plain_, z = preconditioned_, p = direction_, q = product_;
    system.matrix.apply(x, r);
    axpby(system.space, 1.0, b, -1.0, r);
    for (double before = 0;; ++iterations) {
      std::array<double, 2> sums{dot(system.space, r, z), dot(system.space, z, z)};
      system.matrix.world.sum(sums.data(), 2);
      const double length = std::sqrt(sums[1]);
      if (!(length > target) || iterations >= most_iterations) return length;
      axpby(system.space, 1.0, z, before == 0 ? 0 : sums[0] / before, p);
      before = sums[0];
      system.matrix.apply(p, q);
      const double step = before / system.dot(p, q);
      axpby(system.space, step, p, 1.0, x);
      axpby(system.space, -step, q, 1.0, r);
      system.preconditioner.apply(r, z);
    }
  }

 private:
  Array<double> plain_, preconditioned_, direction_, product_;
};

constexpr int count = KrylovSolver::remembered;

/// Row n holds the products of vector n with the first `count`; the last vector is the one to fit.
using Products = std::array<double, (count + 1) * (count + 1)>;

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
      solutions_("overwave::earlier_solutions", offset(count)),
      images_("overwave::earlier_images", offset(count + 1)),
      right_side_(uninitialised<double>("overwave::right_side", system_.matrix.size)),
      weights_("overwave::guess_weights", count) {}

/// Sets x and the method's residual, and returns the length of M b.
double KrylovSolver::guess(Field x) {
  const Space& space = system_.space;
  const Basis images(images_.data(), system_.matrix.size, count + 1);
  Products products{};
  for (int n = 0; n <= count; ++n) {
    project_on_basis(space, images, n + 1, slice(images_, offset(n), system_.matrix.size),
                     HostValues<double>(&products[n * (count + 1)], n + 1));
  }
  system_.matrix.world.sum(products.data(), static_cast<int>(products.size()));
  const std::array<double, count> weights = best_weights(products);
  Kokkos::deep_copy(weights_, HostValues<const double>(weights.data(), count));
  Kokkos::deep_copy(space, x, 0);
  add_from_basis(space, Basis(solutions_.data(), system_.matrix.size, count), count, 1, weights_,
                 x);
  Kokkos::deep_copy(space, method_->residual(), slice(images_, offset(count), system_.matrix.size));
  add_from_basis(space, images, count, -1, weights_, method_->residual());
  return std::sqrt(products.back());
}

Convergence KrylovSolver::solve(std::int64_t step, Field vector) {
  for (; stale_ > 0; --stale_) {
    const auto column = static_cast<int>((step + count - stale_) % count);
    system_.matrix.apply(earlier(column), right_side_);
    system_.preconditioner.apply(right_side_, slice(images_, offset(column), system_.matrix.size));
  }
  Kokkos::deep_copy(system_.space, right_side_, vector);
  system_.preconditioner.apply(right_side_, slice(images_, offset(count), system_.matrix.size));
  const double size = guess(vector);
  if (size == 0 || !std::isfinite(size)) return {size == 0, 0, size};

  Convergence result;
  const double target = settings_.tolerance * size;
  const double left = method_->improve(system_, right_side_, vector, target,
                                       settings_.max_iterations, result.iterations);
  result.converged = left <= target;
  result.residual = left / size;
  Kokkos::deep_copy(system_.space, earlier(static_cast<int>(step % count)), vector);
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
  const Array<double> product("overwave::probe_product", system.matrix.size);
  system.matrix.apply(y, product);
  const double one_way = system.dot(x, product);
  system.matrix.apply(x, product);
  return std::abs(one_way - system.dot(y, product)) <=
         1e-10 * std::sqrt(system.dot(product, product));
}

}  // namespace overwave
