#include "parallel/gpu_aware_mpi.hpp"

#include <mpi.h>

#if defined(OPEN_MPI) && __has_include(<mpi-ext.h>)
#include <mpi-ext.h>
#endif

#include <array>
#include <cstdio>
#include <cstdlib>

namespace overwave {

MpiClaims mpi_claims() {
  MpiClaims claims;
  std::array<char, MPI_MAX_LIBRARY_VERSION_STRING> text{};
  int length = 0;
  MPI_Get_library_version(text.data(), &length);
  claims.library = text.data();
#if defined(MPIX_CUDA_AWARE_SUPPORT) && MPIX_CUDA_AWARE_SUPPORT
  claims.cuda = MPIX_Query_cuda_support() != 0;
#endif
#if defined(MPIX_ROCM_AWARE_SUPPORT) && MPIX_ROCM_AWARE_SUPPORT
  claims.rocm = MPIX_Query_rocm_support() != 0;
#endif
  const char* cray = std::getenv("MPICH_GPU_SUPPORT_ENABLED");
  claims.cray_gpu_support = cray != nullptr && std::string(cray) == "1";
  return claims;
}

bool reads_device_memory(const MpiClaims& claims, GpuVendor vendor) {
  if (vendor == GpuVendor::other) return false;
  // Cray's MPI refuses to start if it cannot honour its variable. Every other MPI ignores it.
  if (claims.library.find("CRAY MPICH") != std::string::npos) return claims.cray_gpu_support;
  // Before version 5, Open MPI's queries tell only how it was built.
  int major = 0;
  if (std::sscanf(claims.library.c_str(), "Open MPI v%3d", &major) != 1 || major < 5) return false;
  return vendor == GpuVendor::nvidia ? claims.cuda : claims.rocm;
}

}  // namespace overwave
