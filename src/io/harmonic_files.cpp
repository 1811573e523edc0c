#include "io/harmonic_files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "io/named_fields.hpp"
#include "io/pictures/charts.hpp"
#include "overset/grid_finder.hpp"
#include "physics/incident_wave.hpp"
#include "physics/time_harmonic.hpp"

namespace overwave {
namespace {

/// The line that closes a periodic axis is a period on from the one that it repeats.
std::vector<double> amplitude_part(const Discretisation& discrete, const Stepper& stepper,
                                   const Slab& slab, bool imaginary) {
  const Vec3 phases = bloch_phases(discrete.problem);
  const auto part = [&](bool second) {
    return field_values(discrete, stepper.field(second ? Level::previous : Level::current), slab);
  };
  std::vector<double> values = part(imaginary);
  const ComponentGrid& grid = discrete.overset.grids[discrete.partition.patches[slab.patch].grid];
  if (norm(phases) == 0 || !spans_period(grid)) return values;
  const std::vector<double> other = part(!imaginary);
  std::size_t n = 0;
  for_each_node(slab.nodes, [&](const Index3& node) {
    double phase = 0;
    for (int k = 0; k < grid.dimension; ++k) phase += node[k] == grid.nodes.hi[k] ? phases[k] : 0;
    values[n] = std::cos(phase) * values[n] + (imaginary ? 1 : -1) * std::sin(phase) * other[n];
    ++n;
  });
  return values;
}

}  // namespace

std::function<SlabValues(std::size_t)> amplitude_parts(const Discretisation& discrete,
                                                       const Stepper& stepper) {
  return [&](std::size_t n) -> SlabValues {
    return [&, n](const Slab& slab) { return amplitude_part(discrete, stepper, slab, n == 1); };
  };
}

void write_amplitude_file(const Path& path, const CaseSpec& spec, const Discretisation& discrete,
                          const Stepper& stepper, const Communicator& world) {
  write_fields_file(
      path, {"u_real", "u_imag"}, amplitude_parts(discrete, stepper),
      [&](const Hdf5File& file) {
        file.set_attribute("/", "omega", discrete.problem.helmholtz->omega);
      },
      spec, discrete, world);
}

std::string complex_cells(Complex value) {
  return fmt::format("{},{},{}", value.real(), value.imag(), std::abs(value));
}

std::string far_field_table(const std::vector<FarField>& patterns, const Vector& frequencies) {
  const bool solid = patterns.front().latitudes > 1;
  std::string text = fmt::format("{}theta,{}real,imag,abs\n",
                                 frequencies.empty() ? "" : "frequency,", solid ? "phi," : "");
  for (std::size_t number = 0; number < patterns.size(); ++number) {
    const FarField& pattern = patterns[number];
    const std::string start = frequencies.empty() ? "" : fmt::format("{},", frequencies[number]);
    for (std::size_t n = 0; n < pattern.values.size(); ++n) {
      text += fmt::format("{}{},{}{}\n", start, pattern.theta(n),
                          solid ? fmt::format("{},", pattern.phi(n)) : "",
                          complex_cells(pattern.values[n]));
    }
  }
  return text;
}

void draw_far_field(const std::vector<FarField>& patterns, const Vector& frequencies,
                    const std::string& title, const Path& path) {
  constexpr std::size_t most = 4;
  std::vector<pictures::PolarChart> charts{{"|F| in dB, in the x-y plane", "x", "y", {}},
                                           {"in the x-z plane", "x", "z", {}}};
  const std::size_t count = std::min(patterns.size(), most);
  for (std::size_t shown = 0; shown < count; ++shown) {
    const std::size_t number = count == 1 ? 0 : shown * (patterns.size() - 1) / (count - 1);
    const FarField& pattern = patterns[number];
    const pictures::LegendEntry style{
        pictures::Symbol::line, pictures::series_colour(shown),
        frequencies.empty() ? "" : fmt::format("frequency {:.6g}", frequencies[number])};
    const std::size_t longitudes = pattern.longitudes, latitudes = pattern.latitudes;
    const auto level = [&](std::size_t n) {
      return pictures::decibels(std::abs(pattern.values[n]));
    };
    pictures::Polyline round, down;
    for (std::size_t n = 0; n <= longitudes; ++n)
      round.push_back({pattern.theta(n), level(longitudes * (latitudes / 2) + n % longitudes)});
    for (std::size_t n = 0; n < latitudes; ++n)
      down.push_back({90 - pattern.phi(n * longitudes), level(n * longitudes)});
    for (std::size_t n = latitudes; longitudes % 2 == 0 && n-- > 0;)
      down.push_back({90 + pattern.phi(n * longitudes), level(n * longitudes + longitudes / 2)});
    charts[0].series.push_back({style, round});
    charts[1].series.push_back({style, down});
  }
  charts.resize(patterns.front().latitudes > 1 ? 2 : 1);
  pictures::draw_polar_charts(charts, title, path.string());
}

}  // namespace overwave
