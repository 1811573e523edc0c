#include "io/medium_pictures.hpp"

#include <algorithm>
#include <cmath>

#include "io/pictures/charts.hpp"
#include "io/pictures/figure.hpp"
#include "overset/open_sides.hpp"

namespace overwave {
namespace {

/// By pixel; NaN outside the domain.
std::vector<double> property_pixels(const FieldSamples& samples, const Function& property) {
  std::vector<double> pixels(samples.pixels, std::nan(""));
  for (const std::vector<Sample>& of_grid : samples.of_grid) {
    for (const Sample& sample : of_grid) pixels[sample.pixel] = 0;
  }
  double* pixel = pixels.data();
  for (const Slice& slice : samples.slices) {
    for (int n = 0; n < slice.pixels(); ++n, ++pixel) {
      if (*pixel == 0)
        *pixel = property.value(slice.pixel_centre(n % slice.columns, n / slice.columns), {}, 0);
    }
  }
  return pixels;
}

std::vector<std::pair<const char*, FunctionPtr>> varying_properties(
    const Discretisation& discrete) {
  const std::vector<MediumSurvey>& surveys = discrete.surveys;
  const auto any = [&](const auto& test) {
    return std::any_of(surveys.begin(), surveys.end(), test);
  };
  const Medium& medium = discrete.problem.medium;
  std::vector<std::pair<const char*, FunctionPtr>> properties;
  if (any([](const MediumSurvey& survey) { return survey.fastest != 1 || survey.slowest != 1; }))
    properties.emplace_back("wave speed", medium.varying_speed);
  if (any([](const MediumSurvey& survey) { return survey.heaviest != 1 || survey.lightest != 1; }))
    properties.emplace_back("density", medium.varying_density);
  if (any([](const MediumSurvey& survey) { return survey.loss > 0; }))
    properties.emplace_back("attenuation, dB a unit of length", medium.attenuation);
  return properties;
}

}  // namespace

void mark_interfaces(const Discretisation& discrete, FieldSamples& samples) {
  const auto jumps = [](const MediumSurvey& survey) { return survey.has_jump; };
  if (std::none_of(discrete.surveys.begin(), discrete.surveys.end(), jumps)) return;
  samples.interfaces.resize(samples.pixels);
  for (const auto& [name, property] : varying_properties(discrete)) {
    const std::vector<double> pixels = property_pixels(samples, *property);
    const pictures::Range range = pictures::span_of(pixels);
    int first = 0;
    for (const Slice& slice : samples.slices) {
      for (int n = 0; n < slice.pixels(); ++n) {
        const auto differs = [&](int by) {
          return std::abs(pixels[first + n] - pixels[first + n - by]) >
                 0.1 * (range.high - range.low);
        };
        if ((n % slice.columns > 0 && differs(1)) || (n >= slice.columns && differs(slice.columns)))
          samples.interfaces[first + n] = true;
      }
      first += slice.pixels();
    }
  }
}

bool has_medium_picture(const Discretisation& discrete) {
  return !varying_properties(discrete).empty();
}

void draw_medium(const Discretisation& discrete, const std::string& title,
                 const std::string& path) {
  const OversetGrid overset = stated_part(discrete.overset);
  const FieldSamples samples = plan_samples(overset, choose_slices(overset));
  std::vector<pictures::Canvas> canvases;
  for (const auto& [name, property] : varying_properties(discrete)) {
    const std::vector<double> pixels = property_pixels(samples, *property);
    pictures::Range range = pictures::span_of(pixels);
    range.low = std::max(0.0, range.low - (range.high - range.low) / 10);
    canvases.push_back(pictures::field_canvas(overset, samples, pixels, range, title, name));
  }
  const bool wide = canvases.front().width() > 1.3 * canvases.front().height();
  pictures::save_sheet(canvases, wide ? 1 : 3, path);
}

}  // namespace overwave
