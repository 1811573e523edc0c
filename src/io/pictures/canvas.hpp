#pragma once

#include <cairo.h>

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

namespace overwave::pictures {

struct Colour {
  double red, green, blue;

  static constexpr Colour hex(std::uint32_t code) {
    return {(code >> 16 & 255) / 255.0, (code >> 8 & 255) / 255.0, (code & 255) / 255.0};
  }
  std::uint32_t packed() const {
    const auto byte = [](double value) { return static_cast<std::uint32_t>(value * 255.999); };
    return byte(red) << 16 | byte(green) << 8 | byte(blue);
  }
};

inline Colour mix(const Colour& a, const Colour& b, double share) {
  return {a.red + share * (b.red - a.red), a.green + share * (b.green - a.green),
          a.blue + share * (b.blue - a.blue)};
}

inline constexpr Colour paper = Colour::hex(0xffffff);
inline constexpr Colour ink = Colour::hex(0x1a1a1a);
inline constexpr double tick_font = 14, label_font = 16, title_font = 20;

/// Near the start of every picture file, so that it can be told from a user's own.
inline constexpr const char* signature = "drawn by overwave";

/// In pixels from the top left of a canvas.
struct Point {
  double x, y;
};
using Polyline = std::vector<Point>;

struct Rectangle {
  double left, top, width, height;

  double right() const { return left + width; }
  double bottom() const { return top + height; }
  Point centre() const { return {left + width / 2, top + height / 2}; }
  bool contains(const Point& p) const {
    return p.x >= left && p.x <= right() && p.y >= top && p.y <= bottom();
  }
};

enum class Align { start, centre, end };

/// A white image to draw on.
class Canvas {
 public:
  Canvas(int width, int height);

  int width() const { return width_; }
  int height() const { return height_; }
  /// Packed colours, from the top row down.
  const std::uint32_t* row(int number) const;

  /// Confines what is drawn until the next call of `clip` or `unclip`.
  void clip(const Rectangle& area);
  void unclip();

  void stroke(const std::vector<Polyline>& lines, const Colour& colour, double width,
              bool dashed = false);
  /// A sharp line one pixel wide, just outside the area.
  void outline(const Rectangle& area);
  void dots(const std::vector<Point>& centres, const Colour& colour, double radius);
  /// Fills an area of whole pixels with packed colours, the lowest row first.
  void paint(const Rectangle& area, const std::vector<std::uint32_t>& colours);

  /// The text is centred on `at` across its direction.
  void text(const std::string& words, const Point& at, Align align, double size,
            bool upwards = false);
  double text_width(const std::string& words, double size);
  /// Centred at the top, and made smaller or cut short if it is too wide.
  void title(const std::string& words);

  /// Throws RunError.
  void save(const std::string& path);

 private:
  void set_colour(const Colour& colour);

  int width_, height_;
  std::unique_ptr<cairo_surface_t, void (*)(cairo_surface_t*)> surface_;
  std::unique_ptr<cairo_t, void (*)(cairo_t*)> context_;
};

}  // namespace overwave::pictures
