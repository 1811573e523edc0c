#pragma once

// The stages of set-up that concern the medium, in their order.

#include "discrete/discretisation.hpp"
#include "geometry/bodies/body.hpp"

namespace overwave {

/// Notes the shape and spacing of each map. Throws InputError if one has another dimension.
void check_maps(Discretisation& discrete);

/// Bodies with walls are left to be cut out, and those with a material go into the medium.
void add_bodies(Discretisation& discrete, Bodies bodies);

/// Chooses by their surveys how the grids take the medium. Throws InputError if one cannot.
void add_surveys(Discretisation& discrete);

/// Notes the points a wavelength in the slowest material, and the fits of impedance walls.
void note_medium(Discretisation& discrete);

}  // namespace overwave
