#include "physics/signal_table.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <set>
#include <utility>

namespace overwave {
namespace {

constexpr int curve_rows = 6;

/// Bounds on the roughness of six rows. A sine has 4 sin^2(pi / rows a period). A lone corner has
/// 1 if it is next to an end of the six, and otherwise 2.
constexpr double very_smooth = 0.4;  // 10 rows a period
constexpr double cornerless = 0.9;   // 6.4 rows a period
constexpr double recorded = 1.5;     // 4.8 rows a period

/// A recording has many different values. A table of corners, however long, goes between a few.
bool has_many_levels(const std::vector<double>& values) {
  constexpr std::size_t few = 12;
  std::set<double> levels;
  for (const double value : values) {
    levels.insert(value);
    if (levels.size() > few) return true;
  }
  return false;
}

}  // namespace

SignalTable::SignalTable(std::vector<double> times, std::vector<double> values)
    : times_(std::move(times)), values_(std::move(values)) {
  const bool is_recording = has_many_levels(values_);
  rows_.reserve(gaps());
  for (int gap = 0; gap < gaps(); ++gap) rows_.push_back(rows_for(gap, is_recording));
}

double SignalTable::slope(int gap) const {
  return (values_[gap + 1] - values_[gap]) / (times_[gap + 1] - times_[gap]);
}

/// Three rows of a smooth curve can be in line, about a point of inflection. Four cannot.
bool SignalTable::is_in_straight_run(int gap) const {
  const auto is_in_line = [&](int other) {
    return other >= 0 && other < gaps() &&
           std::abs(slope(other) - slope(gap)) <= 1e-10 * std::abs(slope(gap));
  };
  if (is_in_line(gap - 1)) return is_in_line(gap - 2) || is_in_line(gap + 1);
  return is_in_line(gap + 1) && is_in_line(gap + 2);
}

/// Whether the six rows from `first` are evenly spaced, but for times that were rounded.
bool SignalTable::is_even(int first) const {
  const double mean = (times_[first + curve_rows - 1] - times_[first]) / (curve_rows - 1);
  for (int n = first + 1; n < first + curve_rows; ++n) {
    if (std::abs(times_[n] - times_[n - 1] - mean) > 0.1 * mean) return false;
  }
  return true;
}

/// The largest fourth difference of six rows over their largest second difference. Uneven rows take
/// divided differences, scaled by the longest gap.
double SignalTable::roughness(int first) const {
  std::array<double, curve_rows> differences{};
  std::copy_n(&values_[first], curve_rows, differences.begin());
  double longest = 0;
  for (int n = first + 1; n < first + curve_rows; ++n) {
    longest = std::max(longest, times_[n] - times_[n - 1]);
  }
  std::array<double, 5> largest{};
  for (int order = 1; order <= 4; ++order) {
    for (int n = 0; n + order < curve_rows; ++n) {
      const double cells = (times_[first + n + order] - times_[first + n]) / longest;
      differences[n] = order * (differences[n + 1] - differences[n]) / cells;
      largest[order] = std::max(largest[order], std::abs(differences[n]));
    }
  }
  return largest[4] / largest[2];
}

/// The six nearest rows are the most accurate. Beside a corner, six to one side of it may serve.
SignalTable::Rows SignalTable::rows_for(int gap, bool is_recording) const {
  const Rows straight{gap, gap + 1};
  const int last_start = gaps() + 1 - curve_rows;
  if (last_start < 0 || is_in_straight_run(gap)) return straight;
  // A tone has few levels only if its rows are evenly spaced.
  const auto is_smoother = [&](int first, double bound) {
    return (is_recording || is_even(first)) && roughness(first) < bound;
  };
  const auto from = [](int first) { return Rows{first, first + curve_rows - 1}; };
  const int centred = gap - 2;
  const int nearest = std::clamp(centred, 0, last_start);
  if (is_smoother(nearest, cornerless)) return from(nearest);
  for (const int shift : {-1, 1, -2, 2}) {
    const int first = std::clamp(centred + shift, 0, last_start);
    if (is_smoother(first, very_smooth)) return from(first);
  }
  if (is_recording && nearest == centred && roughness(centred) < recorded) return from(centred);
  return straight;
}

double SignalTable::operator()(double t) const {
  if (t < times_.front() || t > times_.back()) return 0;
  const auto after = std::upper_bound(times_.begin(), times_.end() - 1, t);
  const auto [first, last] = rows_[after - times_.begin() - 1];
  double sum = 0;
  for (int a = first; a <= last; ++a) {
    double term = values_[a];
    for (int b = first; b <= last; ++b) {
      if (b != a) term *= (t - times_[b]) / (times_[a] - times_[b]);
    }
    sum += term;
  }
  return sum;
}

bool SignalTable::has_corners() const {
  const auto is_straight = [&](int gap) { return rows_[gap].last == rows_[gap].first + 1; };
  double steepest = 0;
  double sharpest = 0;
  for (int gap = 0; gap < gaps(); ++gap) {
    steepest = std::max(steepest, std::abs(slope(gap)));
    if (!is_straight(gap)) continue;
    for (const int other : {gap - 1, gap + 1}) {
      const double beside = other < 0 || other == gaps() ? 0 : slope(other);
      sharpest = std::max(sharpest, std::abs(slope(gap) - beside));
    }
  }
  return sharpest > 0.1 * steepest;
}

}  // namespace overwave
