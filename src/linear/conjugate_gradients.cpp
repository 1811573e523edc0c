#include <KokkosBlas1_axpby.hpp>
#include <KokkosBlas1_dot.hpp>
#include <array>
#include <cmath>

#include "linear/krylov.hpp"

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
    system.matrix(x, r);
    KokkosBlas::axpby(1.0, b, -1.0, r);
    for (double before = 0;; ++iterations) {
      std::array<double, 2> sums{KokkosBlas::dot(ConstField(r), ConstField(z)),
                                 KokkosBlas::dot(ConstField(z), ConstField(z))};
      system.world.sum(sums.data(), 2);
      const double length = std::sqrt(sums[1]);
      if (!(length > target) || iterations >= most_iterations) return length;
      KokkosBlas::axpby(1.0, ConstField(z), before == 0 ? 0 : sums[0] / before, p);
      before = sums[0];
      system.matrix(p, q);
      const double step = before / system.dot(p, q);
      KokkosBlas::axpby(step, ConstField(p), 1.0, x);
      KokkosBlas::axpby(-step, ConstField(q), 1.0, r);
      system.preconditioner(r, z);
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
