#pragma once

#include <optional>

#include "io/plot/gallery.hpp"
#include "io/plot/stored_result.hpp"

namespace overwave {

/// Draws a snapshot, its error and an animation of all; or a time-harmonic field; or, if the result
/// has no field, its grids. Gives the gallery the case's title.
void plot_fields(const StoredResult& result, std::optional<int> snapshot, Gallery& gallery);

}  // namespace overwave
