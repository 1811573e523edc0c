// Krylov solves inside the time step, against factors. Random data leaves no easy first guess.
#include <gmock/gmock.h>

#include "tests/time/trial.hpp"

namespace overwave {
namespace {

using testing::HasSubstr;

/// Expects the direct solver's field, and returns the mean count of iterations.
double iterations_for(const std::string& name, const Settings& settings, const Settings& solver) {
  const Trial direct(shipped(name, settings + Settings{"solver.method=direct"}));
  const Trial iterated(shipped(name, settings + solver));
  EXPECT_GT(direct.end.max_abs, 0.1);
  EXPECT_LT(largest_difference(direct, iterated), 1e-7)
      << testing::PrintToString(settings + solver);
  EXPECT_GT(iterated.stepper.solver_report().mean_iterations, 1);
  return iterated.stepper.solver_report().mean_iterations;
}

const Settings gmres{"solver.method=gmres"};

TEST(ImplicitDisk, IterationsAreFewAndDoNotGrowWithTheGrid) {
  const Settings large{"time.cfl=10", "time.end=2.2 / j"};
  const double coarse = iterations_for("disk-random-implicit", large + Settings{"j=8"}, gmres);
  const Trial fine(shipped("disk-random-implicit", large + gmres + Settings{"j=24"}));
  EXPECT_EQ(fine.stepper.solver_report().preconditioner, "multigrid");
  EXPECT_LE(coarse, 40);
  EXPECT_LE(fine.stepper.solver_report().mean_iterations, 1.3 * coarse);
}

TEST(ImplicitDisk, EveryPreconditionerGivesTheDirectAnswer) {
  for (const Settings& scheme : std::vector<Settings>{{"scheme.order=2"},
                                                      {"grid.ring.boundary.outer=neumann"},
                                                      {"scheme.upwind.type=monolithic"},
                                                      {"scheme.alpha2=0.5", "scheme.alpha4=0.2"}}) {
    const Settings settings = scheme + Settings{"j=2", "time.cfl=3", "time.end=0.4"};
    const auto with = [&](const std::string& name) {
      return iterations_for("disk-random-implicit", settings,
                            gmres + Settings{"solver.preconditioner=" + name});
    };
    const double jacobi = with("jacobi");
    for (const char* name : {"chebyshev", "ilu", "multigrid"}) EXPECT_LT(with(name), 0.6 * jacobi);
  }
}

TEST(Multigrid, CopesWithStretchedRingsAndHolesInBoxes) {
  for (const Settings& settings :
       std::vector<Settings>{{"radius=0.001"},
                             {"grid.hole.wall_spacing=3e-4", "grid.hole.boundary.inner=neumann"},
                             {"scheme.stepping=implicit", "time.dt=0.2", "time.end=0.6"}}) {
    const Settings hole{"j=2", "time.end=0.1", "grid.hole.stepping=implicit"};
    EXPECT_LE(iterations_for("small-hole-random", hole + settings, gmres), 40);
  }
}

TEST(Multigrid, CopesWithASmallSphere) {
  const Trial trial(shipped("small-sphere", {"j=4", "time.end=0.03", "initial.type=random",
                                             "grid.shell.stepping=implicit", "solver.method=gmres",
                                             "grid.background.min=[-0.6, -0.6, -0.6]",
                                             "grid.background.max=[0.6, 0.6, 0.6]"}));
  EXPECT_EQ(trial.stepper.solver_report().method, "gmres");
  EXPECT_LE(trial.stepper.solver_report().mean_iterations, 30);
}

TEST(ConjugateGradients, ServeBoxesAndRefuseTheRest) {
  constexpr const char* box = R"toml(
    domain.spacing = 0.03
    scheme.stepping = "implicit"
    time = { end = 0.2, cfl = 4 }
    initial.type = "random"
    [[grid]]
    name = "box"
    type = "box"
    min = [0, 0]
    max = [1, 1.3]
    boundary = { xmin = "dirichlet", others = "neumann" })toml";
  for (const Settings& variant : std::vector<Settings>{
           {},
           {"scheme.order=2"},
           {"grid.box.periodic=['y']", "scheme.upwind={type = 'monolithic', reach = 'all'}"}}) {
    const Trial direct(parse_case(box, "box.toml", variant + Settings{"solver.method=direct"}));
    for (const std::string name : {"jacobi", "chebyshev", "ilu", "multigrid"}) {
      const Trial trial(
          parse_case(box, "box.toml",
                     variant + Settings{"solver.method=cg", "solver.preconditioner=" + name}));
      EXPECT_EQ(trial.stepper.solver_report().method, "cg");
      EXPECT_LT(largest_difference(direct, trial), 1e-7) << name;
    }
  }
  EXPECT_THAT(message_of<InputError>(shipped("disk-random-implicit", {"j=2", "solver.method=cg"})),
              HasSubstr("not symmetric"));
}

TEST(Krylov, FailureGivesTheResidualAndARemedy) {
  const Settings few{"j=2", "solver.max_iterations=2"};
  EXPECT_THAT(
      message_of<RunError>(shipped("disk-random-implicit", gmres + few)),
      testing::AllOf(HasSubstr("the residual is"), HasSubstr("Raise solver.max_iterations")));
}

}  // namespace
}  // namespace overwave
