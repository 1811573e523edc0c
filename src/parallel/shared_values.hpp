#pragma once

#include <functional>
#include <vector>

#include "parallel/communicator.hpp"

namespace overwave {

/// Where a rank keeps some numbered values that belong to various ranks: first its own, then copies
/// of those that it sends, and then those that it receives. Every rank knows who reads what, so the
/// plan needs no message.
struct SharedValues {
  /// Calls its argument as read(rank, number), for each value that a rank reads.
  using Reads = std::function<void(const std::function<void(int, int)>&)>;

  SharedValues(const std::vector<int>& owners, const Reads& reads, int rank);

  int first_received() const { return static_cast<int>(own.size() + sent.size()); }

  std::vector<int> own, sent;  ///< their numbers
  std::vector<int> places;     ///< by number; -1 if this rank has no use for it
  std::vector<Message> sends, receives;
  int size = 0;
};

}  // namespace overwave
