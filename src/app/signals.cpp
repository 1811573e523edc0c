#include "app/signals.hpp"

#include <atomic>
#include <csignal>
#include <ctime>
#include <initializer_list>

namespace overwave::app {
namespace {

/// Any thread may take the signal.
std::atomic<bool> caught{false};
std::atomic<std::time_t> first_interrupt{0};

void note_signal(int number) {
  caught = true;
  if (number != SIGINT) return;
  // Wrappers such as timeout send one interrupt twice: to the process, and to its group.
  const std::time_t now = std::time(nullptr);
  if (first_interrupt == 0) first_interrupt = now;
  if (now - first_interrupt < 2) return;
  std::signal(SIGINT, SIG_DFL);
  std::raise(SIGINT);
}

}  // namespace

void catch_stop_signals() {
  for (const int number : {SIGTERM, SIGINT, SIGUSR1}) {
    struct sigaction action {};
    action.sa_handler = note_signal;
    action.sa_flags = SA_RESTART;
    sigemptyset(&action.sa_mask);
    sigaction(number, &action, nullptr);
  }
}

bool stop_signal_caught() { return caught; }

}  // namespace overwave::app
