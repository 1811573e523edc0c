#pragma once

#include "geometry/grid_draft.hpp"

namespace overwave {

GridDraft draft_box(const GridSpec& spec, const BoxSpec& box, const CaseSpec& whole);

}  // namespace overwave
