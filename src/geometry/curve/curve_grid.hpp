#pragma once

#include <vector>

#include "geometry/build_grids.hpp"

namespace overwave {

/// The ring along a curve's wall. Where the shape is too tight for the case's spacing, the ring is
/// finer, and a box as fine comes before it. Adds notes and warnings to `report`.
std::vector<ComponentGrid> build_curve_grids(const GridSpec& spec, const CurveSpec& curve,
                                             const Domain& domain, Geometry& report);

/// Roughly how many nodes the ring has.
double estimate_curve_nodes(const GridSpec& spec, const CurveSpec& curve, const Domain& domain);

}  // namespace overwave
