#include <fmt/format.h>

#include <algorithm>
#include <cstring>

#include "geometry/plot3d/read_plot3d.hpp"

namespace overwave {
namespace {

std::uint64_t word_at(std::string_view bytes, std::size_t at, int width, bool big_endian) {
  std::uint64_t word = 0;
  for (int b = 0; b < width; ++b) {
    word = (word << 8U) | static_cast<unsigned char>(bytes[at + (big_endian ? b : width - 1 - b)]);
  }
  return word;
}

class RawNumbers : public NumberSource {
 public:
  RawNumbers(std::string_view bytes, bool big_endian) : bytes_(bytes), big_endian_(big_endian) {}

  std::int64_t size() const override { return static_cast<std::int64_t>(data().size()); }
  int integer_width() const override { return 4; }
  std::vector<int> real_widths() const override { return {4, 8}; }
  std::optional<int> integer(std::int64_t at) const override {
    return static_cast<std::int32_t>(word_at(data(), at, 4, big_endian_));
  }
  double real(std::int64_t at, int width) const override {
    const std::uint64_t word = word_at(data(), at, width, big_endian_);
    return width == 4 ? from_bits<float>(static_cast<std::uint32_t>(word))
                      : from_bits<double>(word);
  }
  bool breaks_at(std::int64_t /*at*/) const override { return false; }
  std::string form(int real_width) const override {
    return fmt::format("{}, {} endian, {} precision", framing(), big_endian_ ? "big" : "little",
                       real_width == 4 ? "single" : "double");
  }

 private:
  template <class Real, class Word>
  static Real from_bits(Word word) {
    Real value = 0;
    std::memcpy(&value, &word, sizeof value);
    return value;
  }

  virtual std::string_view data() const { return bytes_; }
  virtual const char* framing() const { return "raw binary"; }

  std::string_view bytes_;
  bool big_endian_;
};

/// Each record has its length before and after it. Records are joined here, since writers differ
/// on whether a block is one record or one for each coordinate.
class RecordNumbers final : public RawNumbers {
 public:
  RecordNumbers(std::string_view bytes, bool big_endian, int marker) : RawNumbers({}, big_endian) {
    const std::size_t width = marker;
    const auto length_at = [&](std::size_t at) {
      const std::uint64_t word = word_at(bytes, at, marker, big_endian);
      return static_cast<std::size_t>(std::min<std::uint64_t>(word, std::uint64_t{1} << 40U));
    };
    while (bytes.size() >= width && length_at(0) > 0) {
      const std::size_t length = length_at(0);
      const bool whole = length + 2 * width <= bytes.size();
      if (whole ? length_at(width + length) != length : ends_.empty()) break;
      ends_.push_back(static_cast<std::int64_t>(joined_.size() + length));
      joined_.append(bytes.substr(width, length));
      if (!whole) break;
      bytes.remove_prefix(length + 2 * width);
    }
    cut_short_ = !bytes.empty();
  }

  bool breaks_at(std::int64_t at) const override {
    return std::binary_search(ends_.begin(), ends_.end(), at);
  }
  bool cut_short() const override { return cut_short_; }

 private:
  std::string_view data() const override { return joined_; }
  const char* framing() const override { return "Fortran records"; }

  std::string joined_;
  std::vector<std::int64_t> ends_;
  bool cut_short_ = false;
};

}  // namespace

std::vector<std::unique_ptr<NumberSource>> binary_numbers(std::string_view bytes) {
  std::vector<std::unique_ptr<NumberSource>> sources;
  for (const bool big_endian : {false, true}) {
    for (const int marker : {4, 8}) {
      sources.push_back(std::make_unique<RecordNumbers>(bytes, big_endian, marker));
    }
  }
  for (const bool big_endian : {false, true}) {
    sources.push_back(std::make_unique<RawNumbers>(bytes, big_endian));
  }
  return sources;
}

}  // namespace overwave
