#pragma once

#include <mpi.h>

#include <cstdint>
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

  /// How many of the ranks share this one's memory.
  int ranks_on_node() const;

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

}  // namespace overwave
