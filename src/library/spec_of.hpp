#pragma once

#include "case/spec.hpp"
#include "overwave/case.hpp"

namespace overwave {

/// The values behind a Case, for the library's own use.
const CaseSpec& spec_of(const Case& wave_case);

}  // namespace overwave
