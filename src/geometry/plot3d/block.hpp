// A Plot3D block on its way to being a grid. Its axes change, but messages keep the file's indices.
#pragma once

#include <string>
#include <vector>

#include "geometry/grid_spec.hpp"
#include "geometry/node_table.hpp"
#include "overwave/error.hpp"

namespace overwave {

struct Block {
  const GridSpec& spec;
  std::string title;  ///< "block 2 of wing.xyz"
  NodeTable table;
  std::vector<Index3> blanked;
  std::string letters;    ///< the file's name for each axis: "ijk", or "jk" once i is dropped
  Index3 parts{1, 1, 1};  ///< into how many each of the file's cells has been split

  std::string side_name(int axis, int end) const;
  /// Such as "(j, k) = (25, 1)", counted from 1.
  std::string index_name(const Vec3& index) const;
  std::string index_name(const Index3& node) const { return index_name(to_vec3(node)); }
  InputError error(const std::string& cause, const std::string& remedy) const;
};

}  // namespace overwave
