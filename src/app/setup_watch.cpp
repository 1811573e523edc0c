#include "app/setup_watch.hpp"

#include <chrono>

#include "overwave/setup_progress.hpp"

namespace overwave::app {

SetupWatch::SetupWatch(Console& console) : thread_([this, &console] { watch(console); }) {}

SetupWatch::~SetupWatch() {
  {
    const std::lock_guard lock(mutex_);
    done_ = true;
  }
  wake_.notify_one();
  thread_.join();
}

void SetupWatch::watch(Console& console) {
  std::unique_lock lock(mutex_);
  while (!wake_.wait_for(lock, std::chrono::milliseconds(200), [&] { return done_; })) {
    const std::optional<SetupProgress> progress = setup_progress();
    if (progress && progress->seconds >= 2) console.show(*progress);
  }
}

}  // namespace overwave::app
