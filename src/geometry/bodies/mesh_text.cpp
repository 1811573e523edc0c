#include "geometry/bodies/mesh_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <filesystem>
#include <map>
#include <optional>
#include <string_view>
#include <vector>

#include "core/files/text_file.hpp"
#include "core/names.hpp"
#include "overwave/error.hpp"

namespace overwave {
namespace {

constexpr const char* save_again = "Export the mesh again, as STL, OBJ or PLY.";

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

void prepare_stl_text(MeshLines lines, PreparedMesh& mesh) {
  VertexWriter vertices{mesh};
  std::string solid;
  bool open = false;
  int corners = 0;
  while (lines.next()) {
    const std::string keyword = lines.keyword();
    if (keyword == "vertex") {
      if (!std::exchange(open, true)) mesh.bytes += "solid " + solid + "\n";
      if (corners == 0) mesh.bytes += "facet normal 0 0 0\nouter loop\n";
      if (++corners > 3) lines.fail("a facet has more than three vertices");
      vertices.write("vertex ", {lines.number(1), lines.number(2), lines.number(3)});
      continue;
    }
    if (corners > 0 && corners < 3) lines.fail("a facet has fewer than three vertices");
    if (std::exchange(corners, 0) > 0) mesh.bytes += "endloop\nendfacet\n";
    if (keyword != "solid") continue;
    if (std::exchange(open, false)) mesh.bytes += "endsolid\n";
    solid = lines.name().substr(0, 200);
  }
  if (corners > 0) lines.fail("the file ends in the middle of a facet");
  if (open) mesh.bytes += "endsolid\n";
}

void prepare_obj(MeshLines lines, PreparedMesh& mesh) {
  VertexWriter vertices{mesh};
  while (lines.next()) {
    const std::string keyword = lines.keyword();
    if (keyword == "v") vertices.write("v ", {lines.number(1), lines.number(2), lines.number(3)});
    if ((keyword == "g" || keyword == "o") && lines.words.size() > 1)
      mesh.bytes += "g " + lines.name().substr(0, 200) + "\n";
    if (keyword != "f") continue;
    mesh.bytes += "f";
    for (std::size_t word = 1; word < lines.words.size() && lines.words[word][0] != '#'; ++word) {
      if (lines.words[word] == "\\" && lines.next()) word = 0;
      lines.words[word] =
          lines.words[word].substr(0, std::max<std::size_t>(1, lines.words[word].find('/')));
      const double given = lines.number(word);
      const double vertex = given < 0 ? given + 1 + static_cast<double>(vertices.count) : given;
      if (vertex < 1 || vertex > 2e9 || vertex != std::floor(vertex))
        lines.fail(fmt::format("a face has the vertex {}, which does not exist", given));
      mesh.bytes += fmt::format(" {:.0f}", vertex);
    }
    mesh.bytes += "\n";
  }
}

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

/// The vertices and faces become OBJ, which is the only way to keep doubles far from the origin.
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

/// The facets that a binary STL file's header counts, if they fit in it.
std::optional<std::uint64_t> binary_stl_facets(const std::string& bytes) {
  if (bytes.size() < 84) return std::nullopt;
  std::uint64_t count = 0;
  for (int n = 83; n >= 80; --n) count = count << 8 | static_cast<unsigned char>(bytes[n]);
  const bool fits = count > 0 && 84 + 50 * count <= bytes.size();
  // The fourth byte of the count is text only in a file of gigabytes, but UTF-16 has zeros there.
  const bool wide_text = bytes.rfind("\xff\xfe", 0) == 0 || bytes.rfind("\xfe\xff", 0) == 0;
  return fits && !wide_text ? std::optional(count) : std::nullopt;
}

}  // namespace

PreparedMesh prepare_mesh(std::string bytes, const std::string& path) {
  const std::string ending = lower_case(std::filesystem::path(path).extension().string());
  if (!contains({".stl", ".obj", ".ply"}, ending)) {
    throw InputError(path, "a mesh must be an STL, OBJ or PLY file, with that ending", save_again);
  }
  PreparedMesh mesh{{}, ending == ".stl" ? "stl" : "obj", {}};
  if (const auto facets = ending == ".stl" ? binary_stl_facets(bytes) : std::nullopt) {
    mesh.bytes = std::move(bytes);
    mesh.bytes.resize(84 + 50 * *facets);
    std::fill_n(mesh.bytes.begin(), 80, ' ');
    return mesh;
  }
  const bool zeros = bytes.find('\0') != std::string::npos;
  if (ending == ".stl" && zeros && bytes.find(std::string("e\0x\0", 4)) == std::string::npos) {
    throw InputError(path, "this binary STL file ends before the facets that its header counts",
                     save_again);
  }
  if (ending != ".ply" || bytes.substr(0, 200).find("binary_") == std::string::npos)
    bytes = decode_text(std::move(bytes), path);
  const MeshLines lines(bytes, path);
  (ending == ".stl" ? prepare_stl_text : ending == ".obj" ? prepare_obj : prepare_ply)(lines, mesh);
  return mesh;
}

}  // namespace overwave
