// Steps whose data are formulas leave the host nothing to copy.
#include <gtest/gtest.h>

#include <map>
#include <string>
#include <vector>

#include "case/read_case.hpp"
#include "kernels/kokkos.hpp"
#include "time/discretise.hpp"
#include "time/stepper.hpp"

namespace overwave {
namespace {

/// Counts for as long as it lives, and passes each call on to any hook that was there before.
struct Traffic {
  Traffic() {
    launches.clear();
    copies = allocations = 0;
    bytes = 0;
    auto hooks = earlier = Kokkos::Tools::Experimental::get_callbacks();
    hooks.begin_parallel_for = [](const char* label, std::uint32_t device, std::uint64_t* id) {
      ++launches[label];
      if (earlier.begin_parallel_for != nullptr) earlier.begin_parallel_for(label, device, id);
    };
    hooks.begin_deep_copy = [](auto... arguments) {
      ++copies;
      if (earlier.begin_deep_copy != nullptr) earlier.begin_deep_copy(arguments...);
    };
    hooks.allocate_data = [](auto space, const char* label, const void* start, std::uint64_t size) {
      ++allocations;
      bytes += static_cast<double>(size);
      if (earlier.allocate_data != nullptr) earlier.allocate_data(space, label, start, size);
    };
    hooks.deallocate_data = [](auto space, const char* label, const void* start,
                               std::uint64_t size) {
      bytes -= static_cast<double>(size);
      if (earlier.deallocate_data != nullptr) earlier.deallocate_data(space, label, start, size);
    };
    Kokkos::Tools::Experimental::set_callbacks(hooks);
  }
  Traffic(const Traffic&) = delete;
  Traffic& operator=(const Traffic&) = delete;
  ~Traffic() { Kokkos::Tools::Experimental::set_callbacks(earlier); }

  // The hooks are plain functions, so they can reach only these.
  static inline std::map<std::string, int> launches;
  static inline int copies = 0, allocations = 0;
  static inline double bytes = 0;
  static inline Kokkos::Tools::Experimental::EventSet earlier{};
};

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
    const Traffic traffic;
    for (int n = 0; n < steps; ++n) stepper.step();
    EXPECT_EQ(Traffic::copies, 0);
    EXPECT_EQ(Traffic::allocations, 0);
    EXPECT_EQ(Traffic::launches["overwave::sample_wall_data"], steps);
    for (const char* label : {"box_forcing", "sample_forcing", "add_shapes"})
      EXPECT_LE(Traffic::launches[std::string("overwave::") + label], steps) << label;
  }
}

TEST(FormulaSteps, CopyDataThatOnlyTheHostCanEvaluate) {
  const Discretisation discrete =
      body({"grid.room.boundary={type='neumann', value='besselj(0, x - t)'}"});
  Stepper stepper(discrete, Communicator(MPI_COMM_SELF));
  const Traffic traffic;
  stepper.step();
  EXPECT_GT(Traffic::copies, 0);
}

TEST(FormulaSteps, KeepNextToNothingForAPointOfABox) {
  const auto bytes_a_point = [](std::vector<std::string> changes) {
    changes.emplace_back("grid.room.max=[59, 59]");
    const Discretisation discrete = body(changes);
    const Traffic traffic;
    const Stepper stepper(discrete, Communicator(MPI_COMM_SELF));
    return Traffic::bytes / (1200 * 1200);
  };
  const double plain = bytes_a_point({});
  EXPECT_GT(plain, 16);
  for (const char* exact : {"exact.u=sin(x - t)", "exact={type='plane-wave', k=1}"})
    EXPECT_LT(bytes_a_point({exact}), plain + 0.1) << exact;
  // The walls keep the forcing's samples, and their longer ghost rows.
  EXPECT_LT(bytes_a_point({moving_gaussian}), plain + 2);
}

}  // namespace
}  // namespace overwave
