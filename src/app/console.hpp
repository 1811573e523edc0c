// Summaries as text for people.
#pragma once

#include <chrono>
#include <cstdint>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "overwave/run.hpp"
#include "overwave/setup_progress.hpp"
#include "overwave/summary.hpp"

namespace overwave::app {

/// All that a command prints, which is nothing on any rank but the first. A log that cannot be
/// written does not stop a run.
class Console {
 public:
  Console(int rank, bool quiet);
  Console(const Console&) = delete;
  Console& operator=(const Console&) = delete;
  ~Console();

  /// To standard output, unless quiet.
  void print(const std::string& text);

  /// To standard error, quiet or not.
  void alert(const std::string& text);

  /// Each warning is shown once.
  void warn(const std::vector<std::string>& warnings);

  /// A log gets a line a minute, and one at each tenth of the steps if `log_tenths`.
  void start_progress(bool log_tenths);

  /// A bar on a terminal, an occasional line in a log. Cheap enough to call at every step.
  void show(const Progress& progress);

  /// One line on a terminal; in a log, a line when the stage changes and every ten seconds. This
  /// is the one method that another thread may call.
  void show(const SetupProgress& progress);

  /// Leaves one empty line after what came before.
  void end_progress();

 private:
  using Clock = std::chrono::steady_clock;

  void clear_bar();

  bool speaks_, quiet_, terminal_;
  std::mutex mutex_;  ///< guards the output and `bar_drawn_`
  bool bar_drawn_ = false;
  std::string shown_stage_;
  Clock::time_point stage_shown_at_;
  std::vector<std::string> warned_;
  Clock::time_point start_;
  std::optional<std::int64_t> first_step_;
  bool log_tenths_ = true;
  double shown_seconds_ = 0;
  double shown_fraction_ = 0;
};

/// "4.2 s", "3 min 20 s" or "2 h 05 min".
std::string duration_text(double seconds);

/// "1,234,567".
std::string count_text(std::int64_t count);

/// A label and its value, as a line of a report.
std::string report_line(const std::string& label, const std::string& value);

/// The title, and what it runs on.
std::string heading(const Summary& summary);

/// The grids, the step and the solver.
std::string plan_report(const Summary& summary);

/// The results and the costs, and where the files are.
std::string result_report(const Summary& summary, const std::string& folder);

}  // namespace overwave::app
