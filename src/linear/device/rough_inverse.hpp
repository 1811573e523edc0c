// Rough inverses of a diffusion-like matrix, to build preconditioners from. Each is a fixed linear
// map that runs on the device, and is symmetric if the matrix is.
#pragma once

#include <optional>

#include "kernels/vectors.hpp"
#include "linear/device/vectors.hpp"
#include "linear/shared_rows.hpp"
#include "parallel/device/device_exchange.hpp"

namespace overwave {

/// Shared rows on the device.
class SharedMatrix {
 public:
  /// Collective.
  SharedMatrix(const std::string& label, const SharedRows& rows);

  /// The length of a vector that it multiplies: own entries, foreign ones, and those to send.
  int room() const { return first_sent_ + static_cast<int>(sent_.size()); }

  /// Fetches the foreign entries of x, and returns the rows to multiply it by. Collective.
  LanedRows ready_for(const Space& space, Field x);

 private:
  DeviceRows rows_;
  int lanes_;
  Array<int> sent_;
  int first_received_, first_sent_;
  std::optional<DeviceExchange> exchange_;
};

// The operators below let the result be x. Making one is collective.

/// A Chebyshev polynomial, whose degree grows with the root of the condition number.
LinearOperator chebyshev_inverse(const Space& space, SharedRows matrix);

/// One V-cycle of algebraic multigrid, with Chebyshev smoothing. The first level that is small
/// enough is solved exactly, on one rank.
LinearOperator multigrid_inverse(const Space& space, SharedRows matrix);

/// ILU(0) of blocks of consecutive rows, which are solved side by side.
LinearOperator incomplete_inverse(const Space& space, const SharedRows& matrix);

}  // namespace overwave
