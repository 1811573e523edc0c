// A validated case as plain values. Inner code trusts these and parses nothing.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "case/function.hpp"
#include "case/vec3.hpp"

namespace overwave {

enum class BoundaryType { dirichlet, neumann, robin, exact, absorbing };

/// a u + b du/dn = data, n the outward normal. Dirichlet and `exact` have (a, b) = (1, 0), Neumann
/// (0, 1), and Robin b != 0. The data of an `exact` side is the exact solution.
struct BoundarySpec {
  BoundaryType type = BoundaryType::dirichlet;
  double a = 1;
  double b = 0;
  FunctionPtr data;
  std::optional<double> width;  ///< of an absorbing side's layer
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

struct UserMapping;  // case/user_mapping.hpp

/// A grid from a mapping that a caller of the library supplies.
struct MappedSpec {
  std::shared_ptr<const UserMapping> mapping;
};

enum class Stepping { spie, explicit_steps, implicit_steps };

struct GridSpec {
  std::string name;
  std::string origin;  ///< "hole.toml:14"
  std::variant<BoxSpec, AnnulusSpec, SphereSpec, CurveSpec, Plot3dSpec, MappedSpec> shape;
  std::map<std::string, BoundarySpec> walls;  ///< by side name; a side left out overlaps
  std::optional<BoundarySpec> every_side;     ///< `boundary = "type"`: all non-periodic sides
  std::vector<int> cells;                     ///< empty, or one count an axis
  std::optional<double> wall_spacing;
  std::optional<bool> implicit;  ///< unset: chosen by cost
  std::vector<Vec3> copies;      ///< offsets; empty for a single grid as given
};

enum class UpwindType { corrector, monolithic, none };
enum class UpwindCoefficient { local, grid };

struct UpwindSpec {
  UpwindType type = UpwindType::corrector;
  int corrections = 2;
  double safety = 0.9;
  UpwindCoefficient coefficient = UpwindCoefficient::local;
  std::optional<int> reach = 8;  ///< unset: all
};

enum class Precision { double_words, single_words };

struct SchemeSpec {
  int order = 4;
  Precision precision = Precision::double_words;  ///< of the fields
  Stepping stepping = Stepping::spie;
  double alpha2 = 1.0 / 4;
  double alpha4 = 1.0 / 12;
  UpwindSpec upwind;
};

struct TimeSpec {
  double end = 0;
  double cfl = 0.9;
  std::optional<double> dt;
  std::optional<double> wall_limit;  ///< seconds
};

enum class SolverMethod { automatic, direct, gmres, cg };
enum class PreconditionerType { automatic, jacobi, chebyshev, ilu, multigrid };

/// As a case names them, in the order above.
inline constexpr std::array<const char*, 5> preconditioner_names{"auto", "jacobi", "chebyshev",
                                                                 "ilu", "multigrid"};

struct SolverSpec {
  SolverMethod method = SolverMethod::automatic;
  std::string method_origin;  ///< "hole.toml:31: solver.method"
  PreconditionerType preconditioner = PreconditionerType::automatic;
  double tolerance = 1e-10;
  int max_iterations = 2000;
};

/// Already resolved: from [initial], else from [exact], else rest. Evaluated at t = 0.
struct InitialSpec {
  FunctionPtr u, ut;
  std::optional<std::uint64_t> random_seed;  ///< set: u uniform in [-1, 1], ut = 0
};

struct OutputSpec {
  int snapshots = 10;
  bool pictures = true;
  std::optional<std::int64_t> checkpoint_every;
};

// Each has a header of its own, so that code which only passes a case on does not depend on it.
struct Excitation;     // case/excitation.hpp
struct Receivers;      // case/receivers.hpp
struct IncidentWave;   // case/incident_wave.hpp
struct HelmholtzSpec;  // case/helmholtz_spec.hpp

struct CaseSpec {
  std::string file;  ///< as the user named it
  std::string name;  ///< the file's stem
  std::string title;
  std::string resolved;  ///< the case as TOML, with the overrides applied
  std::map<std::string, double> parameters;
  int dimension = 0;              ///< 0 when only Plot3D files can tell
  std::optional<double> spacing;  ///< unset only when no grid needs it
  double wave_speed = 1;          ///< if it varies, a typical value
  FunctionPtr varying_speed;      ///< null if the speed is constant
  std::vector<GridSpec> grids;
  SchemeSpec scheme;
  TimeSpec time;
  SolverSpec solver;
  FunctionPtr exact;  ///< null: no exact solution is known
  InitialSpec initial;
  OutputSpec output;
  // Null where the case has none:
  std::shared_ptr<const Excitation> excitation;  ///< [forcing] and [[source]]
  std::shared_ptr<const Receivers> receivers;
  std::shared_ptr<const IncidentWave> incident;
  std::shared_ptr<const HelmholtzSpec> helmholtz;
  std::vector<std::string> warnings;
};

}  // namespace overwave
