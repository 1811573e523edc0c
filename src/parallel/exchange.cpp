#include <cstdlib>
#include <string>
#include <utility>

#include "overwave/error.hpp"
#include "parallel/communicator.hpp"
#include "parallel/gpu_aware_mpi.hpp"

namespace overwave {
namespace {

constexpr int tag = 1;

}  // namespace

Exchange::Exchange(const Communicator& world, std::vector<Message> sends,
                   std::vector<Message> receives, IdleWork idle_work)
    : handle_(world.handle()),
      sends_(std::move(sends)),
      receives_(std::move(receives)),
      requests_(sends_.size() + receives_.size()),
      idle_work_(std::move(idle_work)) {}

void Exchange::start(const char* outgoing, char* incoming, std::size_t word) {
  MPI_Datatype type = word == sizeof(float) ? MPI_FLOAT : MPI_DOUBLE;
  MPI_Request* request = requests_.data();
  for (const auto& [rank, offset, count] : receives_) {
    MPI_Irecv(incoming + word * offset, count, type, rank, tag, handle_, request++);
  }
  for (const auto& [rank, offset, count] : sends_) {
    MPI_Isend(outgoing + word * offset, count, type, rank, tag, handle_, request++);
  }
}

void Exchange::finish() {
  const auto count = static_cast<int>(requests_.size());
  do {
    int done = 0;
    MPI_Testall(count, requests_.data(), &done, MPI_STATUSES_IGNORE);
    if (done != 0) return;
  } while (idle_work_());
  MPI_Waitall(count, requests_.data(), MPI_STATUSES_IGNORE);
}

bool stage_messages_on_host(bool host_can_read_device) {
  const char* setting = std::getenv("OVERWAVE_MPI_BUFFERS");
  const std::string choice = setting == nullptr ? "" : setting;
  if (choice.empty()) {
    return !host_can_read_device &&
           !reads_device_memory(mpi_claims(), GpuVendor::OVERWAVE_GPU_VENDOR);
  }
  if (choice != "host" && choice != "device") {
    throw InputError("OVERWAVE_MPI_BUFFERS", "unknown value \"" + choice + "\"",
                     R"(Use "host" or "device", or leave it unset.)");
  }
  return choice == "host";
}

}  // namespace overwave
