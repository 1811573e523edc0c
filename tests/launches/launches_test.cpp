// The launches, waits and memory of a step.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include "case/read_case.hpp"
#include "hooks.hpp"
#include "time/discretise.hpp"
#include "time/stepper.hpp"

namespace overwave {
namespace {

std::string holes(int side) {
  return fmt::format(R"toml(
    domain.spacing = 0.05
    time.end = 10
    initial.u = "exp(-10 * (x^2 + y^2))"
    [[source]]
    position = [-3, -3]
    signal = "sin(t)"
    [[grid]]
    name = "room"
    type = "box"
    min = [-4, -4]
    max = [5, 5]
    boundary = "neumann"
    [[grid]]
    name = "hole"
    type = "annulus"
    center = [2, 2]
    radius = [0.05, 0.35]
    wall_spacing = 0.01
    stepping = "implicit"
    boundary = {{ inner = "dirichlet" }}
    copies = {{ count = [{0}, {0}], step = [1.2, 1.2] }}
  )toml",
                     side);
}

/// Of the steps between two checks for a blow-up, each of which is one reduction.
Requests requests_a_step(const Problem& problem) {
  constexpr int steps = 20;
  const Communicator world(MPI_COMM_SELF);
  const Discretisation discrete = discretise(problem, world);
  Stepper stepper(discrete, world);
  for (int n = 0; n < 3; ++n) stepper.step();
  const Hooks hooks;
  for (int n = 0; n < steps; ++n) stepper.step();
  Requests requests = counted;
  EXPECT_EQ(requests.launches % steps, 0);
  requests.launches /= steps;
  return requests;
}

TEST(Launches, HooksSeeWhatTheyCount) {
  const Hooks hooks;
  const Kokkos::View<double*> a("a", 8);
  Kokkos::deep_copy(Kokkos::create_mirror(a), a);
  wait_for(Space());
  EXPECT_EQ(counted.allocations, 2);
  EXPECT_EQ(counted.copies, 1);
  EXPECT_GT(counted.fences, 0);
}

TEST(Launches, AreFewAndFixedAndNothingWaitsForThem) {
  const std::vector<std::vector<std::string>> variants{
      {"solver.method=direct"},
      {"scheme.stepping=explicit"},
      {"scheme.stepping=explicit", "scheme.operator=self-adjoint"},
      {"solver.method=lines"},
      {"solver.method=direct", "scheme.precision=single"},
      {"solver.method=direct", "grid.room.boundary=absorbing", "forcing.f=exp(-x^2) * sin(t)"}};
  for (const auto& changes : variants) {
    SCOPED_TRACE(changes.back());
    const Requests few = requests_a_step(parse_case(holes(2), "holes.toml", changes));
    const Requests many = requests_a_step(parse_case(holes(4), "holes.toml", changes));
    EXPECT_EQ(many.launches, few.launches);
    EXPECT_GT(many.launches, 0);
    EXPECT_LE(many.launches, 24);
    EXPECT_EQ(many.launches_outside_regions, 0);
    EXPECT_EQ(many.reductions, 0);
    EXPECT_EQ(many.allocations, 0);
    EXPECT_EQ(many.copies, 0);
    EXPECT_EQ(many.fences, 0);
    RecordProperty(fmt::format("launches_{}", &changes - variants.data()), many.launches);
  }
}

TEST(Launches, ASpieStepTakesAtMostSixteen) {
  for (const char* name : {"small-hole", "holes-aligned", "holes-offset"}) {
    const Requests requests =
        requests_a_step(read_case(fmt::format("{}/cases/{}.toml", OVERWAVE_SOURCE_DIR, name), {}));
    EXPECT_LE(requests.launches, 16) << name;
    EXPECT_EQ(requests.reductions + requests.allocations + requests.copies + requests.fences, 0);
    RecordProperty(name, requests.launches);
  }
}

TEST(Memory, ABoxPointTakesAtMostTwentyBytesOrElevenInSinglePrecision) {
  const std::string plane_wave = holes(1) + "[exact]\nu = 'sin(x - t)'\n";
  for (const auto& [precision, most] : {std::pair{"double", 20}, {"single", 11}}) {
    const Communicator world(MPI_COMM_SELF);
    const Discretisation discrete = discretise(
        parse_case(plane_wave, "holes.toml",
                   {fmt::format("scheme.precision={}", precision), "grid.room.max=[120, 120]"}),
        world);
    const Hooks hooks;
    Stepper stepper(discrete, world);
    for (int n = 0; n < 3; ++n) stepper.step();
    stepper.diagnose();
    const double bytes = counted.most_bytes / static_cast<double>(discrete.grids[0].nodes.size());
    EXPECT_LE(bytes, most) << precision;
    RecordProperty(precision, fmt::format("{:.1f}", bytes));
  }
}

TEST(Memory, OnlyTheTimeLevelsGrowWithABox) {
  for (const char* variant : {"solver.method=direct", "solver.method=gmres",
                              "scheme.upwind.type=monolithic", "scheme.precision=single"}) {
    // Of one level, and of all but the levels.
    const auto bytes_with = [&](const char* corner) {
      const Communicator world(MPI_COMM_SELF);
      const Discretisation discrete =
          discretise(parse_case(holes(2), "holes.toml", {variant, corner}), world);
      const Hooks hooks;
      const Stepper stepper(discrete, world);
      const double level = counted.bytes.at("overwave::level_a");
      return std::pair{level, counted.bytes_in_use - 2 * level};
    };
    const auto [level, others] = bytes_with("grid.room.max=[60, 60]");
    EXPECT_LT(others - bytes_with("grid.room.max=[5, 5]").second, 0.2 * level) << variant;
  }
}

TEST(Launches, KrylovSolvesAllocateNothing) {
  for (const char* preconditioner : {"jacobi", "multigrid"}) {
    const Communicator world(MPI_COMM_SELF);
    const Discretisation discrete = discretise(
        parse_case(
            holes(2), "holes.toml",
            {"solver.method=gmres", fmt::format("solver.preconditioner={}", preconditioner)}),
        world);
    Stepper stepper(discrete, world);
    for (int n = 0; n < 5; ++n) stepper.step();
    const Hooks hooks;
    for (int n = 0; n < 3; ++n) stepper.step();
    EXPECT_GT(counted.reductions, 0);
    EXPECT_EQ(counted.allocations, 0) << preconditioner;
  }
}

}  // namespace
}  // namespace overwave
