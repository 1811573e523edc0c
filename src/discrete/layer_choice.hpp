// Which kind of layer a box gets beyond its absorbing sides, and how thick.
#pragma once

#include <string>

#include "geometry/absorbing_layer.hpp"
#include "overset/overset_grid.hpp"
#include "physics/problem.hpp"

namespace overwave {

struct LayerChoice {
  LayerSizes sizes;
  std::string note;  ///< why it is a supergrid layer, if the case did not ask for one
};

/// For a grid that has no layers yet. Throws InputError for too many cells, and where the case
/// insists on a matched layer that the grid cannot have.
LayerChoice choose_layers(const Problem& problem, const OversetGrid& overset, int number,
                          bool implicit);

}  // namespace overwave
