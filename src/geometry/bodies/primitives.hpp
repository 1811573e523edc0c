// Simple shapes as closed surfaces, centred on the origin. A curved one has facets about `facet`
// across, and the volume of the true shape.
#pragma once

#include "geometry/bodies/body.hpp"

namespace overwave {

/// The points may run either way round.
Surface polygon_surface(std::vector<Vec3> points);

/// Its parts are xmin, xmax, and so on.
Surface box_surface(const BodyBox& box, int dimension);

Surface ellipsoid_surface(const BodyEllipsoid& ellipsoid, int dimension, double facet);

/// Its parts are side, zmin and zmax.
Surface cylinder_surface(const BodyCylinder& cylinder, double facet);

}  // namespace overwave
