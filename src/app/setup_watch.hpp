#pragma once

#include <condition_variable>
#include <mutex>
#include <thread>

#include "app/console.hpp"

namespace overwave::app {

/// While it lives, any set-up that takes over two seconds shows its stage on the console. It
/// watches from a thread of its own, so one long stage cannot keep it silent.
class SetupWatch {
 public:
  explicit SetupWatch(Console& console);
  SetupWatch(const SetupWatch&) = delete;
  SetupWatch& operator=(const SetupWatch&) = delete;
  ~SetupWatch();

 private:
  void watch(Console& console);

  std::mutex mutex_;
  std::condition_variable wake_;
  bool done_ = false;
  std::thread thread_;
};

}  // namespace overwave::app
