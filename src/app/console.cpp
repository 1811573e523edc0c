#include "app/console.hpp"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>

namespace overwave::app {
namespace {

void write(std::FILE* stream, const std::string& text) {
  std::fputs(text.c_str(), stream);
  std::fflush(stream);
}

/// mpirun gives its ranks a terminal of no size, even when its own output goes to a file.
int terminal_columns() {
  winsize size{};
  return ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 ? size.ws_col : 0;
}

bool on_terminal() {
  if (isatty(STDOUT_FILENO) == 0) return false;
  return terminal_columns() > 0 || std::getenv("OMPI_COMM_WORLD_SIZE") == nullptr;
}

/// The longest line that a terminal does not wrap.
int line_width() { return (terminal_columns() > 0 ? terminal_columns() : 80) - 1; }

std::string with_bar(const std::string& words, double fraction) {
  const int width = std::clamp(line_width() - 59, 5, 40);
  const auto filled = static_cast<int>(fraction * width);
  const std::string line =
      fmt::format("[{:#<{}}{:.<{}}] {}", "", filled, "", width - filled, words);
  return line.substr(0, line_width());
}

}  // namespace

Console::Console(int rank, bool quiet)
    : speaks_(rank == 0), quiet_(quiet || !speaks_), terminal_(on_terminal()) {}

Console::~Console() { clear_bar(); }

void Console::print(const std::string& text) {
  if (quiet_) return;
  const std::lock_guard lock(mutex_);
  clear_bar();
  write(stdout, text);
}

void Console::alert(const std::string& text) {
  if (!speaks_) return;
  const std::lock_guard lock(mutex_);
  clear_bar();
  write(stderr, text);
}

void Console::warn(const std::vector<std::string>& warnings) {
  for (const std::string& warning : warnings) {
    if (std::find(warned_.begin(), warned_.end(), warning) != warned_.end()) continue;
    warned_.push_back(warning);
    alert("warning: " + warning + "\n");
  }
}

void Console::start_progress(bool log_tenths) {
  first_step_.reset();
  log_tenths_ = log_tenths;
  shown_seconds_ = 0;
  shown_fraction_ = 0;
}

void Console::show(const Progress& progress) {
  if (quiet_) return;
  const double fraction =
      static_cast<double>(progress.step) / static_cast<double>(progress.planned_steps);
  // The first step and the files before it are slow, and say nothing of the time left.
  if (!first_step_) {
    first_step_ = progress.step;
    start_ = Clock::now();
    shown_fraction_ = fraction;
    return;
  }
  const double seconds = std::chrono::duration<double>(Clock::now() - start_).count();
  const double waited = seconds - shown_seconds_;
  const bool next_tenth =
      log_tenths_ && std::floor(10 * fraction) > std::floor(10 * shown_fraction_);
  if (!(terminal_ ? waited > 0.1 : next_tenth || waited > 60)) return;
  shown_seconds_ = seconds;
  shown_fraction_ = fraction;

  const double left = seconds * static_cast<double>(progress.planned_steps - progress.step) /
                      static_cast<double>(progress.step - *first_step_);
  const std::string words =
      fmt::format("{:3.0f}%  step {}/{}  t = {:.4g}  {} left", std::floor(100 * fraction),
                  progress.step, progress.planned_steps, progress.time, duration_text(left));
  const std::lock_guard lock(mutex_);
  write(stdout, terminal_ ? "\r" + with_bar(words, fraction) + "\x1b[K" : "  " + words + "\n");
  bar_drawn_ = terminal_;
}

void Console::show(const SetupProgress& progress) {
  if (quiet_) return;
  const std::lock_guard lock(mutex_);
  const std::chrono::seconds pause(progress.stage == shown_stage_ ? 10 : 2);
  if (!terminal_ && Clock::now() - stage_shown_at_ < pause) return;
  shown_stage_ = progress.stage;
  stage_shown_at_ = Clock::now();
  const std::string line = fmt::format("  setting up, {}{}{}", duration_text(progress.seconds),
                                       progress.stage.empty() ? "" : ": ", progress.stage);
  write(stdout, terminal_ ? "\r" + line.substr(0, line_width()) + "\x1b[K" : line + "\n");
  bar_drawn_ = terminal_;
}

void Console::end_progress() { print(!terminal_ && shown_seconds_ > 0 ? "\n" : ""); }

void Console::clear_bar() {
  if (bar_drawn_) write(stdout, "\r\x1b[K");
  bar_drawn_ = false;
}

}  // namespace overwave::app
