#include "io/pictures/canvas.hpp"

#include <png.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cmath>
#include <cstdio>
#include <cstring>

#include "core/vec3.hpp"
#include "overwave/error.hpp"

namespace overwave::pictures {
namespace {

/// Cairo stops drawing for good after one string that is not UTF-8, so try it on a spare context.
std::string printable(std::string words, cairo_surface_t* surface) {
  std::replace_if(
      words.begin(), words.end(), [](unsigned char c) { return c < ' '; }, ' ');
  cairo_t* spare = cairo_create(surface);
  cairo_move_to(spare, 0, -100);
  cairo_show_text(spare, words.c_str());
  if (cairo_status(spare) != CAIRO_STATUS_SUCCESS) {
    std::replace_if(
        words.begin(), words.end(), [](unsigned char c) { return c > '~'; }, '?');
  }
  cairo_destroy(spare);
  return words;
}

bool continues_character(unsigned char byte) { return (byte & 0xc0) == 0x80; }

std::uint32_t* row_of(cairo_surface_t* surface, int row) {
  return reinterpret_cast<std::uint32_t*>(cairo_image_surface_get_data(surface) +
                                          row * cairo_image_surface_get_stride(surface));
}

/// libpng's simple writer takes no text, so the chunk is made here, and goes after the header.
void sign(std::vector<png_byte>& file) {
  constexpr std::size_t header_bytes = 33;
  const std::string text = std::string("tEXtComment") + '\0' + signature;
  std::vector<png_byte> chunk(text.size() + 8);
  std::copy(text.begin(), text.end(), chunk.begin() + 4);
  png_save_uint_32(chunk.data(), text.size() - 4);
  png_save_uint_32(&chunk[4 + text.size()], crc32_z(0, &chunk[4], text.size()));
  file.insert(file.begin() + header_bytes, chunk.begin(), chunk.end());
}

}  // namespace

Canvas::Canvas(int width, int height)
    : width_(width),
      height_(height),
      surface_(cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height),
               cairo_surface_destroy),
      context_(cairo_create(surface_.get()), cairo_destroy) {
  cairo_t* cr = context_.get();
  if (cairo_status(cr) != CAIRO_STATUS_SUCCESS) {
    throw RunError("", "cannot start a picture", cairo_status_to_string(cairo_status(cr)));
  }
  set_colour(paper);
  cairo_paint(cr);
  cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
  cairo_select_font_face(cr, "DejaVu Sans", CAIRO_FONT_SLANT_NORMAL, CAIRO_FONT_WEIGHT_NORMAL);
  cairo_font_options_t* options = cairo_font_options_create();
  cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
  cairo_set_font_options(cr, options);
  cairo_font_options_destroy(options);
}

const std::uint32_t* Canvas::row(int number) const {
  cairo_surface_flush(surface_.get());
  return row_of(surface_.get(), number);
}

void Canvas::set_colour(const Colour& colour) {
  cairo_set_source_rgb(context_.get(), colour.red, colour.green, colour.blue);
}

void Canvas::clip(const Rectangle& area) {
  unclip();
  cairo_rectangle(context_.get(), area.left, area.top, area.width, area.height);
  cairo_clip(context_.get());
}

void Canvas::unclip() { cairo_reset_clip(context_.get()); }

void Canvas::stroke(const std::vector<Polyline>& lines, const Colour& colour, double width,
                    bool dashed) {
  cairo_t* cr = context_.get();
  const std::array<double, 2> dashes{7, 6};
  set_colour(colour);
  cairo_set_line_width(cr, width);
  cairo_set_line_cap(cr, width > 1 ? CAIRO_LINE_CAP_ROUND : CAIRO_LINE_CAP_BUTT);
  cairo_set_dash(cr, dashes.data(), dashed ? 2 : 0, 0);
  for (const Polyline& line : lines) {
    for (const Point& point : line) cairo_line_to(cr, point.x, point.y);
    cairo_stroke(cr);
  }
}

void Canvas::outline(const Rectangle& area) {
  const double left = area.left - 0.5, right = area.right() + 0.5;
  const double top = area.top - 0.5, bottom = area.bottom() + 0.5;
  stroke({{{left - 0.5, top}, {right, top}, {right, bottom}, {left, bottom}, {left, top}}}, ink, 1);
}

void Canvas::dots(const std::vector<Point>& centres, const Colour& colour, double radius) {
  set_colour(colour);
  for (const Point& centre : centres) {
    cairo_arc(context_.get(), centre.x, centre.y, radius, 0, 2 * pi);
    cairo_fill(context_.get());
  }
}

void Canvas::paint(const Rectangle& area, const std::vector<std::uint32_t>& colours) {
  const int columns = static_cast<int>(area.width), bottom = static_cast<int>(area.bottom());
  cairo_surface_flush(surface_.get());
  for (int row = 0; row < area.height; ++row) {
    std::copy_n(&colours[row * columns], columns,
                row_of(surface_.get(), bottom - 1 - row) + static_cast<int>(area.left));
  }
  cairo_surface_mark_dirty(surface_.get());
}

double Canvas::text_width(const std::string& words, double size) {
  cairo_text_extents_t extents{};
  cairo_set_font_size(context_.get(), size);
  cairo_text_extents(context_.get(), printable(words, surface_.get()).c_str(), &extents);
  return extents.x_advance;
}

void Canvas::text(const std::string& words, const Point& at, Align align, double size,
                  bool upwards) {
  cairo_t* cr = context_.get();
  const double before = 0.5 * static_cast<int>(align) * text_width(words, size);
  const double half_capital = 0.36 * size;
  cairo_save(cr);
  set_colour(ink);
  cairo_translate(cr, std::round(at.x), std::round(at.y));
  if (upwards) cairo_rotate(cr, -pi / 2);
  cairo_move_to(cr, -std::round(before), std::round(half_capital));
  cairo_show_text(cr, printable(words, surface_.get()).c_str());
  cairo_new_path(cr);
  cairo_restore(cr);
}

void Canvas::title(const std::string& words) {
  const double room = width_ - 30;
  std::string shown = printable(words.substr(0, 1000), surface_.get());
  double size = title_font;
  while (size > tick_font && text_width(shown, size) > room) --size;
  for (std::size_t kept = shown.size(); kept > 0 && text_width(shown, size) > room;) {
    do --kept;
    while (kept > 0 && continues_character(shown[kept]));
    shown = shown.substr(0, kept) + "…";
  }
  text(shown, {width_ / 2.0, 28}, Align::centre, size);
}

// Cairo's own writer compresses hard, which would be most of the cost of a picture.
void Canvas::save(const std::string& path) {
  cairo_surface_flush(surface_.get());
  std::vector<png_byte> bytes(3 * static_cast<std::size_t>(width_) * height_);
  png_byte* next = bytes.data();
  for (int row = 0; row < height_; ++row) {
    const std::uint32_t* colours = row_of(surface_.get(), row);
    for (int column = 0; column < width_; ++column) {
      for (const int shift : {16, 8, 0}) *next++ = colours[column] >> shift & 255;
    }
  }
  png_image image{};
  image.version = PNG_IMAGE_VERSION;
  image.width = width_;
  image.height = height_;
  image.format = PNG_FORMAT_RGB;
  image.flags = PNG_IMAGE_FLAG_FAST;

  png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
  std::vector<png_byte> encoded(size);
  if (png_image_write_to_memory(&image, encoded.data(), &size, 0, bytes.data(), 0, nullptr) == 0) {
    throw RunError(path, std::string("cannot encode the picture: ") + image.message, "");
  }
  encoded.resize(size);
  sign(encoded);

  std::FILE* file = std::fopen(path.c_str(), "wb");
  const bool written = file && std::fwrite(encoded.data(), encoded.size(), 1, file) == 1;
  const bool closed = file && std::fclose(file) == 0;
  if (!written || !closed) {
    throw RunError(path, std::string("cannot write the picture: ") + std::strerror(errno),
                   "Check that the folder exists, is writable and has free space.");
  }
}

}  // namespace overwave::pictures
