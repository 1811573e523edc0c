#pragma once

#include "case/spec.hpp"
#include "io/files/disk_file.hpp"
#include "time/stepper.hpp"

namespace overwave {

/// Writes the grids with u_real and u_imag, which are the stepper's current and previous levels,
/// and an XDMF file beside them. Collective.
void write_amplitude_file(const Path& path, const CaseSpec& spec, const Discretisation& discrete,
                          const Stepper& stepper, const Communicator& world);

}  // namespace overwave
