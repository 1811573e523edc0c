#include "overwave/runtime.hpp"

#include <hdf5.h>
#ifdef _OPENMP
#include <omp.h>
#endif

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <thread>

#include "core/stopwatch.hpp"
#include "library/describe.hpp"
#include "library/device/device.hpp"

namespace overwave {
namespace {

bool is_set(const char* variable) { return std::getenv(variable) != nullptr; }

void set_default(const char* variable, const char* value) { setenv(variable, value, 0); }

void start_mpi() {
  const auto launchers = {"OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK", "PMI_FD",
                          "SLURM_STEP_ID"};
  if (std::none_of(launchers.begin(), launchers.end(), is_set)) {
    // On its own, Open MPI would start a daemon and probe for networks, which takes far longer
    // than a small case.
    set_default("OMPI_MCA_ess_singleton_isolated", "1");
    set_default("OMPI_MCA_pml", "ob1");
    set_default("OMPI_MCA_btl", "self");
    set_default("PMIX_MCA_gds", "hash");
    // Lone processes would all use the same session folder, which one may remove just as another
    // is creating it. They have nothing to keep there.
    set_default("OMPI_MCA_orte_create_session_dirs", "0");
  }
  // Prefer ROMIO: the semaphores and lock files of Open MPI's own MPI-IO outlive a killed job.
  set_default("OMPI_MCA_io_ompio_priority", "1");
  // Opened after MPI, HDF5 closes inside MPI_Finalize, and crashes there if a write has failed.
  H5open();
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
}

void start_threads_and_device(MPI_Comm communicator) {
  MPI_Comm handle = MPI_COMM_NULL;
  MPI_Comm_split_type(communicator, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &handle);
  const Communicator node(handle);
#ifdef _OPENMP
  const int share = core_share(node);
  if (!is_set("OMP_NUM_THREADS")) omp_set_num_threads(share);
#endif
  start_kokkos(node.rank());
  MPI_Comm_free(&handle);
}

bool all_ranks_arrive(MPI_Comm communicator, double patience) {
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Ibarrier(communicator, &request);
  for (const Stopwatch watch; watch.seconds() < patience;) {
    int arrived = 0;
    MPI_Test(&request, &arrived, MPI_STATUS_IGNORE);
    if (arrived != 0) return true;
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
  return false;
}

}  // namespace

Runtime::Runtime(MPI_Comm communicator) {
  int running = 0;
  MPI_Initialized(&running);
  owns_mpi_ = running == 0;
  if (owns_mpi_) start_mpi();
  MPI_Comm_dup(communicator, &failures_);
  MPI_Comm_rank(communicator, &rank_);
  MPI_Comm_size(communicator, &ranks_);
  owns_kokkos_ = !kokkos_is_running();
  if (owns_kokkos_) start_threads_and_device(communicator);
}

Runtime::~Runtime() {
  if (owns_kokkos_) stop_kokkos();
  int ended = 0;
  MPI_Finalized(&ended);
  if (ended != 0) return;
  MPI_Comm_free(&failures_);
  if (owns_mpi_) MPI_Finalize();
}

void Runtime::report_failure(const std::string& message, int status) const {
  // Of several ranks that failed on their own, the lowest gives up first and ends the others.
  const bool shared = all_ranks_arrive(failures_, 3 + std::min(rank_, 10));
  if (rank_ == 0 || !shared) {
    const std::string line =
        message + (shared ? "\n" : "\n  (on rank " + std::to_string(rank_) + ")\n");
    std::fputs(line.c_str(), stderr);
  }
  if (!shared) MPI_Abort(failures_, status);
}

}  // namespace overwave
