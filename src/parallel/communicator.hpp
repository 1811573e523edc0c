#pragma once

#include <mpi.h>

#include <functional>
#include <vector>

namespace overwave {

/// The ranks that share a case. Every method but `rank`, `size` and `handle` is collective.
class Communicator {
 public:
  explicit Communicator(MPI_Comm handle = MPI_COMM_WORLD);

  MPI_Comm handle() const { return handle_; }
  int rank() const { return rank_; }
  int size() const { return size_; }

  void barrier() const;
  double max(double value) const;
  double sum(double value) const;
  void max(double* values, int count) const;
  void sum(double* values, int count) const;
  void broadcast(void* bytes, int count, int root = 0) const;

  /// How many of the ranks share this one's memory, and give the same group.
  int ranks_on_node(int group = 0) const;

  /// Sends `outgoing[r]` to rank r, and returns what each rank sent here.
  std::vector<std::vector<double>> all_to_all(
      const std::vector<std::vector<double>>& outgoing) const;

  /// Runs `work`, which must not communicate. If it throws on any rank, every rank throws the
  /// lowest failing rank's error (an InputError stays one, all else becomes a RunError), so that
  /// no rank waits for one that has left.
  void together(const std::function<void()>& work) const;

 private:
  MPI_Comm handle_;
  int rank_ = 0;
  int size_ = 1;
};

/// Runs `work` on rank 0 alone. Collective: if it throws, every rank throws.
inline void on_root(const Communicator& world, const std::function<void()>& work) {
  world.together([&] {
    if (world.rank() == 0) work();
  });
}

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
