// The results of a time-harmonic solve.
#pragma once

#include <string>

#include "case/spec.hpp"
#include "io/files/disk_file.hpp"
#include "studies/far_field.hpp"

namespace overwave {

/// Writes the grids with u_real and u_imag, which are the stepper's current and previous levels,
/// and an XDMF file beside them. Collective.
void write_amplitude_file(const Path& path, const CaseSpec& spec, const Discretisation& discrete,
                          const Stepper& stepper, const Communicator& world);

/// The text of far_field.csv.
std::string far_field_table(const FarField& pattern);

/// |F| in the x-y plane, and in 3D also in the x-z plane.
void draw_far_field(const FarField& pattern, const std::string& title, const Path& path);

}  // namespace overwave
