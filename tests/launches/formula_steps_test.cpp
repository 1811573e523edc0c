// Steps whose data are formulas leave the host nothing to copy.
#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "case/read_case.hpp"
#include "hooks.hpp"
#include "time/discretise.hpp"
#include "time/stepper.hpp"

namespace overwave {
namespace {

constexpr const char* body_case = R"toml(
  domain.spacing = 0.05
  time.end = 3
  [[grid]]
  name = "room"
  type = "box"
  min = [-1, -1]
  max = [1, 1]
  boundary = "neumann"
  [[grid]]
  name = "body"
  type = "annulus"
  center = [0, 0]
  radius = [0.2, 0.45]
  stepping = "explicit"
  boundary = { inner = "neumann" }
)toml";

const std::string moving_gaussian = "forcing.f=exp(-9 * ((x - t)^2 + y^2))";

Discretisation body(const std::vector<std::string>& changes) {
  return discretise(parse_case(body_case, "body.toml", changes), Communicator(MPI_COMM_SELF));
}

TEST(FormulaSteps, CopyNothingAndTakeOneLaunchForEachKindOfData) {
  const std::string open = "grid.room.boundary=absorbing";
  const std::string pulse = "incident={direction=[1, 0], wavelet='ricker', frequency=1}";
  const std::vector<std::vector<std::string>> variants{
      {moving_gaussian},
      {moving_gaussian, "scheme.precision=single"},
      {"forcing.f=cos(x - t) + y * t + besselj(1, x) * t^2 + x * y"},
      {"exact.u=sin(x - t)", "grid.room.boundary={type='robin', a=1, b=1, value='exact'}",
       "grid.body.boundary.inner={type='dirichlet', value='nx * t * besselj(0, x)'}"},
      {open, "incident={direction=[1, 0], omega=4}"},
      {open, pulse},
      {open, pulse, "domain.wave_speed=1 + 0.2 * max(0, 1 - (x^2 + y^2) / 0.6)^4"}};
  constexpr int steps = 20;  // fewer than lie between two checks of the field
  for (const auto& changes : variants) {
    SCOPED_TRACE(changes.back());
    const Discretisation discrete = body(changes);
    Stepper stepper(discrete, Communicator(MPI_COMM_SELF));
    for (int n = 0; n < 3; ++n) stepper.step();
    const Hooks hooks;
    for (int n = 0; n < steps; ++n) stepper.step();
    EXPECT_EQ(counted.copies, 0);
    EXPECT_EQ(counted.allocations, 0);
    EXPECT_EQ(counted.by_label["overwave::sample_wall_data"], steps);
    for (const char* label : {"box_forcing", "sample_forcing", "add_shapes"})
      EXPECT_LE(counted.by_label[std::string("overwave::") + label], steps) << label;
  }
}

TEST(FormulaSteps, CopyDataThatOnlyTheHostCanEvaluate) {
  const Discretisation discrete =
      body({"grid.room.boundary={type='neumann', value='besselj(0, x - t)'}"});
  Stepper stepper(discrete, Communicator(MPI_COMM_SELF));
  const Hooks hooks;
  stepper.step();
  EXPECT_GT(counted.copies, 0);
}

TEST(FormulaSteps, KeepNextToNothingForAPointOfABox) {
  const auto bytes_a_point = [](const std::string& change) {
    const Discretisation discrete = body({"grid.room.max=[59, 59]", change});
    const Hooks hooks;
    const Stepper stepper(discrete, Communicator(MPI_COMM_SELF));
    return counted.bytes_in_use / (1200 * 1200);
  };
  const double plain = bytes_a_point("time.end=3");
  EXPECT_GT(plain, 16);
  for (const char* exact : {"exact.u=sin(x - t)", "exact={type='plane-wave', k=1}"})
    EXPECT_LT(bytes_a_point(exact), plain + 0.1) << exact;
  // The walls keep the forcing's samples, and their longer ghost rows.
  EXPECT_LT(bytes_a_point(moving_gaussian), plain + 2);
}

}  // namespace
}  // namespace overwave
