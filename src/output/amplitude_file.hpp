#pragma once

#include "output/disk_file.hpp"
#include "stepping/stepper.hpp"

namespace overwave {

/// Writes the grids with u_real and u_imag, which are the stepper's current and previous levels,
/// and an XDMF file beside them. Collective.
void write_amplitude_file(const Path& path, const Problem& problem, const Stepper& stepper,
                          const Communicator& world);

}  // namespace overwave
