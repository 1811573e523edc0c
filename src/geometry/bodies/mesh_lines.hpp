// Reading and writing the text of mesh files.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <string_view>
#include <vector>

#include "core/names.hpp"
#include "geometry/bodies/mesh_text.hpp"
#include "overwave/error.hpp"

namespace overwave {

inline constexpr const char* save_again = "Export the mesh again, as STL, OBJ or PLY.";

/// The words of a text, a line at a time. Blank lines are passed over.
class MeshLines {
 public:
  MeshLines(std::string_view text, const std::string& path) : rest_(text), path_(path) {}

  bool next() {
    for (words.clear(); words.empty() && !rest_.empty(); ++number_) {
      const std::size_t end = std::min(rest_.find('\n'), rest_.size());
      for (std::size_t first = 0, last = 0; first < end; first = last + 1) {
        for (last = first; last<end&& static_cast<unsigned char>(rest_[last])> ' ';) ++last;
        if (last > first) words.push_back(rest_.substr(first, last - first));
      }
      rest_.remove_prefix(std::min(end + 1, rest_.size()));
    }
    return !words.empty();
  }

  std::string_view rest() const { return rest_; }
  std::string keyword() const { return lower_case(std::string(words.front())); }
  std::string name() const {
    return fmt::format("{}", fmt::join(words.begin() + 1, words.end(), "_"));
  }

  double number(std::size_t word) const {
    if (word >= words.size()) fail("the line has too few numbers");
    std::string text(words[word].substr(words[word].front() == '+' ? 1 : 0));
    std::replace(text.begin(), text.end(), ',', '.');
    double value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc() || end != text.data() + text.size() || !(std::abs(value) < 1e30))
      fail(in_quotes(std::string(words[word])) + " is not a finite number");
    return value;
  }

  [[noreturn]] void fail(const std::string& cause) const {
    throw InputError(fmt::format("{}:{}", path_, number_), cause, save_again);
  }

  std::vector<std::string_view> words;

 private:
  std::string_view rest_;
  const std::string& path_;
  int number_ = 0;
};

/// Writes vertices as text, relative to the first.
struct VertexWriter {
  void write(const char* lead, const Vec3& x) {
    if (count++ == 0) mesh.origin = x;
    const Vec3 near = x - mesh.origin;
    fmt::format_to(std::back_inserter(mesh.bytes), "{}{} {} {}\n", lead,
                   static_cast<float>(near[0]), static_cast<float>(near[1]),
                   static_cast<float>(near[2]));
  }

  PreparedMesh& mesh;
  std::int64_t count = 0;
};

/// The vertices and faces become OBJ, which is the only way to keep doubles far from the origin.
void prepare_ply(MeshLines lines, PreparedMesh& mesh);

}  // namespace overwave
