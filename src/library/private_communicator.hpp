#pragma once

#include "library/device/device.hpp"
#include "overwave/error.hpp"
#include "parallel/communicator.hpp"

namespace overwave {

/// A duplicate of the caller's communicator, so that our messages never meet theirs.
class PrivateCommunicator : public Communicator {
 public:
  explicit PrivateCommunicator(MPI_Comm callers) : Communicator(duplicate(callers)) {}
  PrivateCommunicator(const PrivateCommunicator&) = delete;
  PrivateCommunicator& operator=(const PrivateCommunicator&) = delete;
  ~PrivateCommunicator() {
    MPI_Comm own = handle();
    MPI_Comm_free(&own);
  }

 private:
  static MPI_Comm duplicate(MPI_Comm callers) {
    int running = 0;
    MPI_Initialized(&running);
    if (running == 0 || !kokkos_is_running()) {
      throw Error("", "MPI and Kokkos are not running", "Create an overwave::Runtime first.");
    }
    MPI_Comm own = MPI_COMM_NULL;
    MPI_Comm_dup(callers, &own);
    return own;
  }
};

}  // namespace overwave
