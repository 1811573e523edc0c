#include "geometry/outline/spline.hpp"

#include <algorithm>

namespace overwave::curve {
namespace {

constexpr int terms = Spline::max_degree + 1;
using Polynomial = std::array<double, terms>;
using Basis = std::array<Polynomial, terms>;

/// The B-splines span - order, ..., span on one knot span, in powers of x - knots[span], by the
/// recurrence of Cox and de Boor.
Basis span_basis(const std::vector<double>& knots, int span, int order) {
  Basis basis{};
  basis[0][0] = 1;
  for (int level = 1; level <= order; ++level) {
    Basis next{};
    for (int r = 0; r < level; ++r) {
      const double left = knots[span + r + 1 - level] - knots[span];
      const double right = knots[span + r + 1] - knots[span];
      for (int power = 0; power < level; ++power) {
        const double term = basis[r][power] / (right - left);
        next[r][power] += right * term;
        next[r][power + 1] -= term;
        next[r + 1][power] -= left * term;
        next[r + 1][power + 1] += term;
      }
    }
    basis = next;
  }
  return basis;
}

template <class T>
T horner(const std::array<T, terms>& polynomial, double x) {
  T sum = 0;
  for (int power = terms - 1; power >= 0; --power) sum = sum * x + polynomial[power];
  return sum;
}

/// Row k holds the columns first[k], ..., first[k] + order. A B-spline collocation matrix is
/// totally positive, so elimination needs no pivoting.
Points solve_banded(std::vector<Polynomial> rows, const std::vector<int>& first, Points right,
                    int order) {
  const int size = count(right);
  for (int k = 0; k < size; ++k) {
    for (int below = k + 1; below < size && first[below] <= k; ++below) {
      const double factor = rows[below][k - first[below]] / rows[k][k - first[k]];
      for (int column = k; column <= first[k] + order; ++column) {
        rows[below][column - first[below]] -= factor * rows[k][column - first[k]];
      }
      right[below] -= factor * right[k];
    }
  }
  for (int k = size - 1; k >= 0; --k) {
    for (int column = k + 1; column <= first[k] + order; ++column) {
      right[k] -= rows[k][column - first[k]] * right[column];
    }
    right[k] /= rows[k][k - first[k]];
  }
  return right;
}

}  // namespace

Spline::Spline(const std::vector<double>& x, const Points& values, int order) {
  const int size = count(x);
  order = std::min(order, size - 1);
  const int skipped = (order + 1) / 2;
  std::vector<double> knots(order + 1, x.front());
  for (int k = 0; k < size - order - 1; ++k) knots.push_back(x[skipped + k]);
  knots.insert(knots.end(), order + 1, x.back());

  std::vector<Basis> bases;
  for (int span = order; span < size; ++span) {
    starts_.push_back(knots[span]);
    bases.push_back(span_basis(knots, span, order));
  }
  std::vector<Polynomial> rows(size);
  std::vector<int> first(size);
  for (int k = 0; k < size; ++k) {
    const int piece = std::clamp(k - skipped + 1, 0, count(starts_) - 1);
    first[k] = piece;
    for (int r = 0; r <= order; ++r) rows[k][r] = horner(bases[piece][r], x[k] - starts_[piece]);
  }
  const Points weights = solve_banded(rows, first, values, order);

  // The basis sums to one, so differences of the weights serve, and lose fewer digits.
  terms_.resize(starts_.size());
  for (int piece = 0; piece < count(starts_); ++piece) {
    terms_[piece][0] = weights[piece];
    for (int r = 1; r <= order; ++r) {
      for (int power = 0; power <= order; ++power) {
        terms_[piece][power] += (weights[piece + r] - weights[piece]) * bases[piece][r][power];
      }
    }
  }
}

Spline Spline::periodic(const std::vector<double>& x, const Points& values, int order,
                        double period, Point jump) {
  // The ends' influence falls by 0.43 a point, so this many leave none.
  constexpr int padding = 40;
  const int size = count(x);
  std::vector<double> padded_x;
  Points padded_values;
  for (int k = -padding; k <= size + padding; ++k) {
    const int source = wrap(k, size);
    const double periods = static_cast<double>(k - source) / size;
    padded_x.push_back(x[source] + periods * period);
    padded_values.push_back(values[source] + periods * jump);
  }
  return {padded_x, padded_values, order};
}

std::array<Point, 3> Spline::expand(double x) const {
  const auto piece = std::upper_bound(starts_.begin() + 1, starts_.end(), x) - starts_.begin() - 1;
  const double offset = x - starts_[piece];
  std::array<Point, 3> sum{};
  for (int power = max_degree; power >= 0; --power) {
    sum[2] = sum[2] * offset + 2.0 * sum[1];
    sum[1] = sum[1] * offset + sum[0];
    sum[0] = sum[0] * offset + terms_[piece][power];
  }
  return sum;
}

Points Spline::sample(double step, int samples) const {
  Points values(samples);
  int piece = 0;
  for (int k = 0; k < samples; ++k) {
    while (piece + 1 < count(starts_) && starts_[piece + 1] <= k * step) ++piece;
    values[k] = horner(terms_[piece], k * step - starts_[piece]);
  }
  return values;
}

}  // namespace overwave::curve
