// The pointwise kernels, for fields of either precision. The result may be one of the operands.
#pragma once

#include "kernels/any_field.hpp"
#include "kernels/runs.hpp"

namespace overwave {

void set_zero(const Runs& runs, const AnyField& result);

/// The two may differ in precision.
void copy_points(const Runs& runs, const AnyField& u, const AnyField& result);

/// result = a u + b v
void combine(const Runs& runs, double a, const AnyField& u, double b, const AnyField& v,
             const AnyField& result);

/// This rank's largest |u|; the largest double if one is not finite.
double max_abs(const Runs& runs, const AnyField& u);

/// The same of u - (a v + b w).
double max_difference(const Runs& runs, const AnyField& u, double a, const AnyField& v, double b,
                      const AnyField& w);

}  // namespace overwave
