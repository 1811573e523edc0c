#pragma once

#include <string>
#include <vector>

#include "geometry/node_table.hpp"

namespace overwave {

struct Plot3dBlock {
  NodeTable table;
  std::vector<Index3> blanked;  ///< where iblank is 0
};

struct Plot3dFile {
  std::string form;  ///< such as "Fortran records, big endian, single precision, 3D"
  std::vector<Plot3dBlock> blocks;
};

/// Reads a Plot3D grid of any form, as it stands; `path` is for messages. Memory is bounded by a
/// multiple of the size of `bytes`. Throws InputError.
Plot3dFile parse_plot3d(std::string bytes, const std::string& path);

/// `where` is the place that named the file.
Plot3dFile read_plot3d(const std::string& path, const std::string& where);

}  // namespace overwave
