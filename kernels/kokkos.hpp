// Kokkos as the project uses it. All differences between its versions 3.4, 4 and 5 belong here.
#pragma once

#include <Kokkos_Core.hpp>
#include <algorithm>
#include <string>
#include <vector>

namespace overwave {

using Space = Kokkos::DefaultExecutionSpace;

inline constexpr bool runs_on_host =
    Kokkos::SpaceAccessibility<Space, Kokkos::HostSpace>::accessible;

/// Device memory that is owned.
template <class T>
using Array = Kokkos::View<T*, Space::memory_space>;

/// Device memory as kernels see it: copying one counts no reference.
template <class T>
using Values = Kokkos::View<T*, Space::memory_space, Kokkos::MemoryTraits<Kokkos::Unmanaged>>;

using Field = Values<double>;
using ConstField = Values<const double>;

template <class T>
using HostValues = Kokkos::View<T*, Kokkos::HostSpace, Kokkos::MemoryTraits<Kokkos::Unmanaged>>;

/// On a CPU, pages that are never written cost no memory.
template <class T>
Array<T> uninitialised(const std::string& label, std::size_t size) {
  return Array<T>(Kokkos::view_alloc(Kokkos::WithoutInitializing, label), size);
}

template <class View>
auto slice(const View& view, std::size_t first, std::size_t count) {
  return Kokkos::subview(view, Kokkos::make_pair(first, first + count));
}

template <class T>
Array<T> upload(const std::string& label, const std::vector<T>& host) {
  Array<T> device = uninitialised<T>(label, host.size());
  if (!host.empty()) Kokkos::deep_copy(device, HostValues<const T>(host.data(), host.size()));
  return device;
}

template <class View>
auto download(const View& device) {
  using T = typename View::non_const_value_type;
  std::vector<T> host(device.size());
  if (!host.empty()) Kokkos::deep_copy(HostValues<T>(host.data(), host.size()), device);
  return host;
}

}  // namespace overwave
