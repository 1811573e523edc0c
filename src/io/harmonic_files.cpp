#include "io/harmonic_files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "io/grid_file.hpp"
#include "io/pictures/charts.hpp"
#include "io/shared_file.hpp"
#include "physics/time_harmonic.hpp"

namespace overwave {

void write_amplitude_file(const Path& path, const CaseSpec& spec, const Discretisation& discrete,
                          const Stepper& stepper, const Communicator& world) {
  constexpr std::array<std::pair<const char*, Level>, 2> parts{
      {{"/u_real", Level::current}, {"/u_imag", Level::previous}}};
  const OversetGrid& overset = discrete.overset;
  const PartialFile partial(path, world.rank() == 0);
  write_grid_file(partial.path(), spec, discrete, world, false);
  on_root(world, [&] {
    const std::uint64_t bytes = 2 * sizeof(double) * stored_size(overset, Seam::closed) +
                                metadata_bytes(2 * overset.grids.size());
    Hdf5File::edit(partial.path(), bytes, [&](const Hdf5File& file) {
      file.set_attribute("/", "omega", discrete.problem.helmholtz->omega);
      for (const ComponentGrid& grid : overset.grids) {
        for (const auto& part : parts) {
          file.add_dataset(grid_group(grid) + part.first, H5T_NATIVE_DOUBLE,
                           array_shape(stored_nodes(grid, Seam::closed), overset.dimension));
        }
      }
    });
  });
  SharedFile file(partial.path(), SharedFile::Mode::write, Seam::closed, discrete, world);
  for (int grid = 0; grid < static_cast<int>(overset.grids.size()); ++grid) {
    for (const auto& part : parts) {
      file.write(grid_group(overset.grids[grid]) + part.first, grid, [&](const Slab& slab) {
        return field_values(discrete, stepper.field(part.second), slab);
      });
    }
  }
  file.close();
  on_root(world, [&] {
    partial.commit();
    write_grid_xdmf(path, overset, {"u_real", "u_imag"});
  });
}

std::string far_field_table(const FarField& pattern) {
  const bool solid = pattern.latitudes > 1;
  std::string text = solid ? "theta,phi,real,imag,abs\n" : "theta,real,imag,abs\n";
  for (std::size_t n = 0; n < pattern.values.size(); ++n) {
    const Complex value = pattern.values[n];
    text += fmt::format("{},{}{},{},{}\n", pattern.theta(n),
                        solid ? fmt::format("{},", pattern.phi(n)) : "", value.real(), value.imag(),
                        std::abs(value));
  }
  return text;
}

void draw_far_field(const FarField& pattern, const std::string& title, const Path& path) {
  double peak = 0;
  for (const Complex& value : pattern.values) peak = std::max(peak, std::abs(value));
  const auto chart = [&](const char* caption, const char* angle, double end,
                         const pictures::Polyline& points) {
    return pictures::Chart{caption,
                           {angle, {0, end}},
                           {"|F|", {0, peak > 0 ? peak : 1}},
                           {{{pictures::Symbol::line, pictures::series_colour(0), ""}, points}}};
  };
  const std::size_t longitudes = pattern.longitudes;
  const std::size_t equator = longitudes * (pattern.latitudes / 2);
  pictures::Polyline round, down;
  for (std::size_t n = 0; n <= longitudes; ++n) {
    round.push_back({n < longitudes ? pattern.theta(n) : 360,
                     std::abs(pattern.values[equator + n % longitudes])});
  }
  for (std::size_t n = 0; n < pattern.values.size(); n += longitudes) {
    down.push_back({pattern.phi(n), std::abs(pattern.values[n])});
  }
  std::vector charts{chart("far field in the x-y plane", "degrees from the x axis", 360, round)};
  if (pattern.latitudes > 1) {
    charts.push_back(chart("in the x-z plane, x > 0", "degrees from the z axis", 180, down));
  }
  pictures::draw_charts(charts, static_cast<int>(charts.size()), title, path.string());
}

}  // namespace overwave
