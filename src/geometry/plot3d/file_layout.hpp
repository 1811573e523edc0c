#pragma once

#include <memory>
#include <string>
#include <vector>

#include "core/index_box.hpp"
#include "geometry/plot3d/number_source.hpp"

namespace overwave {

/// What the numbers of a Plot3D file mean. The file itself does not say.
struct FileLayout {
  const NumberSource* source = nullptr;
  bool counted = false;  ///< the file starts with the number of blocks
  int dimension = 3;
  int real_width = 1;
  bool iblank = false;
  std::vector<Index3> sizes;
  std::int64_t header_end = 0;

  /// Such as "text, 3D, with iblank".
  std::string form() const;
};

/// The layout whose header accounts for exactly the data that follow it. Throws InputError; for a
/// truncated file it names the block and index at which the likeliest layout runs out.
FileLayout detect_layout(const std::vector<std::unique_ptr<NumberSource>>& sources,
                         const std::string& path);

}  // namespace overwave
