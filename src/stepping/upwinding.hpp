#pragma once

#include <optional>

#include "kernels/harmonic.hpp"
#include "stepping/closure.hpp"
#include "stepping/upwind_operator.hpp"

namespace overwave {

/// Upwinding of a set of points, with the closure that it needs.
class Upwinding {
 public:
  /// At the points of `solved`, `correct` finds U(n-1) in `kept`, and elsewhere W.
  Upwinding(ClosureWorkshop& workshop, const Region& points, const Region& solved);

  /// The advanced points that it reads.
  const Region& sources() const { return closure_.sources(); }

  /// Corrects `previous`, which holds the predicted U(n+1), `count` times. `data` is that of
  /// W = U(n+1) - U(n-1).
  void correct(Fields& fields, const DataLevels& data, int count);

  /// From now on `correct` damps only W less this change. That meets the wall data itself, so
  /// `data` must then be zero. Fields must be in double precision.
  void spare(const WeightedPair& change) { spared_ = change; }
  bool spares() const { return spared_.has_value(); }

  /// For monolithic upwinding, where W is 2 (U(n) - U(n-1)) plus the unknown: puts the known part
  /// of D W into `previous`, ahead of the explicit update. `data` is that of 2 (U(n-1) - U(n)).
  void add_to_right_side(Fields& fields, const DataLevels& data);

 private:
  UpwindOperator upwind_;
  Closure closure_;
  Runs sources_, solved_sources_, undamped_sources_;
  std::optional<WeightedPair> spared_;
};

}  // namespace overwave
