#pragma once

#include <mpi.h>

#include <string>
#include <utility>
#include <vector>

namespace overwave {

/// Tells a Runtime to leave Kokkos and the device alone until the first Simulation or job that
/// steps.
struct DeferKokkos {};

/// Starts MPI and Kokkos unless the caller has, and stops what it started. It must outlive every
/// Simulation. When it starts Kokkos, the ranks of a node take its devices in turn, and share its
/// cores unless OMP_NUM_THREADS is set. Collective over `communicator`. Whichever call starts
/// Kokkos throws InputError for a bad KOKKOS_* variable, and RunError if there is no device to run
/// on.
class Runtime {
 public:
  explicit Runtime(MPI_Comm communicator = MPI_COMM_WORLD);
  explicit Runtime(DeferKokkos /*tag*/, MPI_Comm communicator = MPI_COMM_WORLD);
  Runtime(const Runtime&) = delete;
  Runtime& operator=(const Runtime&) = delete;
  ~Runtime();

  int rank() const { return rank_; }
  int ranks() const { return ranks_; }

  /// Prints the message of a fatal error once for the whole job. Returns if every rank calls it
  /// within a few seconds. Otherwise the rest are waiting for this one, and it aborts them all
  /// with `status`.
  void report_failure(const std::string& message, int status) const;

 private:
  bool owns_mpi_ = false;
  bool owns_hdf5_ = false;
  bool owns_kokkos_ = false;
  MPI_Comm failures_ = MPI_COMM_NULL;
  int rank_ = 0;
  int ranks_ = 1;
};

/// Such as "0.1.0".
std::string version();

struct BuildInfo {
  std::string backend;                                         ///< the Kokkos execution space
  int threads = 1;                                             ///< of this rank, on the host
  std::vector<std::pair<std::string, std::string>> libraries;  ///< names and versions
};

/// Needs a Runtime, but no device.
BuildInfo build_info();

}  // namespace overwave
