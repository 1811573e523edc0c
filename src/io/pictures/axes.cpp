#include "io/pictures/figure.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace overwave::pictures {
namespace {

constexpr double tick_length = 5;

int exponent_of(double value) { return static_cast<int>(std::floor(std::log10(value) + 1e-9)); }

/// "-2.5e-07" becomes "−2.5×10⁻⁷", and "1e+03" becomes "10³".
std::string typeset(const std::string& number) {
  constexpr std::array superscripts{"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
  if (number[0] == '-') return "−" + typeset(number.substr(1));
  const std::size_t e = number.find('e');
  if (e == std::string::npos) return number;
  std::string text = number.substr(0, e) == "1" ? "10" : number.substr(0, e) + "×10";
  for (const char c : std::to_string(std::stoi(number.substr(e + 1)))) {
    text += c == '-' ? "⁻" : superscripts[c - '0'];
  }
  return text;
}

/// With just the digits that tell neighbours `step` apart.
std::string label_of(double value, double step, double largest) {
  if (value == 0) return "0";
  if (largest >= 1e-3 && step < 1e5) {
    return typeset(fmt::format("{:.{}f}", value, std::max(0, -exponent_of(step))));
  }
  const int digits = std::max(0, exponent_of(std::abs(value)) - exponent_of(step));
  return typeset(fmt::format("{:.{}e}", value, digits));
}

/// An estimate, so that a picture can be laid out before its canvas exists.
double widest_label(const std::vector<Tick>& ticks) {
  std::ptrdiff_t most = 0;
  for (const Tick& tick : ticks) {
    most = std::max(most, std::count_if(tick.label.begin(), tick.label.end(),
                                        [](unsigned char c) { return (c & 0xc0) != 0x80; }));
  }
  return 0.64 * tick_font * most;
}

std::vector<Tick> multiples(const Range& range, double step) {
  const double largest = std::max(std::abs(range.low), std::abs(range.high));
  const double first = std::ceil(range.low / step - 1e-6);
  const double count = std::floor(range.high / step + 1e-6) - first + 1;
  std::vector<Tick> ticks;
  for (int n = 0; n < count; ++n) {
    const double value = (first + n) * step;
    ticks.push_back({value, label_of(value, step, largest)});
  }
  return ticks;
}

}  // namespace

std::vector<Tick> round_ticks(const Range& range, double length) {
  const double pixel = (range.high - range.low) / length;
  if (!std::isnormal(pixel) || pixel < 0) return {};
  for (double decade = std::pow(10.0, exponent_of(10 * pixel)); std::isfinite(decade);
       decade *= 10) {
    for (const double step : {decade, 2 * decade, 5 * decade}) {
      std::vector<Tick> ticks = multiples(range, step);
      if (step / pixel >= std::max({40.0, length / 11, widest_label(ticks) + 14})) return ticks;
    }
  }
  return {};
}

std::vector<Tick> logarithmic_ticks(const Range& range) {
  const double decades = range.high - range.low;
  const int labelled_every = 1 + static_cast<int>(decades / 14);
  std::vector<Tick> ticks;
  for (int power = static_cast<int>(std::floor(range.low)); power <= range.high; ++power) {
    for (int digit = 1; digit <= (labelled_every == 1 ? 9 : 1); ++digit) {
      const double value = power + std::log10(digit);
      if (value < range.low || value > range.high || power % labelled_every != 0) continue;
      const bool labelled =
          digit == 1 || (decades < 2.5 && (digit == 2 || digit == 5)) || decades < 1;
      ticks.push_back({value, labelled ? typeset(fmt::format("{}e{}", digit, power)) : ""});
    }
  }
  return ticks;
}

double axis_width(const std::vector<Tick>& ticks) { return std::ceil(widest_label(ticks)) + 48; }

void draw_axis(Canvas& canvas, const Panel& panel, Edge edge, const std::vector<Tick>& ticks,
               const std::string& label) {
  const Rectangle& area = panel.area;
  const double outwards = edge == Edge::left ? -1 : 1;
  const double side = edge == Edge::left ? area.left : area.right();
  for (const Tick& tick : ticks) {
    const double length = tick.label.empty() ? tick_length - 1 : tick_length + 1;
    const Point at = panel.at(tick.value, tick.value);
    if (edge == Edge::bottom) {
      const double x = std::floor(at.x) + 0.5;
      canvas.stroke({{{x, area.bottom()}, {x, area.bottom() + length}}}, ink, 1);
      canvas.text(tick.label, {x, area.bottom() + 18}, Align::centre, tick_font);
    } else {
      const double y = std::floor(at.y) + 0.5;
      canvas.stroke({{{side, y}, {side + outwards * length, y}}}, ink, 1);
      canvas.text(tick.label, {side + outwards * 10, y},
                  edge == Edge::left ? Align::end : Align::start, tick_font);
    }
  }
  if (edge == Edge::bottom) {
    canvas.text(label, {area.centre().x, area.bottom() + 42}, Align::centre, label_font);
  } else {
    canvas.text(label, {side + outwards * (axis_width(ticks) - 22), area.centre().y}, Align::centre,
                label_font, label.size() > 1);
  }
}

}  // namespace overwave::pictures
