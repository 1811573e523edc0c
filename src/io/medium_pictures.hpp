#pragma once

// The medium in pictures. Nothing here communicates.

#include <string>

#include "discrete/discretisation.hpp"
#include "io/pictures/pictures.hpp"

namespace overwave {

/// Sets `samples.interfaces`, if the medium has any jump.
void mark_interfaces(const Discretisation& discrete, FieldSamples& samples);

/// Whether there is anything for `draw_medium` to show.
bool has_medium_picture(const Discretisation& discrete);
/// Those of the speed, the density and the attenuation that vary. Throws RunError.
void draw_medium(const Discretisation& discrete, const std::string& title, const std::string& path);

}  // namespace overwave
