#pragma once

#include "discrete/discretisation.hpp"
#include "kernels/patch_info.hpp"

namespace overwave {

/// The constants of a grid's kernels, but for `lines`. A box's weights are read off the rows of its
/// matrices, so the multiplied-out kernel has the one formula of core/stencils.hpp behind it.
PatchInfo patch_constants(const Discretisation& discrete, int grid);

}  // namespace overwave
