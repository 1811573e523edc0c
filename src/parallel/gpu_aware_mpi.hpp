// Whether MPI can be handed a buffer on a GPU. A wrong yes is a crash, and a wrong no only a copy.
#pragma once

#include <string>

namespace overwave {

enum class GpuVendor { other, nvidia, amd };

/// What the MPI library and its settings say, true or not.
struct MpiClaims {
  std::string library;            ///< from MPI_Get_library_version
  bool cuda = false;              ///< MPIX_Query_cuda_support
  bool rocm = false;              ///< MPIX_Query_rocm_support
  bool cray_gpu_support = false;  ///< MPICH_GPU_SUPPORT_ENABLED=1
};

MpiClaims mpi_claims();

/// True only if the claims are about this run, and about this vendor's memory.
bool reads_device_memory(const MpiClaims& claims, GpuVendor vendor);

}  // namespace overwave
