// The benchmark's yardstick, and data that the host can recompute to check a kernel.
#pragma once

#include <cstdint>

#include "kernels/any_field.hpp"
#include "kernels/loops.hpp"

namespace overwave {

/// a = 2b - a: the least memory traffic that any two-level time step can have.
template <class Real>
void stream(const Space& space, Values<Real> a, Input<Real> b) {
  for_each_index(
      "overwave::stream", space, a.size(), KOKKOS_LAMBDA(int n) { a(n) = 2 * b(n) - a(n); });
}

/// In [-1, 1), and exact in either precision.
KOKKOS_INLINE_FUNCTION float noise(int slot, int seed) {
  std::uint32_t bits = (static_cast<std::uint32_t>(slot) + 40503U * seed) * 2654435761U;
  bits = (bits ^ (bits >> 15)) * 2246822519U;
  return static_cast<float>(bits >> 16) / 32768 - 1;
}

template <class Real>
void fill_noise(const Space& space, int seed, Values<Real> u) {
  for_each_index(
      "overwave::fill_noise", space, u.size(), KOKKOS_LAMBDA(int n) { u(n) = noise(n, seed); });
}

}  // namespace overwave
