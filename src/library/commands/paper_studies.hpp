// The paper's stability analyses, as tables and plots.
#pragma once

#include <string>
#include <vector>

#include "io/pictures/charts.hpp"
#include "parallel/communicator.hpp"

namespace overwave {

/// The paper's limit: a larger |a| is unstable.
inline constexpr double paper_limit = 1 + 1e-8;

/// A table and its plot, in two columns.
struct StudyPart {
  std::string title, csv;
  std::vector<pictures::Chart> charts;
  std::string report;
};

/// Amplification against the wave number.
StudyPart fourier_modes();

/// Where the schemes are stable, beside the theorems' limits.
StudyPart stable_regions();

/// Unstable grids against the strength of upwinding. Collective.
StudyPart unstable_line_grids(const Communicator& world);

}  // namespace overwave
