#include "discrete/device/coefficient_tables.hpp"

#include <cmath>
#include <limits>

#include "discrete/dissipation.hpp"
#include "discrete/media/edges.hpp"

namespace overwave {
namespace {

/// Rounds the weights off the centre of a stencil so that they and the centre's add up to exactly
/// zero. Otherwise, in single precision, a constant field would grow by 3e-4 a step.
template <class Real>
class BalancedWeights {
 public:
  /// The stencil is that of the node (0, 0, 0).
  explicit BalancedWeights(const Stencil& stencil) : stencil_(stencil) {
    double total = 1e-30;
    for (const Weight& weight : stencil)
      total += weight.node == Index3{} ? 0 : std::abs(weight.value);
    unit_ = std::ldexp(1.0, std::ilogb(1.25 * total) + 1 - std::numeric_limits<Real>::digits);
  }

  /// The weight of a node, which by symmetry is that of `count` nodes.
  Real take(const Index3& node, int count) {
    double value = 0;
    for (const Weight& weight : stencil_) value += weight.node == node ? weight.value : 0;
    value = unit_ * std::round(value / unit_);
    centre_ -= count * value;
    return static_cast<Real>(value);
  }

  /// Once all others are taken.
  Real centre() const { return static_cast<Real>(centre_); }

 private:
  const Stencil& stencil_;
  double unit_, centre_ = 0;
};

template <class Real>
PatchWeights<Real> rounded(const StepPolynomial& right, const Stencil& laplacian,
                           const Stencil& whole, const Vec3& damping) {
  PatchWeights<Real> result{};
  result.own = static_cast<Real>(2 + right.constant);
  result.square = static_cast<Real>(right.square);
  BalancedWeights<Real> low(laplacian), high(whole);
  for (int k = 0; k < 3; ++k) {
    const Index3 next = shifted({}, k, 1);
    result.second[k] = low.take(next, 2);
    result.damping[k] = static_cast<Real>(damping[k]);
    for (int m = 0; m < 2; ++m) result.along[m][k] = high.take(shifted(next, k, m), 2);
    for (int l = 0; l < k; ++l) result.diagonal[k + l - 1] = high.take(shifted(next, l, 1), 4);
  }
  result.second_centre = low.centre();
  result.centre = high.centre();
  return result;
}

}  // namespace

PatchInfo patch_constants(const Discretisation& discrete, int grid) {
  const StepPolynomial& right = discrete.weights(grid).right;
  PatchInfo info{};
  Stencil laplacian, whole;
  Vec3 damping;
  if (discrete.grids[grid].is_box()) {
    OperatorRows rows = OperatorRows::of_plain_box(discrete.grids[grid]);
    laplacian = discrete.squared_step() * rows.laplacian({}, 2);
    whole = rows.polynomial({}, {0, right.linear, right.square}, discrete.overset.order,
                            discrete.squared_step());
    damping = Dissipation(discrete, grid).at(rows.coefficients({})).axes;
  }
  info.volume = unit_volume(discrete.grids[grid]);
  info.in_double = rounded<double>(right, laplacian, whole, damping);
  info.in_single = rounded<float>(right, laplacian, whole, damping);
  return info;
}

}  // namespace overwave
