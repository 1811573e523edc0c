// What the implicit solves of the shipped cases ask of the device.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <random>

#include "hooks.hpp"
#include "linear/device/direct_solver.hpp"
#include "tests/time/trial.hpp"
#include "time/implicit_rows.hpp"

namespace overwave {
namespace {

/// Its launches include the reductions and the copies.
template <class Work>
Requests calls_of(const Work& work) {
  const Hooks hooks;
  work();
  counted.launches += counted.reductions + counted.copies;
  return counted;
}

/// On a GPU there is no other form to compare with.
using HostSolver = std::conditional_t<has_gpu, StagedSolver, PanelSolver>;

/// Solves a case's factored blocks for a rough solution in the form for a GPU, and expects what the
/// form for a CPU finds, at the cost that was estimated. Returns the stages.
int stages_of(const std::string& name, const Settings& settings = {}) {
  SCOPED_TRACE(name + testing::PrintToString(settings));
  const Discretisation discrete = discretise(
      shipped(name, settings + Settings{"solver.method=direct"}), Communicator(MPI_COMM_SELF));
  const ImplicitRows rows = assemble_implicit_rows(Subdomain(discrete, 0));
  std::mt19937 random(1);
  std::vector<double> x(rows.factored_slots.size()), b(x.size());
  for (double& value : x) value = std::uniform_real_distribution<double>(-1, 1)(random);
  std::vector<FamilySize> sizes;
  for (const SystemFamily& family : rows.factored) {
    sizes.push_back({family.matrix.rows(), static_cast<int>(family.offsets.size())});
    for (const int offset : family.offsets) {
      for_each_entry(family.matrix, [&](int row, int column, double weight) {
        b[offset + row] += weight * x[offset + column];
      });
    }
  }
  const Array<double> by_host = upload("by_host", b), by_stages = upload("by_stages", b);
  HostSolver(Space(), rows.factored).solve(Space(), VectorSides{by_host, by_host});
  const StagedSolver solver(Space(), rows.factored);
  const Requests made = calls_of([&] { solver.solve(Space(), VectorSides{by_stages, by_stages}); });
  EXPECT_EQ(made.launches, solver.stages());
  EXPECT_EQ(made.reductions + made.copies + made.fences, 0);
  const std::vector<double> expected = download(by_host), found = download(by_stages);
  int wrong = 0;
  for (std::size_t n = 0; n < x.size(); ++n) {
    if (!(std::abs(found[n] - expected[n]) < 1e-8 && std::abs(found[n] - x[n]) < 1e-8)) ++wrong;
  }
  EXPECT_EQ(wrong, 0);

  const StagedCost foreseen = estimate_staged_solve(2, 4, sizes);
  EXPECT_NEAR(foreseen.stages, solver.stages(), 2);
  EXPECT_NEAR(foreseen.device_bytes / solver.cost().device_bytes, 1.1, 0.2);
  testing::Test::RecordProperty(
      name,
      fmt::format("{} unknowns, {} stages, {:.1f} MB, {:.1f} MB foreseen", x.size(),
                  solver.stages(), solver.cost().device_bytes / 1e6, foreseen.device_bytes / 1e6));
  return solver.stages();
}

TEST(DirectSolves, TakeTwoLaunchesInTheStiffCases) {
  for (const char* name : {"small-hole", "holes-aligned", "holes-offset", "knife-edge"}) {
    EXPECT_EQ(stages_of(name), 2);
  }
}

TEST(DirectSolves, TakeFewInLargeBlocks) {
  const Settings implicit{"scheme.stepping=implicit", "time.cfl=10"};
  const Settings tiny_hole{"radius=1e-3", "j=6", "grid.hole.boundary.inner=neumann"};
  for (const int stages :
       {stages_of("disk", implicit + Settings{"j=6"}), stages_of("small-hole-random", tiny_hole)}) {
    EXPECT_GT(stages, 2);
    EXPECT_LE(stages, 12);
  }
}

/// The most launches in a step. Expects one reduction for the guess and one for each iteration, and
/// no other wait; `spare` more are allowed.
int krylov_launches(const Problem& problem, int spare) {
  const Communicator world(MPI_COMM_SELF);
  const Discretisation discrete = discretise(problem, world);
  Stepper stepper(discrete, world);
  for (int n = 0; n < 2; ++n) stepper.step();
  // The mean is over the solves, of which there is one in each step.
  const auto iterations = [&] {
    return std::lround(stepper.solver_report().mean_iterations *
                       static_cast<double>(stepper.steps_taken()));
  };
  int most = 0;
  for (int n = 0; n < 6; ++n) {
    const auto before = iterations();
    const Requests made = calls_of([&] { stepper.step(); });
    EXPECT_GT(iterations(), before);
    EXPECT_EQ(made.reductions, 1 + spare + iterations() - before);
    EXPECT_EQ(made.copies, 0);
    EXPECT_EQ(made.fences, 0);
    most = std::max(most, made.launches);
  }
  return most;
}

const Settings by_gmres{"solver.method=gmres", "grid.hole.stepping=implicit"};

TEST(KrylovSolves, TakeAtMost200LaunchesAStepRoundTheSmallHole) {
  const int launches = krylov_launches(shipped("small-hole", by_gmres), 0);
  EXPECT_LE(launches, 200);
  RecordProperty("launches", launches);
}

TEST(KrylovSolves, WaitOnceAnIterationWithAnyPreconditioner) {
  for (const std::string name : {"chebyshev", "ilu"}) {
    krylov_launches(shipped("small-hole", by_gmres + Settings{"j=2", "time.dt=0.002",
                                                              "solver.preconditioner=" + name}),
                    0);
  }
  krylov_launches(shipped("small-hole", by_gmres + Settings{"j=6"}), 0);

  // Conjugate gradients need one more to see that they are done.
  constexpr const char* box = R"toml(
    domain.spacing = 0.03
    scheme.stepping = "implicit"
    solver.method = "cg"
    time = { end = 2, cfl = 3 }
    initial.type = "random"
    [[grid]]
    name = "room"
    type = "box"
    min = [0, 0]
    max = [1, 1]
    boundary = "dirichlet"
  )toml";
  krylov_launches(parse_case(box, "box.toml", {}), 1);
}

}  // namespace
}  // namespace overwave
