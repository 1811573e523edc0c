#pragma once

#include <optional>

#include "discrete/discretisation.hpp"
#include "geometry/build_grids.hpp"
#include "time/planner.hpp"

namespace overwave {

/// Builds and assembles the grids, plans the step and shares out the work. Collective.
/// Throws InputError on every rank, also when the problem would not fit in memory.
/// `earlier` is for a restart, which must keep the step of its checkpoint.
Discretisation discretise(const Problem& stated, const Communicator& world,
                          const std::optional<EarlierRun>& earlier = {},
                          const std::optional<Gpu>& gpu = {});

/// The same on grids that the caller built.
Discretisation discretise(const Problem& problem, Geometry geometry, const Communicator& world,
                          const std::optional<EarlierRun>& earlier = {});

/// The same for ranks that need not exist, on this hardware. Not collective.
Discretisation plan_discretisation(const Problem& problem, Geometry geometry, int ranks,
                                   const Hardware& hardware,
                                   const std::optional<EarlierRun>& earlier);

}  // namespace overwave
