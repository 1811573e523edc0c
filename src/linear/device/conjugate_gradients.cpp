#include <array>
#include <cmath>

#include "linear/device/krylov.hpp"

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

}  // namespace

std::unique_ptr<KrylovMethod> make_conjugate_gradients(int size) {
  return std::make_unique<ConjugateGradients>(size);
}

}  // namespace overwave
