// A wave problem and the way to solve it, as plain validated values.
// Inner code trusts these and parses nothing.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "geometry/grid_spec.hpp"
#include "physics/boundary.hpp"
#include "physics/medium.hpp"

namespace overwave {

enum class Stepping { spie, explicit_steps, implicit_steps };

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

/// The Laplacian of curved grids.
enum class OperatorType { automatic, paper, self_adjoint };

struct SchemeSpec {
  int order = 4;
  OperatorType curved_operator = OperatorType::automatic;
  Precision precision = Precision::double_words;  ///< of the fields
  Stepping stepping = Stepping::spie;
  /// Under SPIE: whether a grid of the domain, by its number, is implicit. Others are chosen by
  /// cost.
  std::map<int, bool> implicit_grids;
  double alpha2 = 1.0 / 4;
  double alpha4 = 1.0 / 12;
  UpwindSpec upwind;

  /// Whether the case tunes something that only the paper's implicit step has.
  bool tunes_paper_step() const {
    return alpha2 != SchemeSpec().alpha2 || alpha4 != SchemeSpec().alpha4 ||
           upwind.type == UpwindType::monolithic;
  }
};

/// The default of `time.cfl`. At order 8 a longer step would add more error than it saves work.
/// Implicit grids have the larger error in time, and an overlap feeds the waves that they slow
/// down.
constexpr double usual_cfl(int order, bool any_implicit = false) {
  return order <= 4 ? 0.9 : any_implicit ? 0.5 : 0.75;
}

struct TimeSpec {
  double end = 0;
  double cfl = usual_cfl(4);
  std::optional<double> cfl_with_implicit;  ///< in place of `cfl`, if any grid is implicit
  std::optional<double> dt;
  std::optional<double> wall_limit;  ///< seconds
};

enum class SolverMethod { automatic, direct, gmres, cg, lines, polynomial };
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

// Each has a header of its own, so that code which only passes a case on does not depend on it.
struct BodySpecs;      // geometry/bodies/body.hpp
struct Excitation;     // physics/excitation.hpp
struct Receivers;      // physics/receivers.hpp
struct IncidentWave;   // physics/incident_wave.hpp
struct HelmholtzSpec;  // physics/time_harmonic.hpp

struct Problem {
  std::string file;  ///< where it was stated, for messages

  Domain domain;
  Medium medium;
  /// Those that the domain's walls name. The first is always u = 0.
  std::vector<Boundary> boundaries{Boundary()};
  SchemeSpec scheme;
  TimeSpec time;
  SolverSpec solver;
  FunctionPtr exact;  ///< null: no exact solution is known
  InitialSpec initial;
  // Null where the case has none:
  std::shared_ptr<const BodySpecs> bodies;
  std::shared_ptr<const Excitation> excitation;  ///< [forcing] and [[source]]
  std::shared_ptr<const Receivers> receivers;
  std::shared_ptr<const IncidentWave> incident;
  std::shared_ptr<const HelmholtzSpec> helmholtz;
  std::vector<std::string> warnings;

  const Boundary& boundary(WallTag wall) const { return boundaries[wall.boundary]; }

  /// The tag for walls with this condition. Equal conditions get the same one.
  WallTag add_boundary(const Boundary& condition) {
    const auto known = std::find(boundaries.begin(), boundaries.end(), condition);
    const WallTag tag{static_cast<int>(known - boundaries.begin()),
                      condition.is_open()    ? WallKind::absorbing
                      : condition.admittance ? WallKind::impedance
                                             : WallKind::solid};
    if (known == boundaries.end()) boundaries.push_back(condition);
    return tag;
  }
};

}  // namespace overwave
