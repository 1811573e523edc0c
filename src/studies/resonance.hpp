// How crowded the natural frequencies round omega are, and how near the nearest is.
#pragma once

#include <optional>
#include <string>

#include "studies/waveholtz.hpp"

namespace overwave {

/// The periods of a pass, from the size of the domain in wavelengths and never from its cells.
int periods_of_a_pass(const Discretisation& discrete);

/// |natural frequency - omega| / omega of the nearest mode that this cycle of GMRES has singled
/// out. A mode that leaks has a complex frequency. None if no mode near omega stands out.
std::optional<double> resonance_gap(const WaveHoltz& solver, const Discretisation& discrete,
                                    int periods);

/// None unless the gap is unusually small for this domain.
std::optional<std::string> resonance_warning(const Discretisation& discrete, double gap);

}  // namespace overwave
