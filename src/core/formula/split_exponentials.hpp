#pragma once

#include "core/formula/formula.hpp"

namespace overwave {

/// Writes exp(a(x, t) + b(y, z, t)) as exp(a) exp(b), so that rows along x share one factor and
/// have a single value of the other. The terms must have the same sign by their form, as squares
/// have. Neither factor can then overflow or vanish unless the product does.
Formula split_exponentials(const Formula& formula);

}  // namespace overwave
