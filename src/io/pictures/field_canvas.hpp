#pragma once

#include <string>
#include <vector>

#include "io/pictures/axes.hpp"
#include "io/pictures/pictures.hpp"

namespace overwave::pictures {

inline constexpr Colour not_finite = Colour::hex(0x20c020);

/// Cynthia Brewer's red-blue scheme, which readers with any colour vision can tell apart.
/// `share` runs from 0 to 1.
Colour diverging(double share);

/// Symmetric, so that zero is always the neutral colour.
Range value_range(const std::vector<double>& pixels);

/// What `draw_field` saves, on a scale from 0 or -`range.high` to `range.high`.
Canvas field_canvas(const OversetGrid& overset, const FieldSamples& samples,
                    const std::vector<double>& pixels, const Range& range, const std::string& title,
                    const std::string& label);

}  // namespace overwave::pictures
