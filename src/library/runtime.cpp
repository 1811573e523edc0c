#include "overwave/runtime.hpp"

#ifdef _OPENMP
#include <omp.h>
#endif

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <optional>
#include <thread>

#include "core/files/hdf5_lifetime.hpp"
#include "core/stopwatch.hpp"
#include "library/describe.hpp"
#include "library/device/device.hpp"
#include "library/device_start.hpp"
#include "library/kokkos_options.hpp"
#include "library/planned_gpu.hpp"
#include "time/discretise.hpp"

namespace overwave {
namespace {

/// Set for as long as there is a Runtime that answers for Kokkos.
std::optional<int> own_rank_on_node;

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
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
}

/// Sets the number of threads, and returns this rank's place on its node.
int share_node(MPI_Comm communicator) {
  MPI_Comm handle = MPI_COMM_NULL;
  MPI_Comm_split_type(communicator, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &handle);
  const Communicator node(handle);
#ifdef _OPENMP
  const int share = core_share(node);
  if (const std::optional<int> threads = requested_threads(std::getenv)) {
    omp_set_num_threads(*threads);
  } else if (!is_set("OMP_NUM_THREADS")) {
    omp_set_num_threads(share);
  }
#endif
  MPI_Comm_free(&handle);
  return node.rank();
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

bool kokkos_is_provided() { return own_rank_on_node || kokkos_is_running(); }

void require_device(const Communicator& world) {
  world.together([] {
    if (kokkos_is_running()) return;
    start_kokkos(
        kokkos_options(own_rank_on_node.value(), find_gpus(), kokkos_version(), std::getenv));
  });
}

Discretisation discretise_for_device(const Problem& problem, const Communicator& world,
                                     const std::optional<EarlierRun>& earlier) {
  require_device(world);
  return discretise(problem, world, earlier, planned_gpu(world));
}

// Since this delegates, the destructor runs if the device does not start.
Runtime::Runtime(MPI_Comm communicator) : Runtime(DeferKokkos{}, communicator) {
  require_device(Communicator(failures_));
}

Runtime::Runtime(DeferKokkos /*tag*/, MPI_Comm communicator) {
  int running = 0;
  MPI_Initialized(&running);
  owns_mpi_ = running == 0;
  if (owns_mpi_) {
    owns_hdf5_ = adopt_hdf5();
    start_mpi();
  }
  MPI_Comm_dup(communicator, &failures_);
  MPI_Comm_rank(communicator, &rank_);
  MPI_Comm_size(communicator, &ranks_);
  owns_kokkos_ = !kokkos_is_provided();
  if (owns_kokkos_) own_rank_on_node = share_node(communicator);
}

Runtime::~Runtime() {
  if (owns_kokkos_) {
    if (kokkos_is_running()) stop_kokkos();
    own_rank_on_node.reset();
  }
  int ended = 0;
  MPI_Finalized(&ended);
  if (ended != 0) return;
  if (owns_hdf5_) close_hdf5();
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
