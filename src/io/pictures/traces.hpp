#pragma once

#include <string>
#include <vector>

#include "io/pictures/axes.hpp"

namespace overwave::pictures {

/// As many as one picture has room for.
inline constexpr std::size_t most_traces = 48;

struct Trace {
  std::string name;
  const std::vector<double>* values;  ///< one for each time
};

/// From the least to the greatest finite value, and never empty.
Range span_of(const std::vector<double>& values);

/// A few traces share their axes; more are stacked, on one scale. They are a choice from `total`.
/// Throws RunError if the file cannot be written.
void draw_traces(const std::vector<double>& times, const std::vector<Trace>& traces,
                 std::size_t total, const std::string& title, const std::string& path);

}  // namespace overwave::pictures
