#include "geometry/curve/band_map.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace overwave::curve {
namespace {

using Vector = Anderson::Vector;

double inner(const Vector& a, const Vector& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

void add(Vector& sum, double factor, const Vector& term) {
  for (std::size_t k = 0; k < sum.size(); ++k) sum[k] += factor * term[k];
}

double largest(const Vector& values) {
  double found = 0;
  for (const double value : values) found = std::max(found, std::abs(value));
  return found;
}

}  // namespace

void Anderson::project_out(State& state) const {
  for (const State& change : changes_) {
    const double weight = inner(change.residual, state.residual);
    add(state.residual, -weight, change.residual);
    add(state.next, -weight, change.next);
  }
}

void Anderson::remember(State change) {
  const double before = inner(change.residual, change.residual);
  project_out(change);
  const double after = inner(change.residual, change.residual);
  if (!(after > 1e-12 * before)) return;
  for (double& value : change.residual) value /= std::sqrt(after);
  for (double& value : change.next) value /= std::sqrt(after);
  changes_.push_back(std::move(change));
}

double Anderson::advance(Vector& x, const Vector& image) {
  constexpr std::size_t memory = 12;
  // Farther from the answer than this, the iteration is not linear enough to extrapolate.
  constexpr double linear_range = 0.3;

  State now{image, x};
  add(now.residual, -1, x);
  add(now.next, relaxation_, now.residual);
  const double residual = largest(now.residual);
  if (changes_.size() == memory || residual > linear_range) changes_.clear();
  if (!last_.residual.empty() && largest(last_.residual) < linear_range) {
    add(last_.residual, -1, now.residual);
    add(last_.next, -1, now.next);
    remember(last_);
  }
  last_ = now;
  project_out(now);

  add(now.next, -1, x);
  add(x, std::min(1.0, 1 / largest(now.next)), now.next);
  return residual;
}

}  // namespace overwave::curve
