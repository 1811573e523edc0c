#pragma once

#include <functional>
#include <string>
#include <vector>

#include "core/index_box.hpp"

namespace overwave {

/// One of the named fields that make up the state of a run. Checkpoints and analyses walk the list
/// of them, and need know no more of any.
struct StateField {
  std::string name;
  std::vector<int> grids;  ///< those that it lies on, rising
  bool is_guess = false;   ///< it only starts an iterative solve, and is no part of the solution

  /// These copy `box`, a part of a patch of this rank, to and from the host, axis 0 fastest. Unused
  /// nodes read zero. They are not collective.
  std::function<void(int patch, const IndexBox& box, double* values)> read;
  std::function<void(int patch, const IndexBox& box, const double* values)> write;
};

}  // namespace overwave
