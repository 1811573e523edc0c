// The shapes that grids are built from, as plain validated values.
#pragma once

#include <array>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "core/vec3.hpp"

namespace overwave {

/// Results store these numbers.
enum class WallKind { solid, impedance, absorbing };

/// Marks a side as a wall. Geometry does not know what holds there, only which of the problem's
/// boundaries says so.
struct WallTag {
  int boundary = 0;
  WallKind kind = WallKind::solid;  ///< for pictures
};

struct BoxSpec {
  Vec3 min, max;
  std::array<bool, 3> periodic{};
  double rotate = 0;  ///< degrees, anticlockwise about the centre
};

struct AnnulusSpec {
  Vec3 center;
  double inner = 0, outer = 0;
  std::optional<std::array<double, 2>> z;  ///< set for a cylindrical shell
};

struct SphereSpec {
  Vec3 center;
  double inner = 0, outer = 0;
};

/// The outline is scaled, then rotated about the origin, then moved by `center`.
struct CurveSpec {
  std::vector<Vec3> points;  ///< empty when `file` or `naca` is given
  std::string naca;          ///< the four digits of a NACA section
  std::string file;          ///< a path that opens from the working directory
  double scale = 1;
  double rotate = 0;  ///< degrees, anticlockwise
  Vec3 center;
  bool inside = false;  ///< the waves are inside the outline
  std::optional<bool> closed;
  std::optional<double> width, corner_radius;
};

struct Plot3dSpec {
  std::string file;                             ///< a path that opens from the working directory
  std::optional<int> block;                     ///< from 1
  std::optional<std::array<bool, 3>> periodic;  ///< unset: found from the points
};

struct UserMapping;  // overwave/user_mapping.hpp

/// A grid from a mapping that a caller of the library supplies.
struct MappedSpec {
  std::shared_ptr<const UserMapping> mapping;
};

struct GridSpec {
  std::string name;
  std::string origin;  ///< "hole.toml:14"
  std::variant<BoxSpec, AnnulusSpec, SphereSpec, CurveSpec, Plot3dSpec, MappedSpec> shape;
  std::map<std::string, WallTag> walls;  ///< by side name; a side left out overlaps
  std::optional<WallTag> every_side;     ///< for the non-periodic sides that `walls` leaves out
  std::vector<int> cells;                ///< empty, or one count an axis
  std::optional<double> wall_spacing;
  std::vector<Vec3> copies;  ///< offsets; empty for a single grid as given
};

/// The rules by which grids are built. Older ones serve only to continue a checkpoint, whose fields
/// lie on the grids of its own version. The numbers are those that checkpoints hold.
enum class GridRules {
  keep_noise = 0,  ///< outlines keep their noise
  keep_sizes = 1,  ///< small boxes are not widened, and the rows of a smooth room may be far apart
  keep_supergrid = 2,  ///< every absorbing side has a supergrid layer
  keep_paper = 3,      ///< by default every grid has the paper's operator and implicit step
  keep_ghosts = 4,     ///< by default a stiff Robin wall has the paper's operator
  current = 5
};

struct Domain {
  int dimension = 0;              ///< 0 when only Plot3D files can tell
  std::optional<double> spacing;  ///< unset only when no grid needs it
  std::vector<GridSpec> grids;    ///< in rising priority

  GridRules rules = GridRules::current;
};

}  // namespace overwave
