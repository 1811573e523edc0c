#include "io/plot/animation.hpp"

#include <gif_lib.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cmath>

#include "io/pictures/figure.hpp"

namespace overwave {
namespace {

constexpr int palette_size = 256;

int channel(std::uint32_t colour, int number) {
  return static_cast<int>(colour >> (8 * number) & 255);
}

/// The scale of the field, and greys for the lines and the text.
std::vector<std::uint32_t> field_palette() {
  using namespace pictures;
  constexpr int shades = 223;
  std::vector<std::uint32_t> palette{not_finite.packed()};
  for (int n = 0; n < shades; ++n) palette.push_back(diverging(n / (shades - 1.0)).packed());
  constexpr int greys = palette_size - shades - 1;
  for (int n = 0; n < greys; ++n) palette.push_back(mix(paper, ink, n / (greys - 1.0)).packed());
  return palette;
}

}  // namespace

Animation::Animation(const std::string& path, double seconds_a_frame)
    : path_(path),
      partial_(path),
      delay_(static_cast<int>(std::lround(100 * seconds_a_frame))),
      palette_(field_palette()),
      nearest_(1 << 18, -1),
      file_(nullptr, [](GifFileType* file) { EGifCloseFile(file, nullptr); }) {
  // Most pixels are one of these, and must not take the shade of a neighbour that came first.
  nearest_entry(pictures::paper.packed());
  nearest_entry(pictures::diverging(0.5).packed());
}

void Animation::check(int status) const {
  if (status != GIF_OK) throw write_error(path_, errno);
}

void Animation::begin(const pictures::Canvas& frame) {
  // giflib would make a file that only its owner can read.
  const DiskFile created(partial_.path(), DiskFile::Mode::create);
  file_.reset(EGifOpenFileName(partial_.path().c_str(), false, nullptr));
  check(file_ ? GIF_OK : GIF_ERROR);
  std::array<GifColorType, palette_size> colours{};
  std::transform(palette_.begin(), palette_.end(), colours.begin(), [](std::uint32_t colour) {
    const auto byte = [&](int number) { return static_cast<GifByteType>(channel(colour, number)); };
    return GifColorType{byte(2), byte(1), byte(0)};
  });
  const ColorMapObject map{palette_size, 8, false, colours.data()};
  EGifSetGifVersion(file_.get(), true);
  check(EGifPutScreenDesc(file_.get(), frame.width(), frame.height(), 8, 0, &map));
  check(EGifPutComment(file_.get(), pictures::signature));
  const std::array<GifByteType, 3> for_ever{1, 0, 0};
  check(EGifPutExtensionLeader(file_.get(), APPLICATION_EXT_FUNC_CODE));
  check(EGifPutExtensionBlock(file_.get(), 11, "NETSCAPE2.0"));
  check(EGifPutExtensionBlock(file_.get(), for_ever.size(), for_ever.data()));
  check(EGifPutExtensionTrailer(file_.get()));
}

std::uint8_t Animation::nearest_entry(std::uint32_t colour) {
  std::int16_t& entry = nearest_[channel(colour, 0) / 4 +
                                 64 * (channel(colour, 1) / 4 + 64 * (channel(colour, 2) / 4))];
  const auto distance = [&](std::uint32_t other) {
    int sum = 0;
    for (int n = 0; n < 3; ++n) sum += std::abs(channel(colour, n) - channel(other, n));
    return sum;
  };
  if (entry < 0) {
    const auto nearer = [&](std::uint32_t a, std::uint32_t b) { return distance(a) < distance(b); };
    entry = static_cast<std::int16_t>(std::min_element(palette_.begin(), palette_.end(), nearer) -
                                      palette_.begin());
  }
  return static_cast<std::uint8_t>(entry);
}

void Animation::add(const pictures::Canvas& frame) {
  if (!file_) begin(frame);
  const GraphicsControlBlock control{DISPOSE_DO_NOT, false, delay_, NO_TRANSPARENT_COLOR};
  std::array<GifByteType, 4> block{};
  EGifGCBToExtension(&control, block.data());
  check(EGifPutExtension(file_.get(), GRAPHICS_EXT_FUNC_CODE, block.size(), block.data()));
  check(EGifPutImageDesc(file_.get(), 0, 0, frame.width(), frame.height(), false, nullptr));
  std::vector<GifPixelType> line(frame.width());
  for (int row = 0; row < frame.height(); ++row) {
    const std::uint32_t* colours = frame.row(row);
    for (int n = 0; n < frame.width(); ++n) line[n] = nearest_entry(colours[n]);
    check(EGifPutLine(file_.get(), line.data(), frame.width()));
  }
}

void Animation::finish() {
  check(EGifCloseFile(file_.release(), nullptr));
  partial_.commit();
}

}  // namespace overwave
