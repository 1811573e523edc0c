#pragma once

#include <functional>
#include <map>
#include <utility>
#include <vector>

#include "operators/wall_closure.hpp"
#include "stepping/problem.hpp"

namespace overwave {

/// Writes any node of the implicit grids as a sum of their unknowns, by the closure's own rules.
class Eliminator {
 public:
  struct Sum {
    std::vector<std::pair<int, double>> unknowns;
    bool has_known_part = false;  ///< wall data, or values of explicit grids
  };

  /// The column of an advanced node.
  using Column = std::function<int(int grid, const Index3& node)>;

  /// With `rough`, walls are closed at second order and interpolation is linear: short rows with
  /// positive weights, for a preconditioner.
  Eliminator(const Problem& problem, bool rough, Column column)
      : problem_(problem), rough_(rough), column_(std::move(column)) {}

  void add(Sum& sum, int number, const Index3& unwrapped, double weight);

 private:
  const Problem& problem_;
  bool rough_;
  Column column_;
  std::map<int, WallClosure> walls_;
};

}  // namespace overwave
