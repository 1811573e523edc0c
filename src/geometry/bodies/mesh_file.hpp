#pragma once

#include <string>

#include "geometry/bodies/surface.hpp"

namespace overwave {

/// The triangles of an STL, OBJ or PLY file as they stand: neither welded nor checked. Its solids
/// or groups become parts. `where` is the place that named the file. Throws InputError.
Surface read_mesh(const std::string& path, const std::string& where);

/// The same for the file's bytes. The path gives the format.
Surface parse_mesh(std::string bytes, const std::string& path);

}  // namespace overwave
