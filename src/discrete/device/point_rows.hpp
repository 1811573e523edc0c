#pragma once

#include <functional>

#include "discrete/device/device_grid.hpp"
#include "discrete/operator_rows.hpp"
#include "kernels/two_pass/laplacian_sum.hpp"

namespace overwave {

/// An operator on some points of curved grids, as sparse rows on the device.
struct PointRows {
  using RowAt = std::function<Stencil(OperatorRows& rows, const Index3& node)>;

  PointRows() = default;

  /// It reads a field stored in `in`, and its results go to one stored in `out`.
  PointRows(const DeviceGrid& grid, const Region& points, const Band& in, const Band& out,
            const RowAt& row_at);

  DeviceRows rows;
  Array<RowPlace> places;
};

}  // namespace overwave
