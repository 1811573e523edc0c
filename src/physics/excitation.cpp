#include "physics/excitation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/files/number_table.hpp"
#include "core/files/text_file.hpp"
#include "core/limits.hpp"
#include "overwave/error.hpp"

namespace overwave {
namespace {

struct Samples {
  std::vector<double> times, values;

  /// The samples [first, last] for the gap that starts at sample `gap`. They stop at a gap of a
  /// very different length, across which a polynomial would swing wildly.
  std::pair<int, int> window(int gap) const {
    const int end = static_cast<int>(times.size()) - 1;
    const auto alike = [&](int other) {
      if (other < 0 || other >= end) return false;
      const double ratio = (times[other + 1] - times[other]) / (times[gap + 1] - times[gap]);
      return ratio > 1.0 / 3 && ratio < 3;
    };
    int first = gap;
    int last = gap + 1;
    for (int round = 0; round < 4; ++round) {
      if (last - first < 5 && alike(first - 1)) --first;
      if (last - first < 5 && alike(last)) ++last;
    }
    return {first, last};
  }

  double operator()(double t) const {
    if (t < times.front() || t > times.back()) return 0;
    const auto after = std::upper_bound(times.begin(), times.end() - 1, t);
    const auto [first, last] = window(static_cast<int>(after - times.begin()) - 1);
    double sum = 0;
    for (int a = first; a <= last; ++a) {
      double term = values[a];
      for (int b = first; b <= last; ++b) {
        if (b != a) term *= (t - times[b]) / (times[a] - times[b]);
      }
      sum += term;
    }
    return sum;
  }
};

/// The columns of the times and the values. Row numbers and columns of zeros are passed over.
std::pair<int, int> choose_columns(const NumberTable& table, const std::string& path,
                                   const TableForm& form) {
  const int named = std::max(table.column_named("t"), table.column_named("time"));
  const int count = static_cast<int>(table.columns.size());
  std::vector<int> columns;
  for (int column = 0; column < count; ++column) {
    const bool zeros = table.steps_by(column, 0) && table.columns[column][0] == 0;
    if (count == 2 || !zeros) columns.push_back(column);
  }
  if (columns.size() == 3 && columns[0] != named && table.steps_by(columns[0], 1)) {
    columns.erase(columns.begin());
  }
  if (columns.size() != 2) {
    throw InputError(path, fmt::format("it has {} columns, so the signal is ambiguous", count),
                     form.layout);
  }
  if (columns[1] == named) return {columns[1], columns[0]};
  return {columns[0], columns[1]};
}

}  // namespace

void Forcing::add(const Forcing& more) {
  products.insert(products.end(), more.products.begin(), more.products.end());
  if (!more.rest) return;
  rest_support = rest ? nullptr : more.rest_support;
  rest = sum_of(rest, 1, more.rest);
}

FunctionPtr Forcing::whole() const {
  FunctionPtr sum = rest;
  for (const Product& term : products) {
    const std::string& origin = term.shape->origin();
    const auto amplitude = [term](const Vec3& x, const Vec3& n) {
      return term.shape->value(x, n, 0) * term.signal->amplitude(x, n);
    };
    const auto value = [term](const Vec3& x, const Vec3& n, double t) {
      return term.shape->value(x, n, 0) * term.signal->value(x, n, t);
    };
    const std::optional<double> omega = term.signal->frequency();
    sum = sum_of(
        sum, 1,
        omega ? harmonic_function(amplitude, *omega, origin) : moving_function(value, origin));
  }
  return sum;
}

Forcing harmonic_forcing(const FunctionPtr& function) {
  Forcing forcing;
  if (!function) return forcing;
  for (const std::complex<double> phase : {std::complex(1.0, 0.0), std::complex(0.0, 1.0)}) {
    const auto part = [=](const Vec3& x, const Vec3& n) {
      return (function->amplitude(x, n) * std::conj(phase)).real();
    };
    forcing.products.push_back(
        {harmonic_function(part, 0, function->origin()),
         harmonic_signal(phase, *function->frequency(), function->origin())});
  }
  return forcing;
}

double checked_value(const Function& signal, double t, double end) {
  if (const double value = value_at(signal, t); std::isfinite(value)) return value;
  t = std::clamp(t, 0.0, end);
  if (const double value = value_at(signal, t); std::isfinite(value)) return value;
  throw InputError(signal.origin(), fmt::format("the value is not finite at t = {:.6g}", t),
                   "Make it defined from t = 0 to time.end.");
}

FunctionPtr harmonic_signal(std::complex<double> amplitude, double omega, std::string origin) {
  return harmonic_function([=](const Vec3&, const Vec3&) { return amplitude; }, omega,
                           std::move(origin));
}

FunctionPtr ricker_wavelet(double frequency, double delay, std::string origin) {
  const auto wavelet = [=](const Vec3&, const Vec3&, double t) {
    const double square = std::pow(pi * frequency * (t - delay), 2);
    return square > 700 ? 0 : (1 - 2 * square) * std::exp(-square);
  };
  return moving_function(wavelet, std::move(origin));
}

FunctionPtr sampled_signal(const std::string& path, std::string origin) {
  const TableForm form{"sample", "Give a time and a value on each line.", 2, {{"t"}, {"time"}}};
  NumberTable table =
      parse_number_table(read_text_file(path, origin, limits::table_bytes), path, form);
  if (table.lines.size() < 2) throw InputError(path, "it holds only one sample", form.layout);
  const auto [time, value] = choose_columns(table, path, form);
  Samples samples{std::move(table.columns[time]), std::move(table.columns[value])};
  const std::vector<double>& times = samples.times;
  for (std::size_t n = 1; n < times.size(); ++n) {
    if (times[n] > times[n - 1]) continue;
    throw InputError(fmt::format("{}:{}", path, table.lines[n]),
                     fmt::format("the time {} does not come after {}", times[n], times[n - 1]),
                     "Put the times in the first column, rising, with enough digits to differ.");
  }
  return moving_function(
      [samples = std::move(samples)](const Vec3&, const Vec3&, double t) { return samples(t); },
      std::move(origin));
}

}  // namespace overwave
