#pragma once

#include "geometry/grid_draft.hpp"

namespace overwave {

GridDraft draft_box(const GridSpec& spec, const BoxSpec& box, const Domain& domain);

}  // namespace overwave
