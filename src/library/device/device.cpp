#include "library/device/device.hpp"

#include <algorithm>
#include <exception>

#include "kernels/kokkos.hpp"
#include "overwave/error.hpp"

#ifdef KOKKOS_ENABLE_OPENMP
#include <omp.h>
#endif

namespace overwave {

std::optional<Gpus> find_gpus() {
#if defined(KOKKOS_ENABLE_CUDA)
  Gpus gpus;
  int count = 0;
  const cudaError_t status = cudaGetDeviceCount(&count);
  if (status != cudaSuccess) return Gpus{{}, 0, cudaGetErrorString(status)};
  for (int device = 0; device < count; ++device) {
    int major = 0, minor = 0;
    cudaDeviceGetAttribute(&major, cudaDevAttrComputeCapabilityMajor, device);
    cudaDeviceGetAttribute(&minor, cudaDevAttrComputeCapabilityMinor, device);
    gpus.capabilities.push_back(10 * major + minor);
  }
#ifdef __CUDA_ARCH_LIST__
  gpus.built_for = std::min({__CUDA_ARCH_LIST__}) / 10;
#endif
  return gpus;
#elif defined(KOKKOS_ENABLE_HIP)
  int count = 0;
  const hipError_t status = hipGetDeviceCount(&count);
  if (status != hipSuccess) return Gpus{{}, 0, hipGetErrorString(status)};
  return Gpus{std::vector<int>(count), 0, ""};
#else
  return std::nullopt;
#endif
}

int gpu_lanes() { return runs_on_host ? 0 : warp_lanes; }

DeviceInUse device_in_use() {
  DeviceInUse found;
  [[maybe_unused]] int device = 0;
  [[maybe_unused]] std::size_t free = 0, total = 0;
#if defined(KOKKOS_ENABLE_CUDA)
  if (cudaGetDevice(&device) == cudaSuccess && cudaMemGetInfo(&free, &total) == cudaSuccess &&
      cudaDeviceGetAttribute(&found.address, cudaDevAttrPciBusId, device) == cudaSuccess)
    found.free_bytes = static_cast<double>(free);
#elif defined(KOKKOS_ENABLE_HIP)
  if (hipGetDevice(&device) == hipSuccess && hipMemGetInfo(&free, &total) == hipSuccess &&
      hipDeviceGetAttribute(&found.address, hipDeviceAttributePciBusId, device) == hipSuccess)
    found.free_bytes = static_cast<double>(free);
#endif
  return found;
}

int kokkos_version() { return KOKKOS_VERSION; }

bool kokkos_is_running() { return Kokkos::is_initialized(); }

void start_kokkos(std::vector<std::string> options) {
  // Arguments are the one way to pass settings that every version of Kokkos takes.
  options.insert(options.begin(), "overwave");
  std::vector<char*> arguments;
  for (std::string& word : options) arguments.push_back(word.data());
  int count = static_cast<int>(arguments.size());
  arguments.push_back(nullptr);
  try {
    Kokkos::initialize(count, arguments.data());
  } catch (const std::exception& error) {
    const std::string message = error.what();
    throw RunError("", "Kokkos did not start: " + message.substr(0, message.find('\n')),
                   "Check the KOKKOS_* environment variables, and that the device is free.");
  }
}

void stop_kokkos() { Kokkos::finalize(); }

std::string backend_name() {
  return std::string(Space::name()) + (is_rehearsal ? " (GPU rehearsal)" : "");
}

int host_threads() {
  if (kokkos_is_running()) return Kokkos::DefaultHostExecutionSpace().concurrency();
#ifdef KOKKOS_ENABLE_OPENMP
  return std::min(omp_get_max_threads(), omp_get_thread_limit());
#else
  return 1;
#endif
}

}  // namespace overwave
