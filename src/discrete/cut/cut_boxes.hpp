#pragma once

#include "discrete/discretisation.hpp"

namespace overwave {

/// The lines beyond a body that the operator round it may step.
inline constexpr int lines_round_a_body = 12;

/// Cuts the bodies out of the boxes that they meet: gives each such box its operator, and takes the
/// solid out of its mask. Throws InputError.
void cut_boxes(Discretisation& discrete);

/// Throws InputError unless the cut boxes are stepped explicitly, and stably.
void check_cut_steps(const Discretisation& discrete);

}  // namespace overwave
