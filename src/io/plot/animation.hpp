#pragma once

#include <memory>
#include <string>
#include <vector>

#include "io/files/disk_file.hpp"
#include "io/pictures/canvas.hpp"

struct GifFileType;

namespace overwave {

/// A GIF that loops, in the colours of field pictures. It appears only once it is finished.
/// Methods throw RunError if it cannot be written.
class Animation {
 public:
  Animation(const std::string& path, double seconds_a_frame);

  /// All frames must have one size.
  void add(const pictures::Canvas& frame);
  void finish();

 private:
  void begin(const pictures::Canvas& frame);
  std::uint8_t nearest_entry(std::uint32_t colour);
  void check(int status) const;

  std::string path_;
  PartialFile partial_;
  int delay_;  ///< in hundredths of a second
  std::vector<std::uint32_t> palette_;
  std::vector<std::int16_t> nearest_;  ///< by six bits a channel; -1 until it is needed
  std::unique_ptr<GifFileType, void (*)(GifFileType*)> file_;
};

}  // namespace overwave
