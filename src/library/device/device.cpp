#include "library/device/device.hpp"

#include <Kokkos_Core.hpp>
#include <cstdlib>
#include <vector>

namespace overwave {
namespace {

int visible_devices() {
  int count = 0;
#if defined(KOKKOS_ENABLE_CUDA)
  if (cudaGetDeviceCount(&count) != cudaSuccess) count = 0;
#elif defined(KOKKOS_ENABLE_HIP)
  if (hipGetDeviceCount(&count) != hipSuccess) count = 0;
#endif
  return count;
}

}  // namespace

bool kokkos_is_running() { return Kokkos::is_initialized(); }

void start_kokkos(int rank_on_node) {
  // Arguments are the one way to pass settings that every version of Kokkos takes. Its warnings
  // are about thread binding and counts, which are the launcher's business and the Runtime's.
  std::vector<std::string> words{"overwave", "--kokkos-disable-warnings"};
  const int devices = visible_devices();
  if (devices > 0 && std::getenv("KOKKOS_DEVICE_ID") == nullptr) {
    words.push_back("--kokkos-device-id=" + std::to_string(rank_on_node % devices));
  }
  std::vector<char*> arguments;
  for (std::string& word : words) arguments.push_back(word.data());
  int count = static_cast<int>(arguments.size());
  arguments.push_back(nullptr);
  Kokkos::initialize(count, arguments.data());
}

void stop_kokkos() { Kokkos::finalize(); }

std::string backend_name() { return Kokkos::DefaultExecutionSpace::name(); }

int host_threads() { return Kokkos::DefaultHostExecutionSpace().concurrency(); }

}  // namespace overwave
