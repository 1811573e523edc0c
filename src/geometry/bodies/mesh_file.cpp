#include "geometry/bodies/mesh_file.hpp"

#include <assimp/postprocess.h>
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

void add_triangles(const aiMesh& mesh, int part, Surface& surface) {
  const auto first = static_cast<int>(surface.vertices.size());
  for (unsigned n = 0; n < mesh.mNumVertices; ++n)
    surface.vertices.emplace_back(mesh.mVertices[n].x, mesh.mVertices[n].y, mesh.mVertices[n].z);
  for (unsigned n = 0; n < mesh.mNumFaces; ++n) {
    const aiFace& face = mesh.mFaces[n];
    if (face.mNumIndices != 3) continue;
    SurfaceFacet& facet = surface.facets.emplace_back(SurfaceFacet{{}, part});
    for (int k = 0; k < 3; ++k) facet.corners[k] = first + static_cast<int>(face.mIndices[k]);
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
  const aiScene* scene = importer.ReadFileFromMemory(
      prepared.bytes.data(), prepared.bytes.size(), aiProcess_Triangulate, prepared.format.c_str());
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
