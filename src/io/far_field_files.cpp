#include "io/far_field_files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string>
#include <vector>

#include "io/pictures/charts.hpp"

namespace overwave {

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
