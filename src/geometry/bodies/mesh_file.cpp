#include "geometry/bodies/mesh_file.hpp"

#include <assimp/scene.h>
#include <fmt/format.h>

#include <algorithm>
#include <assimp/Importer.hpp>
#include <cmath>
#include <map>
#include <utility>

#include "core/files/text_file.hpp"
#include "core/limits.hpp"
#include "geometry/bodies/mesh_text.hpp"
#include "overwave/error.hpp"

namespace overwave {
namespace {

/// Whether a face's corner is convex, and no other corner lies in or on the triangle that it cuts
/// off.
bool is_ear(const std::vector<int>& face, std::size_t corner, const Vec3& normal,
            const Surface& surface) {
  const std::size_t count = face.size();
  const Triangle t =
      surface.triangle({{face[corner - 1], face[corner % count], face[(corner + 1) % count]}});
  const double area = dot(doubled_area(t), normal);
  const auto is_covered = [&](int vertex) {
    const Vec3& x = surface.vertices[vertex];
    for (int n = 0; n < 3; ++n) {
      if (x == t[n] || dot(doubled_area({t[n], t[(n + 1) % 3], x}), normal) < -1e-6 * area)
        return false;
    }
    return true;
  };
  return area > 1e-9 * dot(normal, normal) && std::none_of(face.begin(), face.end(), is_covered);
}

/// By cutting off ears. assimp's own triangles fold over where three corners lie on a line, as
/// those of an L do.
void add_face(std::vector<int> face, int part, Surface& surface) {
  Vec3 normal;
  for (std::size_t n = 2; n < face.size(); ++n)
    normal = normal + doubled_area(surface.triangle({{face[0], face[n - 1], face[n]}}));
  while (face.size() > 2) {
    const std::size_t count = face.size();
    std::size_t corner = 1;
    while (count > 3 && corner < count && !is_ear(face, corner, normal, surface)) ++corner;
    surface.facets.push_back(
        {{face[corner - 1], face[corner % count], face[(corner + 1) % count]}, part});
    face.erase(face.begin() + static_cast<std::ptrdiff_t>(corner % count));
  }
}

void add_triangles(const aiMesh& mesh, int part, Surface& surface) {
  const auto first = static_cast<int>(surface.vertices.size());
  for (unsigned n = 0; n < mesh.mNumVertices; ++n)
    surface.vertices.emplace_back(mesh.mVertices[n].x, mesh.mVertices[n].y, mesh.mVertices[n].z);
  for (unsigned n = 0; n < mesh.mNumFaces; ++n) {
    const aiFace& face = mesh.mFaces[n];
    std::vector<int> corners(face.mIndices, face.mIndices + face.mNumIndices);
    for (int& corner : corners) corner += first;
    add_face(std::move(corners), part, surface);
  }
}

}  // namespace

Surface read_mesh(const std::string& path, const std::string& where) {
  return parse_mesh(read_file_bytes(path, where, limits::mesh_bytes), path);
}

Surface parse_mesh(std::string bytes, const std::string& path) {
  const PreparedMesh prepared = prepare_mesh(std::move(bytes), path);
  const char* const remedy = "Export the body again as a closed surface, in STL, OBJ or PLY.";
  if (prepared.bytes.size() < 32) throw InputError(path, "the file holds no surface", remedy);
  Assimp::Importer importer;
  const aiScene* scene = importer.ReadFileFromMemory(prepared.bytes.data(), prepared.bytes.size(),
                                                     0, prepared.format.c_str());
  if (scene == nullptr) {
    throw InputError(path, std::string("the mesh cannot be read: ") + importer.GetErrorString(),
                     remedy);
  }
  Surface surface{3, {}, {}, {}};
  std::map<std::string, int> parts;
  for (unsigned n = 0; n < scene->mNumMeshes; ++n) {
    const aiMesh& mesh = *scene->mMeshes[n];
    const auto [part, fresh] = parts.try_emplace(mesh.mName.C_Str(), parts.size());
    if (fresh) surface.parts.push_back(part->first);
    add_triangles(mesh, part->second, surface);
  }
  if (surface.facets.empty()) throw InputError(path, "the file holds no faces", remedy);
  if (surface.facets.size() > limits::facets) {
    throw InputError(path,
                     fmt::format("the mesh has {} triangles, and the limit is {}",
                                 surface.facets.size(), limits::facets),
                     "Decimate it. Facets much smaller than a cell add nothing.");
  }
  surface.rounding = prepared.rounding;
  for (Vec3& x : surface.vertices) {
    if (!(norm(x) < 1e30)) throw InputError(path, "a vertex is not finite", remedy);
    surface.rounding = std::max(surface.rounding, 6e-8 * norm(x));
    x = x + prepared.origin;
  }
  return surface;
}

}  // namespace overwave
