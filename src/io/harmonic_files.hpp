// The results of a time-harmonic solve.
#pragma once

#include <string>

#include "case/spec.hpp"
#include "io/files/disk_file.hpp"
#include "io/named_fields.hpp"
#include "studies/far_field.hpp"

namespace overwave {

/// The real and the imaginary part, from the stepper's two levels.
std::function<SlabValues(std::size_t)> amplitude_parts(const Discretisation& discrete,
                                                       const Stepper& stepper);

/// Writes the grids with u_real and u_imag, which are the stepper's current and previous levels,
/// and an XDMF file beside them. Collective.
void write_amplitude_file(const Path& path, const CaseSpec& spec, const Discretisation& discrete,
                          const Stepper& stepper, const Communicator& world);

/// The columns real, imag and abs of a CSV file.
std::string complex_cells(Complex value);

/// The text of far_field.csv. Without frequencies there is one pattern, and no column for them.
std::string far_field_table(const std::vector<FarField>& patterns, const Vector& frequencies = {});

/// |F| in the x-y plane, and in 3D also in the x-z plane, for a few of the patterns.
void draw_far_field(const std::vector<FarField>& patterns, const Vector& frequencies,
                    const std::string& title, const Path& path);

}  // namespace overwave
