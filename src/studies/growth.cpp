// Nearly all of a step's eigenvalues lie just inside the unit circle. A high power of the step
// sends the damped ones to zero and spreads the rest round the circle, where Arnoldi finds them.
#include "studies/growth.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "studies/arnoldi.hpp"

namespace overwave {
namespace {

constexpr int most_dense = 600;       // unknowns for which the basis spans everything
constexpr int small_basis = 120;      // whose eigenvalues cost next to nothing
constexpr int most_vectors = 1400;    // beyond this, the eigenvalues cost more than the steps
constexpr double basis_values = 4e7;  // on each rank
constexpr double least_share = 0.01;  // of a mode in random data, against the typical one
constexpr double relative_error = 0.02;
constexpr std::int64_t shortest_round = 8000, round_ratio = 4;

/// A search converges once its basis holds every mode that the power leaves. In 2D their number
/// falls as the cube root of the power, so twice the basis saves three quarters of the steps. This
/// one takes about as long to orthogonalise as to step.
double balanced_basis(std::int64_t steps) { return 3 * std::sqrt(static_cast<double>(steps)); }

/// Arnoldi on the step to a power, from random data that has been stepped `head_start` times.
struct Search {
  Arnoldi arnoldi;
  double power;
  double head_start;
  double log_least_share;  ///< of a neutral mode in the start

  double growth(Complex z) const { return std::log(std::max(std::abs(z), 1e-300)) / power; }

  bool accurate(const RitzPair& pair) const {
    const double rate = growth(pair.value);
    const double allowed =
        rate > growth_tolerance ? 0.01 * rate : std::max(0.1 * growth_tolerance, -0.01 * rate);
    return pair.residual <= allowed * power * std::abs(pair.value);
  }

  std::optional<RitzPair> first_accurate(const std::vector<Complex>& values) const {
    for (std::size_t n = 0; n < std::min<std::size_t>(values.size(), small_basis); ++n) {
      if (RitzPair pair = arnoldi.ritz_pair(values[n]); accurate(pair)) return pair;
    }
    return std::nullopt;
  }

  /// A mode that grew so fast would have a larger share in the start than the basis allows. The
  /// allowed share peaks at the Ritz values, so it is tried there and on rays through and between.
  bool rules_out(double rate, const std::vector<Complex>& values) const {
    std::vector<Complex> points;
    const double radius = std::exp(power * rate);
    for (const Complex& value : values)
      points.push_back(std::polar(std::max(radius, std::abs(value)), std::arg(value)));
    const int rays = values.empty() ? 32 : arnoldi.size();
    for (int n = 0; n <= rays; ++n) points.push_back(std::polar(radius, pi * n / rays));
    const Vector shares = arnoldi.largest_shares(points);
    return std::log(*std::max_element(shares.begin(), shares.end())) <
           log_least_share + head_start * rate;
  }

  /// The least growth from `low` up that is ruled out, to a few percent.
  double bound(double low, const std::vector<Complex>& values) const {
    double high = std::max(2 * low, 30 / power);
    while (high > 1.03 * low) {
      const double middle = std::sqrt(low * high);
      (rules_out(middle, values) ? high : low) = middle;
    }
    return high;
  }

  /// The slope of a line fitted to the later half of the run.
  double mean_growth(const std::vector<Arnoldi::Power>& powers) const {
    const std::size_t first = (powers.size() - 1) / 2;
    const double middle = 0.5 * static_cast<double>(first + powers.size() - 1);
    double moment = 0, spread = 0;
    for (std::size_t n = first; n < powers.size(); ++n) {
      const double offset = static_cast<double>(n) - middle;
      moment += offset * powers[n].log_length;
      spread += offset * offset;
    }
    return spread > 0 ? moment / (spread * power) : 0;
  }
};

/// Steps random data up to `power` times, but stops if it grows so much that a higher power of the
/// step would lose digits.
Search begin_search(StepOperator& step, std::int64_t power, int capacity) {
  Vector start = step.random_state();
  double log_length = 0;
  std::int64_t taken = 0;
  while (taken < power && log_length < std::log(1e3)) {
    const std::int64_t steps = std::min(1 + taken / 4, power - taken);
    step.power(steps).apply(start, start);
    log_length += std::log(normalise(start, step.world()));
    taken += steps;
  }
  return {Arnoldi(start, capacity, step.world()), static_cast<double>(taken),
          static_cast<double>(taken),
          std::log(least_share / std::sqrt(step.dimension())) - log_length};
}

/// The power has lost the mode's phase, which one more step shows.
void take_mode(StepOperator& step, const Arnoldi& arnoldi, const RitzPair& pair, Growth& result) {
  Vector real, imaginary;
  for (const Complex& weight : pair.vector) {
    real.push_back(weight.real());
    imaginary.push_back(weight.imag());
  }
  const Vector x = arnoldi.combination(real), y = arnoldi.combination(imaginary);
  Vector next_x = x, next_y = y;
  step.power(1).apply(next_x, next_x);
  step.power(1).apply(next_y, next_y);
  const Communicator& world = step.world();
  result.phase = std::abs(std::atan2(dot(x, next_y, world) - dot(y, next_x, world),
                                     dot(x, next_x, world) + dot(y, next_y, world)));
  result.mode = dot(x, x, world) > dot(y, y, world) ? x : y;
}

/// Nothing, if the search has not converged and may go on.
std::optional<Growth> conclude(StepOperator& step, const Search& search, bool last) {
  // The eigenvalues of a large basis are costly, and a few rays show whether they could decide.
  if (!last && search.arnoldi.size() > small_basis && !search.rules_out(growth_tolerance, {}))
    return std::nullopt;
  std::vector<Complex> values;
  std::optional<RitzPair> best;
  step.world().together([&] {
    values = search.arnoldi.ritz_values();
    best = search.first_accurate(values);
  });
  const bool found = best.has_value();
  Growth result;
  if (found) result.estimate = search.growth(best->value);
  result.unstable = result.estimate > growth_tolerance;
  result.bound = result.unstable ? (1 + relative_error) * result.estimate : growth_tolerance;
  result.converged = found && search.rules_out(result.bound, values);
  if (!result.converged && !last) return std::nullopt;

  if (!result.converged) result.bound = search.bound(result.bound, values);
  const std::vector<Arnoldi::Power> powers = search.arnoldi.powers();
  const double mean = std::min(search.mean_growth(powers), result.bound);
  if (result.converged || result.unstable || (found && result.estimate > mean)) {
    take_mode(step, search.arnoldi, *best, result);
  } else {
    result.estimate = mean;
    result.mode = search.arnoldi.combination(powers.back().weights);
  }
  return result;
}

/// Whether a symmetric step's F has no eigenvalue of 4 or more. Lanczos vector j is a polynomial
/// q_j(F) times the start. If all q_j(4) are positive they rise beyond 4, so such a mode has a
/// share of at most 1 / |q(4)| in the start. Random data gives less than a millionth of the usual
/// share about once in a million. With a `sign` of -1 it asks the same of 0 or less, as of 4 - F.
bool is_bounded_by_lanczos(StepOperator& step, std::int64_t most, int sign) {
  const Communicator& world = step.world();
  Vector newest = step.random_state(), earlier(step.points());
  newest.resize(step.points());
  normalise(newest, world);
  double length = 0, value = 1, earlier_value = 0, squares = 1;
  for (std::int64_t n = 0; n < most && squares < 1e12 * step.dimension(); ++n) {
    Vector next = step.times_f(newest);
    const double diagonal = dot(next, newest, world);
    for (std::size_t i = 0; i < next.size(); ++i)
      next[i] -= diagonal * newest[i] + length * earlier[i];
    const double rise = (sign > 0 ? 4 - diagonal : diagonal) * value - length * earlier_value;
    if (!(rise > 0)) return false;
    length = normalise(next, world);
    earlier_value = std::exchange(value, rise / std::max(length, 1e-100));
    squares += value * value;
    earlier = std::exchange(newest, std::move(next));
  }
  return squares >= 1e12 * step.dimension();
}

Growth search_for(StepOperator& step, std::int64_t steps, bool conservative,
                  const std::function<void()>& on_progress) {
  const bool dense = step.dimension() <= most_dense;
  const double room = std::min({basis_values * step.world().size() / step.dimension(),
                                static_cast<double>(steps) / 8, balanced_basis(steps)});
  // A conservative step has too many neutral modes to find, and needs only its real ones.
  const int most = conservative ? 40 : most_vectors;
  const int capacity =
      dense ? static_cast<int>(step.dimension()) : std::clamp(static_cast<int>(room), 8, most);
  // Even the full basis takes a square, since the QR iteration stalls on pairs near 1 and -1.
  Search search =
      begin_search(step, dense ? 2 : std::max<std::int64_t>(1, steps / (capacity + 1)), capacity);

  for (int next_check = dense ? capacity : 6;;) {
    search.arnoldi.extend(step.power(std::llround(search.power)));
    on_progress();
    const int size = search.arnoldi.size();
    const bool last = size == capacity || search.arnoldi.exhausted();
    if (size < next_check && !last) continue;
    next_check = size + 2 + std::min(size / 4, 40);
    std::optional<Growth> result = conclude(step, search, last);
    if (!result) continue;
    // A real eigenvalue exp(g) needs one of C within g^2 of 2 or -2, on the outside.
    if (conservative && !result->unstable && result->bound < 1e-3) {
      result->estimate = 0;
      result->bound = growth_tolerance;
      result->converged = true;
    }
    return *result;
  }
}

}  // namespace

Growth find_growth(StepOperator& step, std::int64_t steps,
                   const std::function<void()>& on_progress) {
  if (step.restoring() && step.symmetric() && is_bounded_by_lanczos(step, steps / 4, 1) &&
      (!step.has_penalty() || is_bounded_by_lanczos(step, steps / 4, -1)))
    return {0, growth_tolerance, true, false, true, step.random_state(), {}};
  const bool conservative = step.conservative();
  // A search cannot be made finer as it goes, and most cases need only a short one.
  std::int64_t share = 1, left = steps;
  while (steps / (share * round_ratio) >= shortest_round) share *= round_ratio;
  for (;; share /= round_ratio) {
    Growth growth = search_for(step, share == 1 ? left : steps / share, conservative, on_progress);
    if (share == 1 || growth.converged || growth.unstable) return growth;
    left -= steps / share;
  }
}

}  // namespace overwave
