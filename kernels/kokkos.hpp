// Kokkos as the project uses it. All differences between its versions 3.4, 4 and 5 belong here.
#pragma once

#include <sys/mman.h>

#include <Kokkos_Core.hpp>
#include <cstdint>
#include <cstring>
#include <string>
#include <vector>

#ifdef OVERWAVE_REHEARSAL
#include "kernels/guard.hpp"
#endif

namespace overwave {

using Space = Kokkos::DefaultExecutionSpace;

/// Whether kernels really run on a GPU.
inline constexpr bool has_gpu = !Kokkos::SpaceAccessibility<Space, Kokkos::HostSpace>::accessible;

/// The rehearsal build runs on the host, but takes every branch that a GPU would.
#ifdef OVERWAVE_REHEARSAL
inline constexpr bool is_rehearsal = true;
#else
inline constexpr bool is_rehearsal = false;
#endif

/// Whether loops, solvers and copies take their forms for a CPU, or those for a GPU.
inline constexpr bool runs_on_host = !has_gpu && !is_rehearsal;

/// The threads that run in step on a GPU. AMD's compute cards have 64, and its RDNA cards 32.
#if defined(KOKKOS_ENABLE_HIP) && !defined(KOKKOS_ARCH_NAVI) &&               \
    !defined(KOKKOS_ARCH_AMD_GFX1030) && !defined(KOKKOS_ARCH_AMD_GFX1100) && \
    !defined(KOKKOS_ARCH_AMD_GFX1103) && !defined(KOKKOS_ARCH_AMD_GFX1201)
inline constexpr int warp_lanes = 64;
#else
inline constexpr int warp_lanes = 32;
#endif

/// Waits for the device. Every fence goes through here, so that tools see them in any version.
inline void wait_for(const Space& space) {
#if KOKKOS_VERSION < 30500
  std::uint64_t handle = 0;
  Kokkos::Tools::beginFence("overwave::wait", 0, &handle);
  space.fence();
  Kokkos::Tools::endFence(handle);
#else
  space.fence("overwave::wait");
#endif
}

/// A named stretch of host code, which Kokkos Tools show round the kernels that it launches.
class ProfilingRegion {
 public:
  explicit ProfilingRegion(const std::string& name) { Kokkos::Profiling::pushRegion(name); }
  ~ProfilingRegion() { Kokkos::Profiling::popRegion(); }
  ProfilingRegion(const ProfilingRegion&) = delete;
  ProfilingRegion& operator=(const ProfilingRegion&) = delete;
};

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

template <class View>
auto slice(const View& view, std::size_t first, std::size_t count) {
  return Kokkos::subview(view, Kokkos::make_pair(first, first + count));
}

/// All device memory comes from here. In the rehearsal build it is full of NaN, and has pages of
/// its own that host code may not touch.
template <class T>
Array<T> uninitialised(const std::string& label, std::size_t size) {
  const auto allocate = [&](std::size_t count) {
    return Array<T>(Kokkos::view_alloc(Kokkos::WithoutInitializing, label), count);
  };
#ifdef OVERWAVE_REHEARSAL
  if (size > 0) {
    const std::size_t page = DeviceGuard::page_bytes();
    const Array<T> padded = allocate(size + 2 * (page / sizeof(T) + 2));
    char* const bytes = reinterpret_cast<char*>(padded.data());
    std::memset(bytes, 0xff, sizeof(T) * padded.size());
    const std::size_t to_page = -reinterpret_cast<std::uintptr_t>(bytes) % page;
    DeviceGuard::instance().add(bytes + to_page, (sizeof(T) * (size + 1) + page - 1) / page * page);
    return slice(padded, (to_page + sizeof(T) - 1) / sizeof(T), size);
  }
#endif
  return allocate(size);
}

/// While it lives, the rehearsal build lets a library that can reach a GPU's memory do so.
struct DeviceAccess {
#ifdef OVERWAVE_REHEARSAL
  DeviceAccess() { DeviceGuard::instance().open(); }
  ~DeviceAccess() { DeviceGuard::instance().close(); }
  DeviceAccess(const DeviceAccess&) = delete;
  DeviceAccess& operator=(const DeviceAccess&) = delete;
#endif
};

/// For an array that will be swept whole, and is not yet written. On a CPU, huge pages spare a
/// sweep a miss in the address cache every 4 kB.
template <class View>
void ask_for_huge_pages([[maybe_unused]] const View& array) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t page = std::size_t{1} << 21;
  char* bytes = reinterpret_cast<char*>(array.data());
  const std::size_t size = sizeof(typename View::value_type) * array.size();
  const std::size_t skipped = -reinterpret_cast<std::uintptr_t>(bytes) % page;
  if (!has_gpu && size >= skipped + page) {
    madvise(bytes + skipped, (size - skipped) / page * page, MADV_HUGEPAGE);
  }
#endif
}

template <class T>
Array<T> on_huge_pages(const std::string& label, std::size_t size) {
  Array<T> array = uninitialised<T>(label, size);
  ask_for_huge_pages(array);
  return array;
}

/// The same, full of zeros.
inline Array<double> zero_array(const std::string& label, std::size_t size) {
  Array<double> array = on_huge_pages<double>(label, size);
  Kokkos::deep_copy(array, 0);
  return array;
}

template <class T>
Array<T> upload(const std::string& label, const std::vector<T>& host) {
  Array<T> device = on_huge_pages<T>(label, host.size());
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
