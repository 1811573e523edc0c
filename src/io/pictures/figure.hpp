#pragma once

#include <string>
#include <vector>

#include "io/pictures/canvas.hpp"
#include "io/pictures/pictures.hpp"
#include "overset/bounds.hpp"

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

inline constexpr double title_height = 58;
inline constexpr double wall_width = 2;

/// Slices side by side under a title, with a canvas pixel for each of theirs.
struct Layout {
  std::vector<Panel> panels;
  int width, height;  ///< of the title, panels and axes
};

Layout lay_out(const std::vector<Slice>& slices, int dimension);

/// Draws over the panels' contents: walls, the place of any close-up, frames, axes and captions.
void finish_panels(Canvas& canvas, const OversetGrid& overset, const std::vector<Slice>& slices,
                   const Layout& layout);

/// The extent of a slice along its first axis.
Range range_across(const Slice& slice);

/// The extents of the curved walls. Patches of one wall, such as a sphere's, count as one body.
std::vector<Bounds> find_bodies(const OversetGrid& overset);

/// The used parts of all walls where they meet the slice's plane, as chains of points.
std::vector<std::vector<Vec3>> trace_walls(const OversetGrid& overset, const Slice& slice);

inline constexpr Colour not_finite = Colour::hex(0x20c020);

/// Cynthia Brewer's red-blue scheme, which readers with any colour vision can tell apart.
/// `share` runs from 0 to 1.
Colour diverging(double share);

/// Symmetric, so that zero is always the neutral colour.
Range value_range(const std::vector<double>& pixels);

/// What `draw_field` saves, on a scale from 0 or -`range.high` to `range.high`.
Canvas field_canvas(const OversetGrid& overset, const FieldSamples& samples,
                    const std::vector<double>& pixels, const Range& range, const std::string& title,
                    const std::string& label);

}  // namespace overwave::pictures
