#pragma once

#include <functional>
#include <map>
#include <utility>
#include <vector>

#include "discrete/discretisation.hpp"
#include "discrete/walls/ghost_rows.hpp"

namespace overwave {

/// Writes any node of the implicit grids as a sum of their unknowns, by the rules of the
/// constraints.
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
  Eliminator(const Discretisation& discrete, bool rough, Column column)
      : discrete_(discrete), rough_(rough), column_(std::move(column)) {}

  void add(Sum& sum, int number, const Index3& unwrapped, double weight);

 private:
  const Discretisation& discrete_;
  bool rough_;
  Column column_;
  std::map<int, GhostRows> walls_;
};

}  // namespace overwave
