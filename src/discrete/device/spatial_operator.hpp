#pragma once

#include <vector>

#include "discrete/device/media/edge_advance.hpp"
#include "discrete/device/step_term.hpp"
#include "discrete/device/whole_laplacian.hpp"
#include "kernels/cached_rows.hpp"

namespace overwave {

/// The points that the plain kernels cannot take: those of grids that have edges, those in
/// supergrid layers, and all of a box at order 8 or if the speed varies.
Region medium_points(const Subdomain& local, const Region& among, int order);

/// The part of a `SpatialOperator` that lies on such points, but for those with edges.
class MediumAdvance {
 public:
  MediumAdvance(const DeviceGrid& grid, const Region& points, const Band& storage, int order,
                bool single);

  void advance(const AnyField& current, const AnyField& previous, double own_share,
               const PeakArrays& peaks) const;

 private:
  /// Some of the points, and the nodes at which they read L_q u from `inner_`.
  struct Part {
    IterationSpace nodes, around;
  };

  template <int Dim, int Order, bool Varying, class Real>
  void advance_parts(const StepFields<Real>& u) const;

  const DeviceGrid& grid_;
  int order_;
  Part even_, stretched_;
  RowCacheShape cache_;
  AnyField inner_;  ///< a workspace: for the threads' rows, and then for L_q u on those nodes
};

/// K = L_p + square L_q L_q, the right side of the time scheme, on a set of advanced points. Each L
/// includes (c dt)^2, and `square` is that of the point's grid. `OperatorRows` has K as a matrix.
/// It takes a matched layer for more of the box; `MatchedLayers` adds the difference.
class SpatialOperator {
 public:
  /// The points at which an update also leaves W = U(n+1) - U(n-1), in a field of this band. None
  /// of them may be one of the `medium_points`, or lie on a self-adjoint grid.
  struct Keeping {
    Region points;
    const Band& band;
  };

  /// Its fields are stored in `storage`, and in the given precision. At order 2, K is L_2.
  SpatialOperator(const DeviceGrid& grid, const Region& points, const Band& storage, int order,
                  bool single)
      : SpatialOperator(grid, points, storage, order, single, {grid.nothing(), storage}) {}
  SpatialOperator(const DeviceGrid& grid, const Region& points, const Band& storage, int order,
                  bool single, const Keeping& keeping);

  /// The nodes of u that K u needs.
  static Region reach(const Subdomain& local, const Region& points, int order);

  /// result = K u - result
  void apply(const AnyField& u, const AnyField& result) const { update(u, result, {}, 0, {}); }

  /// The explicit update, the paper's (30a), in place: `previous` holds U(n-1) on entry and U(n+1)
  /// on return. Only boxes raise `peaks`, and not where they keep the change.
  void advance(const AnyField& current, const AnyField& previous, const AnyField& change = {},
               const PeakArrays& peaks = {}) const {
    update(current, previous, change, 1, peaks);
  }

 private:
  void update(const AnyField& current, const AnyField& previous, const AnyField& change,
              double own_share, const PeakArrays& peaks) const;

  const DeviceGrid& grid_;
  int order_;
  MediumAdvance medium_;
  EdgeAdvance edges_;
  WholeLaplacian self_adjoint_;
  NodesByKind plain_, keeping_;
  NodesByKind around_;  ///< the nodes of curved grids at which L_2 u is needed
  AnyField inner_;      ///< L_2 u there
};

/// The explicit update of the box points that nothing else in a step reads. It can be done at any
/// time, so a rank does it piece by piece whenever it would otherwise wait for a message. Its
/// values are final, so it can raise their peaks on the way.
class BulkAdvance {
 public:
  BulkAdvance() = default;
  BulkAdvance(const DeviceGrid& grid, const Region& points, bool in_pieces);

  /// The levels must stay as they are at these points until `finish`.
  void begin(const TimeLevels& levels, const PeakArrays& peaks);

  /// Returns false if there was no piece left.
  bool advance_piece();

  void finish();

 private:
  std::vector<SpatialOperator> pieces_;
  const TimeLevels* levels_ = nullptr;
  PeakArrays peaks_;
  std::size_t next_ = 0;
};

}  // namespace overwave
