#pragma once

#include <vector>

#include "core/sparse_rows.hpp"

namespace overwave {

/// Consecutive unknowns that are eliminated together. They separate the fronts below from one
/// another, so fronts of one height are independent.
struct Front {
  int first, size;
  int height;  ///< zero if it has no children
  std::vector<int> children;
};

struct Dissection {
  /// A part of the graph is not divided once it is this small.
  static constexpr int leaf_size = 64;
  /// A front with a shorter cut than this makes a second round of cuts, and so has four children.
  /// That halves the height of the tree, for about a third more fill.
  static constexpr int short_cut = 1024;

  std::vector<int> order;     ///< the row of the matrix that each unknown is
  std::vector<Front> fronts;  ///< each after its children
};

/// Nested dissection of a square matrix, of which only the pattern counts.
Dissection dissect(const SparseRows& matrix);

}  // namespace overwave
