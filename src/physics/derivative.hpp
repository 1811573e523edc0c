#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <limits>
#include <optional>

namespace overwave {

/// f'(0) to about ten digits, for real or complex f. `step` is a guess at the scale on which f
/// varies; it may be a million times too long, at the price of more evaluations (8 to 12
/// otherwise).
///
/// Centred differences at shrinking steps are extrapolated to step zero (Ridders' method).
template <class F>
auto derivative_at_zero(const F& f, double step) {
  using Value = decltype(f(0.0));
  constexpr double shrink = 2.718281828459045;  // irrational, so that no period fits every step
  constexpr int max_levels = 24;
  constexpr int columns = 5;
  constexpr double tolerance = 1e-10;
  constexpr double rounding = 4 * std::numeric_limits<double>::epsilon();

  double noise = 0;  // the rounding error of the latest difference
  const auto difference = [&](double h) {
    const Value ahead = f(h);
    const Value behind = f(-h);
    noise = rounding * std::max(std::abs(ahead), std::abs(behind)) / h;
    return (ahead - behind) / (2 * h);
  };
  // Long steps can all jump over a narrow pulse and agree on a wrong slope. A short one cannot.
  const double short_step = 1e-5 * step;
  const Value rough = difference(short_step);
  const double rough_error = 0.1 * std::abs(rough) + 1e3 * noise;
  // Where f cancels within itself, the short step may give only noise. Two more tell.
  const double most_scatter = 1e7 * noise;
  std::optional<double> scatter;
  const auto is_plausible = [&](const Value& slope) {
    const double excess = std::abs(slope - rough) - rough_error - 1e3 * noise;
    if (!(excess > 0)) return true;
    if (excess > most_scatter) return false;
    const auto change = [&](double h) { return std::abs((f(h) - f(-h)) / (2 * h) - rough); };
    if (!scatter) scatter = std::max(change(0.9 * short_step), change(0.7 * short_step));
    return excess < 30 * *scatter;
  };

  std::array<Value, columns> row{};
  Value best = rough;
  double best_error = std::numeric_limits<double>::infinity();
  for (int level = 0; level < max_levels; ++level, step /= shrink) {
    const std::array<Value, columns> above = row;
    const int last = std::min(level, columns - 1);
    row[0] = difference(step);
    double ratio = 1;
    for (int k = 1; k <= last; ++k) {
      ratio *= shrink * shrink;
      row[k] = row[k - 1] + (row[k - 1] - above[k - 1]) / (ratio - 1);
    }
    if (level < 2) continue;
    if (step > short_step && !is_plausible(row[last])) continue;
    const double error = std::abs(row[last] - above[last - 1]);
    if (error + noise < best_error) {
      best = row[last];
      best_error = error + noise;
    } else if (error < 1e5 * noise) {
      break;  // cancellation inside f can make it far noisier than its size suggests
    }
    // Shorter steps only add noise once that is as large as the least error so far.
    if (error <= tolerance * std::abs(row[last]) || shrink * noise >= best_error) break;
  }
  return best;
}

}  // namespace overwave
