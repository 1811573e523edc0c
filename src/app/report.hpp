// Summaries as text for people.
#pragma once

#include <cstdint>
#include <string>

#include "overwave/summary.hpp"

namespace overwave::app {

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
