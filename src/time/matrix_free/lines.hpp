#pragma once

#include <vector>

#include "core/line_factors.hpp"
#include "discrete/band.hpp"

namespace overwave {

/// The lines of this rank that have stiff nodes. Those with the same cells share their rows.
struct FactoredLines {
  /// For fields that are stored in the band.
  FactoredLines(const Subdomain& local, const Band& band);

  std::vector<SolvedLine> lines;
  std::vector<LineRow> rows;
};

}  // namespace overwave
