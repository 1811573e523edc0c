#pragma once

#include <functional>
#include <vector>

#include "parallel/communicator.hpp"

namespace overwave {

/// A square matrix that is known only by its action, on vectors that are spread over the ranks. It
/// is all that GMRES, conjugate gradients and Arnoldi's iteration ask of a problem.
template <class Input, class Output>
struct BasicLinearOperator {
  Communicator world;
  int size;                                           ///< of this rank's part of a vector
  std::function<void(Input x, Output result)> apply;  ///< collective
};

/// On vectors in the host's memory. `LinearOperator` is the same on the device.
using HostOperator = BasicLinearOperator<const std::vector<double>&, std::vector<double>&>;

}  // namespace overwave
