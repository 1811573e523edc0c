// What a mesh file needs before assimp reads it. That library holds single precision, stops at
// some quirks of text, and trusts the counts in a header.
#pragma once

#include <string>

#include "core/vec3.hpp"

namespace overwave {

struct PreparedMesh {
  std::string bytes;
  std::string format;   ///< "stl", "obj" or "ply"
  Vec3 origin;          ///< to be added to its vertices
  double rounding = 0;  ///< of the coordinates in the file itself
};

/// Checks the sizes of a file, and moves its vertices so that the first is at the origin. Text
/// keeps only the lines that a surface needs. Throws InputError, naming `path` and the line.
PreparedMesh prepare_mesh(std::string bytes, const std::string& path);

}  // namespace overwave
