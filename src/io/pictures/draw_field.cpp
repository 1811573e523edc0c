#include <fmt/format.h>
#include <algorithm>
#include <array>
#include <cmath>

#include "io/pictures/figure.hpp"

namespace overwave {
namespace pictures {
namespace {

Colour colour_of(double value, const Range& range) {
  if (!std::isfinite(value)) return not_finite;
  return diverging(0.5 + 0.5 * (range.low < 0 ? value / range.high : range.share(value)));
}

std::vector<char> inside_domain(const FieldSamples& samples) {
  std::vector<char> inside(samples.pixels);
  for (const std::vector<Sample>& of_grid : samples.of_grid) {
    for (const Sample& sample : of_grid) inside[sample.pixel] = 1;
  }
  return inside;
}

void draw_colour_bar(Canvas& canvas, const Panel& bar, const std::vector<Tick>& ticks,
                     const std::string& label) {
  std::vector<std::uint32_t> colours;
  for (int row = 0; row < bar.area.height; ++row) {
    colours.insert(
        colours.end(), static_cast<std::size_t>(bar.area.width),
        colour_of(bar.y.low + (bar.y.high - bar.y.low) * (row + 0.5) / bar.area.height, bar.y)
            .packed());
  }
  canvas.paint(bar.area, colours);
  canvas.outline(bar.area);
  draw_axis(canvas, bar, Edge::right, ticks, label);
}

Canvas draw_curve(const FieldSamples& samples, const std::vector<double>& pixels,
                  const Range& range, const std::string& label) {
  constexpr double height = 420;
  const Slice& slice = samples.slices[0];
  const std::vector<Tick> ticks = round_ticks(range, height);
  const Rectangle area{axis_width(ticks), title_height, 1.0 * slice.columns, height};
  const Panel panel{area, range_across(slice), range};
  const std::vector<char> inside = inside_domain(samples);
  std::vector<Polyline> curve(1);
  for (int pixel = 0; pixel < slice.columns; ++pixel) {
    if (inside[pixel] && std::isfinite(pixels[pixel])) {
      curve.back().push_back(panel.at(slice.pixel_centre(pixel, 0)[0],
                                      std::clamp(pixels[pixel], range.low, range.high)));
    } else {
      curve.emplace_back();
    }
  }
  Canvas canvas(static_cast<int>(area.right() + 36), static_cast<int>(area.bottom() + axis_height));
  canvas.stroke({{panel.at(panel.x.low, 0), panel.at(panel.x.high, 0)}}, mix(paper, ink, 0.3), 1);
  canvas.stroke(curve, diverging(0.1), 2);
  canvas.outline(area);
  draw_axis(canvas, panel, Edge::bottom, round_ticks(panel.x, area.width), "x");
  draw_axis(canvas, panel, Edge::left, ticks, label);
  return canvas;
}

Canvas draw_slices(const OversetGrid& overset, const FieldSamples& samples,
                   const std::vector<double>& pixels, const Range& range,
                   const std::string& label) {
  const Layout layout = lay_out(samples.slices, overset.dimension);
  Rectangle bar{1.0 * layout.width, 0, 20, 0};
  for (const Panel& panel : layout.panels) {
    if (panel.area.height > bar.height)
      bar = {bar.left, panel.area.top, bar.width, panel.area.height};
  }
  if (const double lack = std::ceil((least_bar_height - bar.height) / 2); lack > 0)
    bar = {bar.left, bar.top - lack, bar.width, bar.height + 2 * lack};
  std::vector<Tick> ticks = round_ticks(range, bar.height);
  if (ticks.size() < 2) {
    for (const double end : {range.low, range.high})
      ticks.push_back({end, fmt::format("{:.2g}", end)});
  }
  Canvas canvas(static_cast<int>(bar.right() + axis_width(ticks)), layout.height);

  const std::vector<char> inside = inside_domain(samples);
  int pixel = 0;
  for (std::size_t number = 0; number < samples.slices.size(); ++number) {
    std::vector<std::uint32_t> colours(samples.slices[number].pixels(), paper.packed());
    for (std::uint32_t& colour : colours) {
      const double value = pixels[pixel];
      if (!inside[pixel++]) continue;
      const bool marked = !samples.interfaces.empty() && samples.interfaces[pixel - 1];
      colour = mix(colour_of(value, range), ink, marked ? 0.55 : 0).packed();
    }
    canvas.paint(layout.panels[number].area, colours);
  }
  finish_panels(canvas, overset, samples.slices, layout);
  draw_colour_bar(canvas, {bar, {0, 1}, range}, ticks, label);
  return canvas;
}

}  // namespace

Colour diverging(double share) {
  constexpr std::array stops{0x053061, 0x2166ac, 0x4393c3, 0x92c5de, 0xd1e5f0, 0xf7f7f7,
                             0xfddbc7, 0xf4a582, 0xd6604d, 0xb2182b, 0x67001f};
  const double place = std::clamp(share, 0.0, 1.0) * (stops.size() - 1);
  const int stop = std::min<int>(static_cast<int>(place), stops.size() - 2);
  return mix(Colour::hex(stops[stop]), Colour::hex(stops[stop + 1]), place - stop);
}

Range value_range(const std::vector<double>& pixels) {
  double largest = 0;
  for (const double value : pixels) {
    if (std::isfinite(value)) largest = std::max(largest, std::abs(value));
  }
  largest = largest < 1e-290 ? 1 : std::min(largest, 1e300);
  return {-largest, largest};
}

Canvas field_canvas(const OversetGrid& overset, const FieldSamples& samples,
                    const std::vector<double>& pixels, const Range& range, const std::string& title,
                    const std::string& label) {
  Canvas canvas = overset.dimension == 1 ? draw_curve(samples, pixels, range.padded(0.04), label)
                                         : draw_slices(overset, samples, pixels, range, label);
  canvas.title(title);
  return canvas;
}

}  // namespace pictures

void draw_field(const OversetGrid& overset, const FieldSamples& samples,
                const std::vector<double>& pixels, const std::string& title,
                const std::string& label, const std::string& path) {
  pictures::field_canvas(overset, samples, pixels, pictures::value_range(pixels), title, label)
      .save(path);
}

}  // namespace overwave
