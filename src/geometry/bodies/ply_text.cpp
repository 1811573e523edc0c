#include <cstring>
#include <map>
#include <optional>
#include <utility>

#include "geometry/bodies/mesh_lines.hpp"

namespace overwave {
namespace {

/// A number in a PLY file: i, u or f for its kind, and its size in bytes.
using PlyType = std::pair<char, std::size_t>;

struct PlyProperty {
  std::string name;
  PlyType type;
  std::optional<PlyType> length;  ///< of a list
};

struct PlyElement {
  std::string name;
  double count;
  std::vector<PlyProperty> properties;
};

PlyType ply_type(const MeshLines& lines, std::size_t word) {
  static const std::map<std::string_view, PlyType> types{
      {"char", {'i', 1}},  {"int8", {'i', 1}},    {"uchar", {'u', 1}},  {"uint8", {'u', 1}},
      {"short", {'i', 2}}, {"int16", {'i', 2}},   {"ushort", {'u', 2}}, {"uint16", {'u', 2}},
      {"int", {'i', 4}},   {"int32", {'i', 4}},   {"uint", {'u', 4}},   {"uint32", {'u', 4}},
      {"float", {'f', 4}}, {"float32", {'f', 4}}, {"double", {'f', 8}}, {"float64", {'f', 8}}};
  const auto found = word + 1 < lines.words.size() ? types.find(lines.words[word]) : types.end();
  if (found == types.end()) lines.fail("a property has no known type, or no name");
  return found->second;
}

/// The numbers after a PLY header, whether they are text or binary.
class PlyNumbers {
 public:
  PlyNumbers(MeshLines& lines, const std::string& format)
      : lines_(lines), text_(format == "ascii"), big_(format == "binary_big_endian") {
    if (!text_ && !big_ && format != "binary_little_endian")
      lines.fail("the header names no known format");
    word_ = lines.words.size();
  }

  bool is_text() const { return text_; }

  double next(const PlyType& type) {
    if (text_ && word_ == lines_.words.size() && lines_.next()) word_ = 0;
    if (text_ ? lines_.words.empty() : place_ + type.second > lines_.rest().size())
      lines_.fail("the file ends before all that its header counts");
    if (text_) return lines_.number(word_++);
    std::uint64_t bits = 0;
    for (std::size_t n = 0; n < type.second; ++n) {
      const char byte = lines_.rest()[place_ + (big_ ? n : type.second - 1 - n)];
      bits = bits << 8 | static_cast<unsigned char>(byte);
    }
    place_ += type.second;
    if (type.first != 'f') {
      const double range = std::ldexp(1.0, 8 * static_cast<int>(type.second));
      const auto value = static_cast<double>(bits);
      return type.first == 'i' && value >= range / 2 ? value - range : value;
    }
    const auto narrow = static_cast<std::uint32_t>(bits);
    float single = 0;
    double wide = 0;
    std::memcpy(&single, &narrow, sizeof single);
    std::memcpy(&wide, &bits, sizeof wide);
    return type.second == 4 ? single : wide;
  }

 private:
  MeshLines& lines_;
  bool text_, big_;
  std::size_t word_ = 0, place_ = 0;
};

std::vector<PlyElement> read_ply_header(MeshLines& lines, std::string& format) {
  std::vector<PlyElement> elements;
  while (lines.next() && lines.keyword() != "end_header") {
    const std::vector<std::string_view>& words = lines.words;
    if (lines.keyword() == "format" && words.size() > 1) format = words[1];
    if (lines.keyword() == "element") {
      const double count = lines.number(2);
      elements.push_back({std::string(words[1]), count, {}});
    }
    if (lines.keyword() != "property" || elements.empty()) continue;
    const bool list = words.size() > 1 && words[1] == "list";
    elements.back().properties.push_back({std::string(words.back()), ply_type(lines, list ? 3 : 1),
                                          list ? std::optional(ply_type(lines, 2)) : std::nullopt});
  }
  if (lines.words.empty()) lines.fail("the header has no end");
  return elements;
}

}  // namespace

void prepare_ply(MeshLines lines, PreparedMesh& mesh) {
  std::string format;
  const std::vector<PlyElement> elements = read_ply_header(lines, format);
  PlyNumbers numbers(lines, format);
  VertexWriter vertices{mesh};
  for (const PlyElement& element : elements) {
    for (double n = 0; n < element.count && !element.properties.empty(); ++n) {
      Vec3 x;
      for (const auto& [name, type, length] : element.properties) {
        const bool face = element.name == "face" && name.rfind("vertex_ind", 0) == 0;
        const int axis = name.size() == 1 ? name[0] - 'x' : -1;
        mesh.bytes += face ? "f" : "";
        for (double left = length ? numbers.next(*length) : 1; left > 0; --left) {
          const double value = numbers.next(type);
          if (face && !(value >= 0 && value < 2e9)) lines.fail("a face has no such vertex");
          if (face) mesh.bytes += fmt::format(" {:.0f}", value + 1);
          if (element.name != "vertex" || axis < 0 || axis > 2) continue;
          x[axis] = value;
          if (type.second == 4 && !numbers.is_text())
            mesh.rounding = std::max(mesh.rounding, 6e-8 * std::abs(value));
        }
        mesh.bytes += face ? "\n" : "";
      }
      if (!(norm(x) < 1e30)) lines.fail("a vertex is not finite");
      if (element.name == "vertex") vertices.write("v ", x);
    }
  }
}

}  // namespace overwave
