#pragma once

#include <optional>
#include <string>

#include "discrete/discretisation.hpp"

namespace overwave {

/// A warning if a signal sent from x has too few points, or steps, to its shortest wavelength:
/// that at which its spectrum falls for good below 5% of its peak. `cell` is the size of the cells
/// at x. Throws InputError where the signal is not finite.
std::optional<std::string> coarse_signal(const Discretisation& discrete, const Function& signal,
                                         const Vec3& x, double cell);

}  // namespace overwave
