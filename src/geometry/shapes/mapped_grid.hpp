#pragma once

#include "geometry/build_grids.hpp"

namespace overwave {

/// The grid through the nodes of a caller's mapping. Throws InputError.
ComponentGrid build_mapped_grid(const GridSpec& spec, const MappedSpec& mapped,
                                const Domain& domain, Geometry& report);

double count_mapped_nodes(const GridSpec& spec, const MappedSpec& mapped, const Domain& domain);

}  // namespace overwave
