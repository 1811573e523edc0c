// The checks and the plan of a run's measurements. measurement_files.cpp writes them.
#include "library/measurements.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/files/sound_file.hpp"
#include "library/planned_gpu.hpp"
#include "physics/incident_wave.hpp"
#include "time/planner.hpp"

namespace overwave {

Measurements::Measurements(const Job& job, Solver& solver)
    : job_(job),
      solver_(solver),
      discrete_(solver.discrete()),
      output_(job.output_of(solver.spec())) {
  const ScopedTimer timer = solver_.time_output();
  plan_.peak = output_.peak;
  plan_.fields = output_.fields;
  for (const double frequency : output_.frequencies) plan_.omegas.push_back(2 * pi * frequency);
  if (output_.audio_rate) check_sound();
  if (!plan_.omegas.empty()) {
    job.world().together([&] {
      check_frequencies();
      plan_far_field();
      plan_drive();
    });
    check_memory();
  }
  if (plan_.peak || plan_.fields || plan_.surface) sums_.emplace(solver.stepper(), plan_);
}

void Measurements::check_sound() const {
  const auto& receivers = discrete_.problem.receivers;
  const std::size_t channels = receivers ? receivers->points.size() : 0;
  if (channels == 0 || channels > most_channels) {
    throw InputError(output_.origin + ".audio_rate",
                     fmt::format("a WAV file cannot hold {} receivers", channels),
                     fmt::format("Give from 1 to {}, or remove the key.", most_channels));
  }
  if (static_cast<double>(channels) * *output_.audio_rate * discrete_.problem.time.end > 2.5e8) {
    throw InputError(output_.origin + ".audio_rate", "the WAV file would pass a gigabyte",
                     "Lower the rate. It is in samples a unit of time.");
  }
}

void Measurements::check_frequencies() {
  const double highest = *std::max_element(output_.frequencies.begin(), output_.frequencies.end());
  const std::string origin = output_.origin + ".frequencies";
  refuse_uncarried(discrete_, highest, origin);
  if (const auto warning = coarse_frequency(discrete_, highest, origin))
    warnings_.push_back(*warning);
}

void Measurements::plan_far_field() {
  const bool tried = output_.far_field != 0 && (output_.far_field || open_box(discrete_.problem));
  const std::string obstacle = tried ? far_field_obstacle(discrete_) : "";
  plan_.surface = tried && obstacle.empty();
  if (output_.far_field && !obstacle.empty())
    throw InputError(output_.origin, "there is no far field: " + obstacle,
                     "Change that, or remove output.far_field.");
  if (!obstacle.empty()) notes_.push_back("no far field: " + obstacle);
  if (plan_.surface || plan_.fields || discrete_.problem.receivers) return;
  throw InputError(
      output_.origin + ".frequencies",
      "there is nothing to transform" + (obstacle.empty() ? "" : ", and no far field: " + obstacle),
      "Add a [[receiver]], or set output.fields = true.");
}

void Measurements::plan_drive() {
  divisors_.assign(plan_.omegas.size(), 1);
  const std::optional<Drive> drive = driving_signal(discrete_);
  notes_.push_back(drive
                       ? "the spectra are divided by that of " + drive->origin
                       : "no signal drives the field, so the spectra are plain Fourier transforms");
  if (!drive) return;
  double bound = 0;  // of its spectrum
  for (const double value : drive->samples) bound += std::abs(value) * discrete_.plan.dt;
  if (!(bound > 0 && std::isfinite(bound))) {
    throw InputError(
        drive->origin,
        "the spectra are divided by this signal, but it is zero or not finite in the run",
        "Put a source that sends first, and check the signal's units of time.");
  }
  Vector weak;
  for (std::size_t n = 0; n < divisors_.size(); ++n) {
    divisors_[n] = transforms_of(drive->samples, 1, discrete_.plan.dt, plan_.omegas[n])[0];
    if (std::abs(divisors_[n]) < 1e-3 * bound) weak.push_back(output_.frequencies[n]);
  }
  if (plan_.surface || plan_.fields)
    plan_.stride = transform_stride(discrete_, *drive, plan_.omegas);
  if (weak.empty()) return;
  warnings_.push_back(fmt::format(
      "{}.frequencies: the signal has too little energy at {} of them, from {:.6g} to {:.6g}, so "
      "the spectra there are mostly error. Use a signal that covers the band",
      output_.origin, weak.size(), weak.front(), weak.back()));
}

void Measurements::check_memory() const {
  double values = 0;
  for (const DiscreteGrid& grid : discrete_.grids)
    values += plan_.fields ? static_cast<double>(grid.nodes.grown(grid.dimension, 3).size()) : 0;
  for (const SurfaceFace& face :
       plan_.surface ? surface_faces(discrete_) : std::vector<SurfaceFace>())
    values += 6 * static_cast<double>(face.nodes.size());  // with the host's copy and its places
  const double bytes = values * sizeof(Complex) * static_cast<double>(plan_.omegas.size());
  const double memory =
      std::min(available_memory(job_.world()), planned_gpu(job_.world()).value_or(Gpu()).memory);
  if (bytes < 0.7 * memory) return;
  throw InputError(
      output_.origin + ".frequencies",
      fmt::format("the transforms need {:.3g} GB, but there are {:.3g} GB of memory", bytes / 1e9,
                  memory / 1e9),
      "Ask for fewer frequencies, or set output.fields = false or output.far_field = 0.");
}

void Measurements::take() {
  if (!sums_) return;
  const ScopedTimer timer(seconds_);
  sums_->take();
}

void Measurements::write(const std::vector<double>& traces, const std::vector<Diagnostics>& history,
                         const SolutionFile& solution) {
  const ScopedTimer timer = solver_.time_output();
  if (plan_.peak) write_peaks(solution);
  if (output_.audio_rate) write_sound(traces);
  if (plan_.omegas.empty()) return;
  if (discrete_.problem.receivers) {
    std::string text;
    on_root(job_.world(), [&] { text = spectra_table(traces); });
    job_.put_table("spectra.csv", std::move(text));
  }
  if (plan_.surface) write_far_fields();
  if (plan_.fields) write_fields();
  double most = 0;
  for (const Diagnostics& row : history) most = std::max(most, row.energy);
  if (!(history.back().energy > 1e-4 * most)) return;
  warnings_.push_back(
      fmt::format("{}.frequencies: the run ended before the field died away, with {:.2g}% of its "
                  "energy left, so the spectra have ripples. Raise time.end",
                  output_.origin, 100 * history.back().energy / most));
}

void Measurements::annotate(Summary& summary) const {
  if (sums_) summary.seconds.emplace_back("sums", seconds_);
  summary.notes.insert(summary.notes.end(), notes_.begin(), notes_.end());
  summary.warnings.insert(summary.warnings.end(), warnings_.begin(), warnings_.end());
}

}  // namespace overwave
