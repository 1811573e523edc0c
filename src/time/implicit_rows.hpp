#pragma once

#include <functional>
#include <map>
#include <utility>
#include <vector>

#include "discrete/subdomain.hpp"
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

/// Rows on slots, so the constraints must fill those that are not unknowns. Each is multiplied by
/// its point's volume, which makes them as near symmetric as they can be.
struct KrylovRows : TargetedRows {
  std::vector<double> volumes, inverse_diagonal;
};

/// This rank's rows of the left side of an implicit step, the paper's A_2 (50) or A_4 (57). With
/// monolithic upwinding, as in (23), they include the dissipation.
struct ImplicitRows {
  std::vector<SystemFamily> factored;  ///< with ghosts and interpolation points eliminated
  std::vector<int> factored_slots;     ///< of their unknowns
  KrylovRows krylov;
  TargetedRows edge;  ///< the weights on slots with known values, for the rows that have any
};

ImplicitRows assemble_implicit_rows(const Subdomain& local);

}  // namespace overwave
