#pragma once

#include <vector>

#include "overset/overset_grid.hpp"
#include "parallel/communicator.hpp"
#include "physics/medium.hpp"

namespace overwave {

/// The extremes of the medium at the used nodes of one grid, over the typical values.
struct MediumSurvey {
  double fastest = 1, slowest = 1;
  Index3 slowest_node{};
  double heaviest = 1, lightest = 1;
  double loss = 0;  ///< its highest level
  bool has_jump = false;

  bool varies_in_density() const { return heaviest > (1 + 1e-9) * lightest; }
};

/// Each rank looks at a share of the nodes. Throws InputError where the medium is out of range.
/// Collective.
std::vector<MediumSurvey> survey_medium(const Medium& medium, const OversetGrid& overset,
                                        const Communicator& world);

}  // namespace overwave
