#pragma once

#include <functional>
#include <vector>

#include "parallel/communicator.hpp"

namespace overwave {

/// A stretch of a buffer that goes to, or comes from, one rank.
struct Message {
  int rank, offset, count;
};

/// Does a little work that may be done at any time. Returns false if there was none.
using IdleWork = std::function<bool()>;

/// One message each way with each neighbour.
class Exchange {
 public:
  Exchange(const Communicator& world, std::vector<Message> sends, std::vector<Message> receives,
           IdleWork idle_work);

  bool empty() const { return requests_.empty(); }

  /// Neither buffer may be touched until `finish` returns.
  /// They hold floats if `word` is the size of one, and otherwise doubles.
  void start(const char* outgoing, char* incoming, std::size_t word);
  /// Does spare work for as long as a message is under way.
  void finish();

 private:
  MPI_Comm handle_;
  std::vector<Message> sends_, receives_;
  std::vector<MPI_Request> requests_;
  IdleWork idle_work_;
};

/// Whether messages must be copied through the host. OVERWAVE_MPI_BUFFERS, "host" or "device",
/// decides; without it, device buffers are used if the host can read them or MPI says that it can.
/// Throws InputError for another value.
bool stage_messages_on_host(bool host_can_read_device);

}  // namespace overwave
