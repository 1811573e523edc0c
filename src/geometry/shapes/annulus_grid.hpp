#pragma once

#include "geometry/grid_draft.hpp"

namespace overwave {

/// Axis 0 is the angle, anticlockwise from +x; axis 1 the radius; axis 2, on a shell, z.
GridDraft draft_annulus(const GridSpec& spec, const AnnulusSpec& annulus, const Domain& domain,
                        int order);

}  // namespace overwave
