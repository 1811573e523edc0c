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
inline constexpr double least_bar_height = 150;  ///< of a colour bar, however thin the domain is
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

/// The used parts of all walls of one kind where they meet the slice's plane, as chains of points.
std::vector<std::vector<Vec3>> trace_walls(const OversetGrid& overset, const Slice& slice,
                                           WallKind kind = WallKind::solid);

/// How a kind of wall is drawn.
struct WallStyle {
  WallKind kind;
  const char* name;
  Colour colour;
  bool dashed;
};
inline constexpr std::array<WallStyle, 3> wall_styles{
    {{WallKind::solid, "wall", ink, false},
     {WallKind::impedance, "impedance wall", Colour::hex(0x009e73), false},
     {WallKind::absorbing, "absorbing side", Colour::hex(0x8a8a8a), true}}};

inline constexpr Colour not_finite = Colour::hex(0x20c020);

/// Cynthia Brewer's red-blue scheme, which readers with any colour vision can tell apart.
/// `share` runs from 0 to 1.
Colour diverging(double share);

/// Symmetric, so that zero is always the neutral colour.
Range value_range(const std::vector<double>& pixels);

/// What `draw_field` saves, on a scale that is symmetric, or else has no negative values.
Canvas field_canvas(const OversetGrid& overset, const FieldSamples& samples,
                    const std::vector<double>& pixels, const Range& range, const std::string& title,
                    const std::string& label);

/// Saves canvases side by side, in rows.
void save_sheet(const std::vector<Canvas>& canvases, int columns, const std::string& path);

}  // namespace overwave::pictures
