#include "physics/pulse.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <memory>
#include <vector>

#include "core/files/number_table.hpp"
#include "core/files/sound_file.hpp"
#include "core/files/text_file.hpp"
#include "core/limits.hpp"
#include "overwave/error.hpp"
#include "physics/signal_table.hpp"

namespace overwave {
namespace {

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

/// The square of each value is taken to hold halfway to the next row.
Pulse::Duration duration_of(const std::vector<double>& times, const std::vector<double>& values) {
  std::vector<double> energy{0};
  for (std::size_t n = 1; n < times.size(); ++n) {
    const double squares = values[n - 1] * values[n - 1] + values[n] * values[n];
    energy.push_back(energy.back() + squares / 2 * (times[n] - times[n - 1]));
  }
  if (!std::isnormal(energy.back())) return {times.front(), times.back()};
  const auto time_of = [&](double share) {
    const double wanted = share * energy.back();
    const auto n = std::lower_bound(energy.begin(), energy.end(), wanted) - energy.begin();
    const double part = (wanted - energy[n - 1]) / (energy[n] - energy[n - 1]);
    return times[n - 1] + part * (times[n] - times[n - 1]);
  };
  return {time_of(0.01), time_of(0.99)};
}

}  // namespace

FunctionPtr ricker_wavelet(double amplitude, double frequency, double delay, std::string origin) {
  const Formula square(Op::square, pi * frequency * (Formula::variable(Variable::t) - delay));
  const Formula formula =
      if_less(700, square, 0, amplitude * ((1 - 2 * square) * Formula(Op::exp, -square)));
  // The host asks for it at many points too, and this is far quicker there.
  const auto wavelet = [=](double t) {
    const double phase = std::pow(pi * frequency * (t - delay), 2);
    return phase > 700 ? 0 : amplitude * ((1 - 2 * phase) * std::exp(-phase));
  };
  const double reach = 0.57 / frequency;  // 1% of the integral of its square lies further out
  return std::make_shared<Pulse>(wavelet, Pulse::Duration{delay - reach, delay + reach}, false,
                                 std::move(origin), formula);
}

FunctionPtr pulse_through(std::vector<double> times, std::vector<double> values, double amplitude,
                          std::string origin) {
  const Pulse::Duration duration = duration_of(times, values);
  const auto samples = std::make_shared<const SignalTable>(std::move(times), std::move(values));
  return std::make_shared<Pulse>([=](double t) { return amplitude * (*samples)(t); }, duration,
                                 samples->has_corners(), std::move(origin));
}

namespace {

/// A recording may have too few samples a period for a table, so it is resampled first.
FunctionPtr recorded_signal(double amplitude, const std::string& path, std::string origin) {
  constexpr double step = 0.25;
  const Sound sound = read_wav(path, origin);
  if (sound.channels != 1) {
    throw InputError(path,
                     fmt::format("it has {} channels, so the signal is ambiguous", sound.channels),
                     "Save the one that you mean as a file of its own.");
  }
  std::vector<double> values = resample(sound.samples, 1, step), times(values.size());
  for (std::size_t n = 0; n < times.size(); ++n)
    times[n] = static_cast<double>(n) * step / sound.rate;
  return pulse_through(std::move(times), std::move(values), amplitude, std::move(origin));
}

}  // namespace

FunctionPtr sampled_signal(double amplitude, const std::string& path, std::string origin) {
  if (is_wav_name(path)) return recorded_signal(amplitude, path, std::move(origin));
  const TableForm form{
      "sample", "Give a time and a value on each line.", 2, {{"t"}, {"time"}}, "times"};
  NumberTable table =
      parse_number_table(read_text_file(path, origin, limits::table_bytes), path, form);
  if (table.lines.size() < 2) throw InputError(path, "it holds only one sample", form.layout);
  const auto [time, value] = choose_columns(table, path, form);
  std::vector<double>& times = table.columns[time];
  for (std::size_t n = 1; n < times.size(); ++n) {
    if (times[n] > times[n - 1]) continue;
    throw InputError(fmt::format("{}:{}", path, table.lines[n]),
                     fmt::format("the time {} does not come after {}", times[n], times[n - 1]),
                     "Put the times in the first column, rising, with enough digits to differ.");
  }
  return pulse_through(std::move(times), std::move(table.columns[value]), amplitude,
                       std::move(origin));
}

}  // namespace overwave
