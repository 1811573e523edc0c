#pragma once

#include <string>
#include <vector>

#include "io/pictures/canvas.hpp"

namespace overwave::pictures {

struct Range {
  double low, high;

  double share(double value) const { return (value - low) / (high - low); }
  Range padded(double part) const {
    return {low - part * (high - low), high + part * (high - low)};
  }
};

struct Tick {
  double value;
  std::string label;  ///< empty for a minor tick
};

/// Multiples of 1, 2 or 5 times a power of ten, as many as have room along `length` pixels.
std::vector<Tick> round_ticks(const Range& range, double length);

/// For a range of common logarithms.
std::vector<Tick> logarithmic_ticks(const Range& range);

/// An area of a canvas with coordinates; y grows upwards.
struct Panel {
  Rectangle area;
  Range x, y;

  Point at(double across, double up) const {
    return {area.left + area.width * x.share(across), area.bottom() - area.height * y.share(up)};
  }
};

enum class Edge { bottom, left, right };

/// The room that the ticks and label of an upright axis take.
double axis_width(const std::vector<Tick>& ticks);
inline constexpr double axis_height = 62;

void draw_axis(Canvas& canvas, const Panel& panel, Edge edge, const std::vector<Tick>& ticks,
               const std::string& label);

}  // namespace overwave::pictures
