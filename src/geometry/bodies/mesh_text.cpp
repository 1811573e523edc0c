#include "geometry/bodies/mesh_text.hpp"

#include <filesystem>
#include <optional>
#include <utility>

#include "core/files/text_file.hpp"
#include "geometry/bodies/mesh_lines.hpp"

namespace overwave {
namespace {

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
