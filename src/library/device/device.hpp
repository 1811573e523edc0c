// Kokkos's start and end, without its headers.
#pragma once

#include <cmath>
#include <optional>
#include <string>
#include <vector>

namespace overwave {

/// What the vendor's runtime reports. Capabilities are NVIDIA's, such as 86, and zero for others.
struct Gpus {
  std::vector<int> capabilities;  ///< one for each GPU that this process can see
  int built_for = 0;              ///< the capability that the kernels were compiled for
  std::string why_none;
};

/// Unset unless the build is for CUDA or HIP.
std::optional<Gpus> find_gpus();

/// The lanes of a warp on the GPUs that the build is for or rehearses; zero for a CPU.
int gpu_lanes();

struct DeviceInUse {
  int address = 0;               ///< the same for the ranks of a node that share it
  double free_bytes = HUGE_VAL;  ///< where there is no GPU, there is no limit
};

/// Kokkos must be running.
DeviceInUse device_in_use();

/// Such as 40500 for 4.5.00.
int kokkos_version();

bool kokkos_is_running();

/// `options` are those of Kokkos's command line. Throws RunError if it refuses them.
void start_kokkos(std::vector<std::string> options);
void stop_kokkos();

/// Neither of these starts Kokkos or needs it to be running.
std::string backend_name();
int host_threads();

}  // namespace overwave
