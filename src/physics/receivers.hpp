#pragma once

#include <string>
#include <vector>

#include "core/vec3.hpp"

namespace overwave {

struct Receiver {
  std::string name;
  std::string origin;  ///< "wing.toml:24"
  Vec3 position;
  int coordinates = 0;  ///< how many the case gave
};

/// In the order of the case, with lines and arcs expanded.
struct Receivers {
  std::vector<Receiver> points;
};

}  // namespace overwave
