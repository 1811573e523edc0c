#pragma once

#include <utility>
#include <vector>

#include "kernels/kokkos.hpp"
#include "parallel/communicator.hpp"

namespace overwave {

/// An exchange between stretches of device memory, through the host if MPI cannot reach them.
class DeviceExchange {
 public:
  DeviceExchange(const Communicator& world, const std::vector<Message>& sends,
                 const std::vector<Message>& receives, IdleWork idle_work)
      : exchange_(world, sends, receives, std::move(idle_work)),
        sent_(length(sends)),
        received_(length(receives)),
        staging_(stage_messages_on_host(runs_on_host) ? sent_ + received_ : 0) {}

  bool empty() const { return exchange_.empty(); }

  /// The messages leave from, and arrive at, these places in `u`.
  template <class Real>
  void start(const Space& space, Values<Real> u, int first_sent, int first_received) {
    constexpr std::size_t word = sizeof(Real);
    const Values<char> outgoing(reinterpret_cast<char*>(u.data() + first_sent), word * sent_);
    incoming_ = Values<char>(reinterpret_cast<char*>(u.data() + first_received), word * received_);
    if (staging_.empty()) {
      wait_for(space);
      [[maybe_unused]] const DeviceAccess for_mpi;
      exchange_.start(outgoing.data(), incoming_.data(), word);
    } else {
      Kokkos::deep_copy(HostValues<char>(staged(0), outgoing.size()), outgoing);
      exchange_.start(staged(0), staged(sent_), word);
    }
  }

  void finish() {
    if (staging_.empty()) {
      [[maybe_unused]] const DeviceAccess for_mpi;
      return exchange_.finish();
    }
    exchange_.finish();
    Kokkos::deep_copy(incoming_, HostValues<const char>(staged(sent_), incoming_.size()));
  }

 private:
  static int length(const std::vector<Message>& messages) {
    return messages.empty() ? 0 : messages.back().offset + messages.back().count;
  }

  char* staged(int first) { return reinterpret_cast<char*>(staging_.data() + first); }

  Exchange exchange_;
  int sent_, received_;
  std::vector<double> staging_;
  Values<char> incoming_;
};

}  // namespace overwave
