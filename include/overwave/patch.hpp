// The part of a simulation's field that one rank holds.
#pragma once

#include <array>
#include <string>

namespace overwave {

/// A box of nodes of one grid. The patches of all ranks tile every grid once.
struct GridPatch {
  int number = 0;  ///< among the patches of all ranks
  std::string grid;
  /// Its first node. Index 0 is the grid's first line as the case states it: lines that were added
  /// before that one have negative indices.
  std::array<int, 3> first{};
  std::array<int, 3> extent{1, 1, 1};  ///< in nodes; 1 past the dimension
};

/// The scheme carries u at two times. Before the first step the previous level holds u - dt u_t.
enum class TimeLevel { current, previous };

/// Where one level of one patch lies, in the memory of Kokkos' default execution space.
struct FieldStorage {
  void* first = nullptr;
  bool single = false;           ///< floats rather than doubles
  std::array<int, 3> strides{};  ///< in values
};

}  // namespace overwave
