#pragma once

#include <string>

#include "core/sparse_rows.hpp"
#include "kernels/sparse_rows.hpp"

namespace overwave {

/// Sparse rows on the device.
struct DeviceRows {
  DeviceRows() = default;
  DeviceRows(const std::string& label, const SparseRows& rows)
      : starts(upload(label + "::starts", rows.starts)),
        columns(upload(label + "::columns", rows.columns)),
        weights(upload(label + "::weights", rows.weights)) {}

  RowViews views() const { return {starts, columns, weights}; }

  Array<std::int64_t> starts;
  Array<int> columns;
  Array<double> weights;
};

}  // namespace overwave
