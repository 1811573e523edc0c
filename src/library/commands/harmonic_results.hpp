#pragma once

#include <string>
#include <vector>

#include "case/spec.hpp"
#include "library/job.hpp"
#include "studies/waveholtz.hpp"

namespace overwave {

/// All that `write_harmonic_results` may write.
std::vector<std::string> harmonic_files();

/// Writes the field, its far field, its values at the receivers, and their pictures. Collective.
void write_harmonic_results(const Job& job, const CaseSpec& spec, const Discretisation& discrete,
                            const Stepper& stepper, WaveHoltz& solver, bool with_far_field);

}  // namespace overwave
