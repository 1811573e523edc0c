#pragma once

#include <functional>

#include "parallel/communicator.hpp"
#include "studies/dense.hpp"

namespace overwave {

/// Those that converge among the `count` eigenvalues with the largest real parts, by PARPACK's
/// restarted Arnoldi method. Vectors are spread over the ranks, and `count` must be under half
/// their whole length. Collective.
std::vector<RealEigenpair> largest_eigenvectors(const std::function<Vector(Vector)>& matrix,
                                                Vector start, int count, int basis,
                                                const Communicator& world);

}  // namespace overwave
