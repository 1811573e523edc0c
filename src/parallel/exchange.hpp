#pragma once

#include <vector>

#include "parallel/communicator.hpp"

namespace overwave {

/// A stretch of a buffer that goes to, or comes from, one rank.
struct Message {
  int rank, offset, count;
};

/// One message each way with each neighbour.
class Exchange {
 public:
  Exchange(const Communicator& world, std::vector<Message> sends, std::vector<Message> receives);

  bool empty() const { return requests_.empty(); }

  /// Neither buffer may be touched until `finish` returns.
  void start(const double* outgoing, double* incoming);
  void finish();

 private:
  MPI_Comm handle_;
  std::vector<Message> sends_, receives_;
  std::vector<MPI_Request> requests_;
};

/// Whether messages must be copied through the host. OVERWAVE_MPI_BUFFERS, "host" or "device",
/// decides; without it, device buffers are used if the host can read them or MPI says that it can.
/// Throws InputError for another value.
bool stage_messages_on_host(bool host_can_read_device);

}  // namespace overwave
