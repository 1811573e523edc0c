// The model of a GPU, against what the program really asks for.
#include <fmt/format.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "hooks.hpp"
#include "studies/device/tile_traffic.hpp"
#include "tests/time/trial.hpp"
#include "time/device/integrator.hpp"

namespace overwave {
namespace {

Discretisation planned(const Problem& problem, const Gpu& gpu) {
  return discretise(problem, Communicator(MPI_COMM_SELF), {}, gpu);
}

TEST(GpuModel, CountsTheLaunchesOfAStep) {
  for (const Problem& problem :
       {Problem(shipped("small-hole", {})), Problem(shipped("disk", {"j=2"})),
        Problem(shipped("small-hole", {"scheme.stepping=explicit"})),
        Problem(shipped("sphere-scattering", {"j=2"}))}) {
    const Discretisation discrete = planned(problem, {a100});
    Stepper stepper(discrete, Communicator(MPI_COMM_SELF));
    stepper.step();
    const Hooks hooks;
    stepper.step();
    // A CPU's direct solve is one launch, and a GPU's two.
    EXPECT_NEAR(discrete.plan.overhead / a100.launch, counted.launches, runs_on_host ? 1 : 0)
        << problem.file;
  }
}

TEST(GpuModel, FactorsWhereACpuWouldIterate) {
  const Problem problem = shipped("disk", {"j=16", "scheme.stepping=implicit", "time.cfl=0.5"});
  EXPECT_FALSE(planned(problem, {}).plan.blocks.at(0).direct);
  EXPECT_TRUE(planned(problem, {a100}).plan.blocks.at(0).direct);
}

TEST(GpuModel, StepsAsACpuDoesUnlessThatIsFarSlower) {
  for (const char* name : {"disk", "cylinder", "small-hole", "airfoil"})
    EXPECT_EQ(planned(shipped(name), {a100}).plan.dt, planned(shipped(name), {}).plan.dt) << name;
  const Problem iterated = shipped("small-hole", {"solver.method=gmres"});
  EXPECT_TRUE(planned(iterated, {}).plan.blocks.empty());
  EXPECT_FALSE(planned(iterated, {a100}).plan.blocks.empty());
}

TEST(GpuModel, RefusesJustTheCasesThatDoNotFit) {
  const Problem problem = shipped("small-hole", {"j=24", "scheme.stepping=explicit"});
  const Discretisation discrete = planned(problem, {a100});
  double used = 0;
  {
    const Hooks hooks;
    Stepper(discrete, Communicator(MPI_COMM_SELF)).step();
    used = counted.most_bytes;
  }
  EXPECT_NO_THROW(planned(problem, {a100, 1.3 * used}));
  EXPECT_THAT(
      [&] {
        planned(problem, {a100, 0.9 * used});
      },
      testing::ThrowsMessage<InputError>(testing::HasSubstr("of device memory")));
}

template <int Lanes>
double traffic_of_a_cube(int side) {
  using Shape = TeamsOfLanes<Lanes>;
  const int row = (side + 6 + 7) / 8 * 8;
  const Address first{8 + 3 * row + 3 * row * (side + 6), {row, row * (side + 6)}};
  const Block cube{0, {}, {side, side, side}, first, first, first};
  return bytes_from_l2<4, double, Shape>(BasicIterationSpace<Shape>(Space(), {cube}, {}).blocks());
}

TEST(Tiles, AskL2ForAtMost40BytesAPoint) {
  for (const int side : {200, 256, 513}) {
    const double nvidia = traffic_of_a_cube<32>(side), amd = traffic_of_a_cube<64>(side);
    EXPECT_LE(nvidia, 40) << side;
    EXPECT_LE(amd, 40) << side;
    EXPECT_GT(nvidia, 24);
    RecordProperty(fmt::format("cube_{}", side), fmt::format("{:.1f} {:.1f}", nvidia, amd));
  }
}

TEST(Tiles, StayDeepRoundABody) {
  if (runs_on_host) GTEST_SKIP() << "a CPU has no tiles";
  const Discretisation discrete = planned(shipped("sphere-scattering", {"j=6"}), {a100});
  const DeviceGrid grid(Space(), discrete, 0);
  const Region box = grid.select(grid.advanced, [](int number) { return number == 0; });
  const double bytes = bytes_from_l2<4, double, TeamsOverTiles>(grid.nodes(box).blocks());
  EXPECT_LE(bytes, 40);
  RecordProperty("bytes", fmt::format("{:.1f}", bytes));
}

}  // namespace
}  // namespace overwave
