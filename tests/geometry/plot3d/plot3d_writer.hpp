// Writes Plot3D files in every form.
#pragma once

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <string>
#include <vector>

#include "geometry/plot3d/read_plot3d.hpp"

namespace overwave::plot3d_writer {

enum class Framing { text, raw, records, wide_records };

struct Form {
  Framing framing = Framing::text;
  bool big_endian = false, single = false, counted = true, iblank = false;
};

template <class Number>
std::string encode(Number number, const Form& form) {
  if (form.framing == Framing::text) return fmt::format(" {}", number);
  std::string bytes(sizeof number, '\0');
  std::memcpy(bytes.data(), &number, sizeof number);
  if (form.big_endian != (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__)) {
    std::reverse(bytes.begin(), bytes.end());
  }
  return bytes;
}

inline std::string record(const std::string& data, const Form& form) {
  if (form.framing == Framing::text) return data + "\n";
  if (form.framing == Framing::raw) return data;
  const std::string marker = form.framing == Framing::records
                                 ? encode(static_cast<std::int32_t>(data.size()), form)
                                 : encode(static_cast<std::int64_t>(data.size()), form);
  return marker + data + marker;
}

inline std::string block_data(const Plot3dBlock& block, const Form& form) {
  std::string data;
  for (int c = 0; c < block.table.dimension; ++c) {
    for (const Vec3& x : block.table.points) {
      data += form.single ? encode(static_cast<float>(x[c]), form) : encode(x[c], form);
    }
  }
  if (!form.iblank) return data;
  for_each_node(block.table.nodes, [&](const Index3& node) {
    data += encode(std::count(block.blanked.begin(), block.blanked.end(), node) > 0 ? 0 : 1, form);
  });
  return data;
}

inline std::string file_bytes(const std::vector<Plot3dBlock>& blocks, const Form& form = {}) {
  std::string sizes;
  std::string data;
  for (const Plot3dBlock& block : blocks) {
    for (int axis = 0; axis < block.table.dimension; ++axis) {
      sizes += encode(block.table.nodes.hi[axis], form);
    }
    data += record(block_data(block, form), form);
  }
  return (form.counted ? record(encode(static_cast<int>(blocks.size()), form), form) : "") +
         record(sizes, form) + data;
}

/// A file that lasts as long as this object.
class TemporaryFile {
 public:
  explicit TemporaryFile(const std::vector<Plot3dBlock>& blocks, const Form& form = {}) {
    static int serial = 0;
    path_ = std::filesystem::temp_directory_path() /
            fmt::format("overwave-{}-{}.xyz", getpid(), ++serial);
    std::ofstream(path_, std::ios::binary) << file_bytes(blocks, form);
  }
  TemporaryFile(const TemporaryFile&) = delete;
  TemporaryFile& operator=(const TemporaryFile&) = delete;
  ~TemporaryFile() {
    std::error_code ignored;
    std::filesystem::remove(path_, ignored);
  }

  std::string path() const { return path_.string(); }

 private:
  std::filesystem::path path_;
};

}  // namespace overwave::plot3d_writer
