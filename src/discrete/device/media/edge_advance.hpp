#pragma once

#include <tuple>
#include <vector>

#include "discrete/device/device_grid.hpp"
#include "kernels/media/edge_update.hpp"

namespace overwave {

/// The room that a thread needs to take these points by cached rows.
RowCacheShape cache_for(const Subdomain& local, const Region& points, int order);

/// The explicit update on grids that have edges, at the order of boxes.
class EdgeAdvance {
 public:
  /// In the two precisions, of which only that of the fields is read.
  using Loss = std::tuple<LossArrays<double>, LossArrays<float>>;

  /// The fields are stored in `storage`, and the arrays of any loss in `lossy`.
  EdgeAdvance(const DeviceGrid& grid, const Region& points, const Band& storage, const Band& lossy,
              int order, bool single);

  /// As `SpatialOperator::advance`, with this share of the term in U(n) itself.
  void advance(const AnyField& current, const AnyField& previous, double own_share,
               const PeakArrays& peaks, const Loss& loss = {}) const;

 private:
  struct OfOrder {
    int order;
    IterationSpace nodes, around;
    RowCacheShape cache;
  };

  const DeviceGrid& grid_;
  std::vector<OfOrder> parts_;
  AnyField inner_;  ///< a workspace: for the threads' rows, or for L_q u
};

}  // namespace overwave
