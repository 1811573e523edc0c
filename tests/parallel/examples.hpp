// Small cases, each with something that sharing out the work could break.
#pragma once

#include <ostream>
#include <string>
#include <vector>

namespace overwave {

struct Example {
  std::string name;
  const char* text;
  std::vector<std::string> overrides;
  const char* solver;  ///< the method that the example is there to try
};

inline std::ostream& operator<<(std::ostream& stream, const Example& example) {
  return stream << example.name;
}

/// The body lies in the middle of the box, where ranks meet, and `far` moves everything.
inline constexpr const char* body_case = R"toml(
parameters.far = 0
domain.spacing = 0.05
exact.u = "sin(3 * (0.6 * (x - far) + 0.8 * (y + far) - t))"
boundary.robin = { type = "robin", a = 1, b = 2, value = "exact" }
boundary.neumann_data = { type = "neumann", value = "exact" }
boundary.dirichlet_data = { type = "dirichlet", value = "exact" }
time.end = 0.4

[[grid]]
name = "background"
type = "box"
min = ["far - 1", "-far - 1"]
max = ["far + 1", "-far + 1"]
boundary = { xmin = "exact", xmax = "robin", ymin = "neumann_data", ymax = "dirichlet_data" }

[[grid]]
name = "body"
type = "annulus"
center = ["far", "-far"]
radius = [0.2, 0.45]
wall_spacing = 0.02
stepping = "explicit"
boundary = { inner = "neumann_data" }
)toml";

/// The outer rings reach across the periodic sides.
inline constexpr const char* holes_case = R"toml(
domain.spacing = 0.025
initial = { type = "random", seed = 7 }
time.end = 0.2

[[grid]]
name = "background"
type = "box"
min = [-0.75, -0.5]
max = [0.75, 0.5]
periodic = ["x", "y"]

[[grid]]
name = "hole"
type = "annulus"
radius = [0.05, 0.17]
wall_spacing = 0.008
stepping = "implicit"
boundary = { inner = "dirichlet" }
copies = { count = [3, 2], step = [0.5, 0.5] }
)toml";

inline constexpr const char* outline_case = R"toml(
domain.spacing = 0.05
initial.type = "random"
time.end = 0.2

[[grid]]
name = "background"
type = "box"
min = [-1.5, -1.2]
max = [1.5, 1.2]
boundary = "neumann"

[[grid]]
name = "bean"
type = "curve"
points = [[0.5, 0], [0.43, 0.2], [0.25, 0.3], [0, 0.24], [-0.25, 0.3], [-0.43, 0.2], [-0.5, 0],
  [-0.43, -0.18], [-0.25, -0.3], [0, -0.34], [0.25, -0.3], [0.43, -0.18]]
stepping = "implicit"
boundary = "neumann"
)toml";

inline constexpr const char* box_case = R"toml(
grid = [{ name = "box", type = "box", min = [0, 0], max = [1, 1], cells = [6, 6], boundary = "neumann" }]
initial.type = "random"
time.end = 0.5
)toml";

inline constexpr const char* pipe_case = R"toml(
domain.spacing = 0.05
initial.type = "random"
time.end = 0.1

[[grid]]
name = "background"
type = "box"
min = [-0.7, -0.7, 0]
max = [0.7, 0.7, 0.4]
boundary = { zmin = "dirichlet", zmax = "neumann" }

[[grid]]
name = "shell"
type = "annulus"
radius = [0.4, 0.6]
z = [0, 0.4]
stepping = "explicit"
boundary = { outer = "neumann", zmin = "dirichlet", zmax = "neumann" }
)toml";

inline constexpr const char* sphere_case = R"toml(
domain.spacing = 0.075
exact = { type = "sphere-scattering", radius = 0.5 }
scheme.stepping = "explicit"
time.end = 0.1

[[grid]]
name = "background"
type = "box"
min = [-1.2, -1.2, -1.2]
max = [1.2, 1.2, 1.2]
boundary = "exact"

[[grid]]
name = "shell"
type = "sphere"
radius = [0.5, 0.7]
boundary = { inner = "dirichlet" }
)toml";

/// Ranks cut through the blocks that the fine box damps, and through the jump in speed.
inline constexpr const char* refined_case = R"toml(
domain = { spacing = 0.1, wave_speed = "x + 0.3 * y < 0.05 ? 0.6 : 1" }
initial.type = "random"
time.end = 0.2

[[grid]]
name = "coarse"
type = "box"
min = [-1, -1]
max = [1, 1]
boundary = "neumann"

[[grid]]
name = "fine"
type = "box"
min = [-0.5, -1]
max = [0.5, 0]
cells = [50, 70]
stepping = "explicit"
boundary = { ymin = "neumann" }
)toml";

inline std::vector<Example> examples() {
  const std::string implicit_body = "grid.body.stepping=implicit";
  const std::string direct = "solver.method=direct";
  const std::string krylov = "solver.method=gmres";
  const std::string self_adjoint = "scheme.operator=self-adjoint";
  const std::string thin_body = "grid.body.wall_spacing=0.002";
  const std::string random = "initial.type=random";
  const std::string periodic = "grid.box.boundary={}";
  return {
      {"BodyWhereRanksMeet", body_case, {}, "none"},
      {"SecondOrder", body_case, {"scheme.order=2", implicit_body, direct}, "direct"},
      {"RotatedBox", body_case, {"grid.background.rotate=30", random}, "none"},
      {"MovingForcing",
       body_case,
       {"forcing.f=90 * exp(-200 * ((x - t)^2 + (y - 0.4)^2))"},
       "none"},
      {"FarFromTheOrigin", body_case, {"far=1e5", implicit_body, direct}, "direct"},
      {"DampingEverywhere", body_case, {"scheme.upwind.reach=all", random}, "none"},
      {"KrylovRing", body_case, {implicit_body, krylov}, "gmres"},
      {"KrylovEverywhere",
       body_case,
       {"scheme.stepping=implicit", krylov, "time.end=0.1"},
       "gmres"},
      {"OneDirectBlock", body_case, {"scheme.stepping=implicit", direct}, "direct"},
      {"Monolithic", body_case, {"scheme.upwind.type=monolithic", implicit_body, direct}, "direct"},
      {"PeriodicHoles", holes_case, {direct}, "direct"},
      {"BoxThatAdvancesInPieces", holes_case, {direct, "grid.background.max=[14,14]"}, "direct"},
      {"RefinedBoxAcrossAJump", refined_case, {}, "none"},
      {"Outline", outline_case, {direct}, "direct"},
      {"PatchesThinnerThanHalos", box_case, {}, "none"},
      {"ThinPeriodicPatches", box_case, {periodic, R"(grid.box.periodic=["x","y"])"}, "none"},
      {"ThinKrylovPatches", box_case, {"scheme.stepping=implicit", krylov}, "gmres"},
      {"ShortString",
       box_case,
       {"grid.box.min=[0]", "grid.box.max=[1]", "grid.box.cells=[6]",
        "grid.box.boundary=dirichlet"},
       "none"},
      {"ThinPeriodicPatchesIn3D",
       box_case,
       {"grid.box.min=[0,0,0]", "grid.box.max=[1,1,1]", "grid.box.cells=[7,6,6]",
        R"(grid.box.periodic=["z"])"},
       "none"},
      {"EighthOrder", body_case, {"scheme.order=8", implicit_body, direct}, "direct"},
      {"OpenSidesRoundABody",
       body_case,
       {"grid.background.boundary=absorbing", "initial={type='random'}", implicit_body, direct},
       "direct"},
      {"OpenMediumIn3D",
       box_case,
       {"grid.box.min=[0,0,0]", "grid.box.max=[1,1,1]", "grid.box.cells=[12,9,10]",
        "grid.box.boundary={zmin='neumann', others='absorbing'}", "scheme.order=8",
        "domain.wave_speed=1 + 0.2 * x * y - 0.1 * z"},
       "none"},
      {"SelfAdjointBody", body_case, {self_adjoint, "grid.body.radius=[0.1,0.6]"}, "none"},
      {"SelfAdjointKrylovRing", body_case, {self_adjoint, implicit_body, krylov}, "gmres"},
      {"SelfAdjointPipe", pipe_case, {self_adjoint, "domain.spacing=0.04"}, "none"},
      {"LineSolves", body_case, {implicit_body, thin_body, "solver.method=lines"}, "lines"},
      {"Polynomial", body_case, {implicit_body, "solver.method=polynomial"}, "polynomial"},
      {"LinesRoundASphere",
       sphere_case,
       {"scheme.stepping=spie", "grid.shell.wall_spacing=0.003", "solver.method=lines"},
       "lines"},
      {"Pipe", pipe_case, {}, "none"},
      {"KrylovPipe", pipe_case, {"grid.shell.stepping=implicit", krylov}, "gmres"},
      {"Sphere", sphere_case, {}, "none"}};
}

}  // namespace overwave
