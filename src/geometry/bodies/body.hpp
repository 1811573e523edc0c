// The bodies that are cut out of boxes: as a case states them, and as they are placed.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "geometry/bodies/surface.hpp"
#include "geometry/grid_spec.hpp"

namespace overwave {

/// A mesh in 3D, or an outline in 2D.
struct BodyFile {
  std::string path;  ///< from the working directory
};

struct BodyPolygon {
  std::vector<Vec3> points;
};

struct BodyBox {
  Vec3 size;
};

struct BodyEllipsoid {
  Vec3 radii;
};

struct BodyCylinder {
  double radius = 0, length = 0;
};

/// What fills a body that waves enter. A part that is not set is that of the medium round it.
struct BodyMaterial {
  std::optional<double> speed, density, attenuation;
};

/// The shape is scaled, then rotated about the origin, then moved by `center`.
struct BodySpec {
  std::string name;
  std::string origin;  ///< "hull.toml:14"
  std::variant<BodyFile, BodyPolygon, BodyBox, BodyEllipsoid, BodyCylinder, Surface> shape;
  double scale = 1;
  Vec3 rotate;  ///< degrees about x, then y, then z
  Vec3 center;
  bool room = false;                     ///< the waves are inside it
  std::map<std::string, WallTag> walls;  ///< by the name of a part
  std::optional<WallTag> other_parts;
  std::optional<int> refine;             ///< unset: chosen for each gap and edge
  std::vector<Vec3> copies;              ///< offsets; empty for a single body
  std::optional<BodyMaterial> material;  ///< in place of walls
};

struct BodySpecs {
  std::vector<BodySpec> list;
  bool first_grid_is_open = false;  ///< the case gives it no walls, so the rooms must lie inside it
};

/// One copy of a body, with a closed surface whose normals point out of it.
struct Body {
  std::string name, origin;
  bool room = false;
  std::optional<int> refine;
  Surface surface;
  std::vector<WallTag> walls;  ///< by part of the surface
  std::optional<BodyMaterial> material{};

  WallKind kind_of(const SurfaceFacet& facet) const {
    return walls.empty() ? WallKind::solid : walls[facet.part].kind;
  }
};

struct Bodies {
  std::vector<Body> list;
};

}  // namespace overwave
