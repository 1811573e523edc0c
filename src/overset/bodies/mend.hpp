#pragma once

#include <string>

#include "geometry/bodies/surface.hpp"

namespace overwave {

/// Makes a solid of a mesh as it was read: welds its vertices, finds its shells, and turns each
/// facet to face out of the solid. A shell inside another is a cavity. Throws InputError, naming
/// `path` and the place, if the mesh has a hole or crosses itself.
Surface mend(Surface mesh, const std::string& path);

}  // namespace overwave
