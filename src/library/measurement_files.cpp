// The files and pictures of a run's measurements.
#include <fmt/format.h>

#include <algorithm>

#include "core/files/sound_file.hpp"
#include "io/harmonic_files.hpp"
#include "io/pictures/charts.hpp"
#include "io/result_pictures.hpp"
#include "library/measurements.hpp"
#include "library/recorder.hpp"
#include "physics/incident_wave.hpp"

namespace overwave {

std::vector<std::string> measurement_files() {
  return {"peak.png",      "spectra.csv",         "spectra.png",
          "spectra.h5",    "spectra.xdmf",        "far_field.csv",
          "far_field.png", "target_strength.csv", "target_strength.png",
          "receivers.wav"};
}

void Measurements::write_peaks(const SolutionFile& solution) const {
  const Stepper& stepper = solver_.stepper();
  const std::int64_t steps = stepper.steps_taken();
  const auto field = [&](std::size_t number) -> SlabValues {
    return [&, number](const Slab& slab) {
      std::vector<double> values = field_values(discrete_, sums_->peak(), slab);
      const Vector squares =
          number == 0 ? Vector() : field_values(discrete_, sums_->squares(), slab);
      // The sums wait for an odd step.
      const std::vector<double> last =
          steps % 2 == 0 ? result_values(discrete_, stepper, slab) : Vector(values.size());
      for (std::size_t n = 0; n < values.size(); ++n) {
        values[n] = number == 0 ? std::max(values[n], std::abs(last[n]))
                                : std::hypot(values[n] * std::sqrt(squares[n]), last[n]) /
                                      std::sqrt(steps + 1);
      }
      return values;
    };
  };
  const std::vector<std::string> names{"peak", "rms"};
  job_.keep_fields(names, field, discrete_);
  if (!job_.folder().exists()) return;
  const Path path = job_.folder() / solution_name;
  if (solution.times().empty())
    write_grid_file(path, solver_.spec(), discrete_, job_.world(), true);
  add_named_fields(path, names, field, discrete_, job_.world());
  on_root(job_.world(), [&] {
    if (solution.times().empty()) return write_grid_xdmf(path, discrete_.overset, names);
    write_series_xdmf(path, discrete_.overset, solution.times(), names);
  });
  if (output_.pictures)
    write_field_pictures(job_.folder() / "peak.png", solver_.spec(), discrete_,
                         {"peak |u|", "rms of u"}, field, false, job_.world());
}

void Measurements::draw_levels(const char* name, const char* label,
                               const std::vector<std::pair<std::string, Vector>>& curves) const {
  if (!output_.pictures) return;
  pictures::Chart chart{"", {"frequency", pictures::span_of(output_.frequencies)}, {label, {}}, {}};
  Vector all;
  for (const auto& curve : curves) all.insert(all.end(), curve.second.begin(), curve.second.end());
  pictures::Range range = pictures::span_of(all);
  range.low = std::max(range.low, range.high - 100);
  chart.y.range = range.padded(0.04);
  const auto symbol =
      output_.frequencies.size() > 2 ? pictures::Symbol::line : pictures::Symbol::dot;
  for (const auto& [curve, levels] : curves) {
    pictures::Polyline points;
    for (std::size_t n = 0; n < levels.size(); ++n)
      points.push_back({output_.frequencies[n], std::max(levels[n], range.low)});
    std::sort(points.begin(), points.end(), [](const auto& a, const auto& b) { return a.x < b.x; });
    chart.series.push_back({{symbol, pictures::series_colour(chart.series.size()), curve}, points});
  }
  pictures::draw_charts({chart}, 1, picture_title(solver_.spec()), (job_.folder() / name).string());
}

std::string Measurements::spectra_table(const std::vector<double>& traces) const {
  constexpr std::size_t most_drawn = 6;
  const std::vector<Receiver>& receivers = discrete_.problem.receivers->points;
  const std::size_t apart = (receivers.size() - 1) / most_drawn + 1;
  std::vector<std::pair<std::string, Vector>> curves;
  for (std::size_t n = 0; n < receivers.size(); n += apart)
    curves.emplace_back(receivers[n].name, Vector());
  std::string text = "frequency,name,real,imag,abs\n";
  for (std::size_t number = 0; number < divisors_.size(); ++number) {
    const std::vector<Complex> sums =
        transforms_of(traces, receivers.size(), discrete_.plan.dt, plan_.omegas[number]);
    for (std::size_t n = 0; n < receivers.size(); ++n) {
      const Complex value = sums[n] / divisors_[number];
      text += fmt::format("{},{},{}\n", output_.frequencies[number], csv_cell(receivers[n].name),
                          complex_cells(value));
      if (n % apart == 0) curves[n / apart].second.push_back(pictures::decibels(std::abs(value)));
    }
  }
  draw_levels("spectra.png", "level, dB", curves);
  return text;
}

void Measurements::write_far_fields() const {
  const int dimension = discrete_.overset.dimension;
  const auto& wave = discrete_.problem.incident;
  std::vector<FarField> patterns(
      divisors_.size(),
      blank_pattern(dimension, output_.far_field.value_or(dimension == 3 ? 36 : 360)));
  std::vector<Vec3> directions = patterns.front().directions();
  if (wave) directions.push_back(-1.0 * wave->direction);
  std::string text = "frequency,ts\n";
  Vector strengths;
  for (std::size_t n = 0; n < patterns.size(); ++n) {
    std::vector<Complex>& values = patterns[n].values;
    values = far_field_of(discrete_, sums_->surface(n), plan_.omegas[n], directions, job_.world());
    for (Complex& value : values) value /= divisors_[n];
    if (!wave) continue;
    strengths.push_back(pictures::decibels(std::abs(values.back())));
    text += fmt::format("{},{}\n", output_.frequencies[n], strengths.back());
    values.pop_back();
  }
  job_.put_table("far_field.csv", far_field_table(patterns, output_.frequencies));
  if (wave) job_.put_table("target_strength.csv", text);
  on_root(job_.world(), [&] {
    if (output_.pictures)
      draw_far_field(patterns, output_.frequencies, picture_title(solver_.spec()),
                     job_.folder() / "far_field.png");
    if (wave) draw_levels("target_strength.png", "target strength, dB", {{"", strengths}});
  });
}

void Measurements::write_fields() const {
  std::vector<std::string> names;
  for (std::size_t n = 0; n < 2 * divisors_.size(); ++n)
    names.push_back(fmt::format("u_{}_{}", n % 2 == 0 ? "real" : "imag", n / 2));
  const auto field = [&](std::size_t number) -> SlabValues {
    return [&, number](const Slab& slab) {
      std::vector<double> values =
          field_values(discrete_, sums_->transform(number / 2, false), slab);
      const std::vector<double> imaginary =
          field_values(discrete_, sums_->transform(number / 2, true), slab);
      const Complex factor = (number % 2 == 0 ? 1.0 : Complex(0, -1)) / divisors_[number / 2];
      for (std::size_t n = 0; n < values.size(); ++n)
        values[n] = (factor * Complex(values[n], imaginary[n])).real();
      return values;
    };
  };
  job_.keep_fields(names, field, discrete_);
  if (!job_.folder().exists()) return;
  write_fields_file(
      job_.folder() / "spectra.h5", names, field,
      [&](const Hdf5File& file) { file.add_list("/frequency", output_.frequencies); },
      solver_.spec(), discrete_, job_.world());
}

void Measurements::write_sound(const std::vector<double>& traces) {
  double full_scale = 0;
  on_root(job_.world(), [&] {
    const auto channels = static_cast<int>(discrete_.problem.receivers->points.size());
    Sound sound{*output_.audio_rate, channels,
                resample(traces, channels, 1 / (*output_.audio_rate * discrete_.plan.dt))};
    for (const double value : sound.samples)
      full_scale = std::max(full_scale, std::abs(value) / 0.9);
    for (double& value : sound.samples) value /= full_scale > 0 ? full_scale : 1;
    const PartialFile partial(job_.folder() / "receivers.wav");
    write_wav(partial.path().string(), sound);
    partial.commit();
  });
  notes_.push_back(
      fmt::format("the full scale of receivers.wav is u = {:.10g}", job_.world().max(full_scale)));
}

}  // namespace overwave
