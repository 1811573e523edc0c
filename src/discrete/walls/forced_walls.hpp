// The forcing in the walls' compatibility conditions: with B = a + b d/dn and data g,
//   B L u = g_tt - B f,   and on a Dirichlet wall   L^2 u = g_tttt - f_tt - L f.
#pragma once

#include <complex>
#include <functional>

#include "core/formula/formula.hpp"
#include "discrete/walls/constraint_plan.hpp"

namespace overwave {

using SpaceFunction = std::function<std::complex<double>(const Vec3&)>;

/// g, B f or L f, as the point's part says, given g or f. To second order in its cell.
std::complex<double> wall_part(const Problem& problem, const DataPoint& point,
                               const SpaceFunction& function);

/// The same for all points of a wall at once, as a formula in their variables.
Formula wall_part(const Problem& problem, const Boundary& wall, WallPart part,
                  const Formula& function);

/// Marks the walls on which the forcing matters. The others keep their cheaper ghost rows.
void mark_forced_walls(Discretisation& discrete);

}  // namespace overwave
