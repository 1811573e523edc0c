#pragma once

#include <utility>
#include <vector>

#include "kernels/kokkos.hpp"
#include "parallel/exchange.hpp"

namespace overwave {

/// An exchange between stretches of device memory, through the host if MPI cannot reach them.
class DeviceExchange {
 public:
  DeviceExchange(const Communicator& world, const std::vector<Message>& sends,
                 const std::vector<Message>& receives, SpareWork spare_work)
      : exchange_(world, sends, receives, std::move(spare_work)),
        sent_(length(sends)),
        received_(length(receives)),
        staging_(stage_messages_on_host(runs_on_host) ? sent_ + received_ : 0) {}

  bool empty() const { return exchange_.empty(); }

  /// The messages leave from, and arrive at, these places in `u`.
  void start(Field u, int first_sent, int first_received) {
    incoming_ = slice(u, first_received, received_);
    if (staging_.empty()) {
      Space().fence();
      exchange_.start(u.data() + first_sent, incoming_.data());
    } else {
      Kokkos::deep_copy(HostValues<double>(staging_.data(), sent_), slice(u, first_sent, sent_));
      exchange_.start(staging_.data(), staging_.data() + sent_);
    }
  }

  void finish() {
    exchange_.finish();
    if (staging_.empty()) return;
    Kokkos::deep_copy(incoming_, HostValues<const double>(staging_.data() + sent_, received_));
  }

 private:
  static int length(const std::vector<Message>& messages) {
    return messages.empty() ? 0 : messages.back().offset + messages.back().count;
  }

  Exchange exchange_;
  int sent_, received_;
  std::vector<double> staging_;
  Field incoming_;
};

}  // namespace overwave
