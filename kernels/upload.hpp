#pragma once

#include <vector>

#include "kernels/kokkos.hpp"

namespace overwave {

/// Queues a copy behind the kernels already launched, and does not wait for them. CUDA and HIP have
/// read ordinary host memory by the time that such a copy returns, so it may then be written again.
template <class T, class View>
void upload_behind(const Space& space, const std::vector<T>& host, const View& device) {
  Kokkos::deep_copy(space, device, HostValues<const T>(host.data(), host.size()));
}

}  // namespace overwave
