// The device starts only when work needs it. A Runtime says that it may.
#pragma once

#include <optional>

#include "discrete/discretisation.hpp"
#include "time/earlier_run.hpp"

namespace overwave {

/// Whether Kokkos is running, or a Runtime has undertaken to start it.
bool kokkos_is_provided();

/// Starts Kokkos unless it is running. Collective: if it cannot start on one rank, all throw.
void require_device(const Communicator& world);

/// `discretise` for work that will step, with the device started first. Collective.
Discretisation discretise_for_device(const Problem& problem, const Communicator& world,
                                     const std::optional<EarlierRun>& earlier = {});

}  // namespace overwave
