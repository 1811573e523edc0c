// The pointwise kernels of kernels/combine.hpp and kernels/measures.hpp, for fields of either
// precision.
#pragma once

#include "kernels/any_field.hpp"
#include "kernels/iteration_space.hpp"

namespace overwave {

void set_zero(const Space& space, const IterationSpace& nodes, const AnyField& result);

/// The two may differ in precision.
void copy_points(const Space& space, const IterationSpace& nodes, const AnyField& u,
                 const AnyField& result);

/// result = a u + b v
void combine(const Space& space, const IterationSpace& nodes, double a, const AnyField& u, double b,
             const AnyField& v, const AnyField& result);

/// This rank's largest |u|; the largest double if one is not finite.
double max_abs(const Space& space, const IterationSpace& nodes, const AnyField& u);

}  // namespace overwave
