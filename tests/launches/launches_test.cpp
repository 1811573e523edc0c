// What a step asks of the device, counted through Kokkos' tool hooks.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include "case/read_case.hpp"
#include "kernels/kokkos.hpp"
#include "time/discretise.hpp"
#include "time/stepper.hpp"

#include <map>

namespace overwave {
namespace {

struct Requests {
  int launches = 0, reductions = 0, allocations = 0, copies = 0, fences = 0;
  int open_regions = 0, launches_outside_regions = 0;
  std::map<std::string, double> bytes;  ///< in use, by label
};

// The hooks are plain functions, so they can reach only a global.
Requests counted;

class Hooks {
 public:
  Hooks() {
    namespace tools = Kokkos::Tools::Experimental;
    using Handle = Kokkos::Tools::SpaceHandle;
    counted = {};
    tools::set_begin_parallel_for_callback([](const char*, std::uint32_t, std::uint64_t*) {
      ++counted.launches;
      if (counted.open_regions == 0) ++counted.launches_outside_regions;
    });
    tools::set_push_region_callback([](const char*) { ++counted.open_regions; });
    tools::set_pop_region_callback([] { --counted.open_regions; });
    tools::set_begin_parallel_reduce_callback(
        [](const char*, std::uint32_t, std::uint64_t*) { ++counted.reductions; });
    tools::set_allocate_data_callback(
        [](Handle, const char* label, const void*, std::uint64_t size) {
          ++counted.allocations;
          counted.bytes[label] += static_cast<double>(size);
        });
    tools::set_deallocate_data_callback(
        [](Handle, const char* label, const void*, std::uint64_t size) {
          counted.bytes[label] -= static_cast<double>(size);
        });
    tools::set_begin_deep_copy_callback([](Handle, const char*, const void*, Handle, const char*,
                                           const void*, std::uint64_t) { ++counted.copies; });
    // Kokkos fences round each launch for a tool's sake. From version 3.5 on it says so.
    tools::set_begin_fence_callback([](const char* name, std::uint32_t, std::uint64_t*) {
      if (std::string(name).find("Tool ") == std::string::npos) ++counted.fences;
    });
  }
  Hooks(const Hooks&) = delete;
  Hooks& operator=(const Hooks&) = delete;
  ~Hooks() { Kokkos::Tools::Experimental::set_callbacks({}); }
};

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
Requests requests_a_step(const std::string& text, const std::vector<std::string>& changes) {
  constexpr int steps = 20;
  const Communicator world(MPI_COMM_SELF);
  const Discretisation discrete = discretise(parse_case(text, "holes.toml", changes), world);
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
      {"solver.method=direct", "scheme.precision=single"},
      {"solver.method=direct", "grid.room.boundary=absorbing", "forcing.f=exp(-x^2) * sin(t)"}};
  for (const auto& changes : variants) {
    SCOPED_TRACE(changes.back());
    const Requests few = requests_a_step(holes(2), changes);
    const Requests many = requests_a_step(holes(4), changes);
    EXPECT_EQ(many.launches, few.launches);
    EXPECT_GT(many.launches, 0);
    EXPECT_LE(many.launches, 45);
    EXPECT_EQ(many.launches_outside_regions, 0);
    EXPECT_EQ(many.reductions, 0);
    EXPECT_EQ(many.allocations, 0);
    EXPECT_EQ(many.copies, 0);
    EXPECT_EQ(many.fences, 0);
    RecordProperty(fmt::format("launches_{}", &changes - variants.data()), many.launches);
  }
}

TEST(Memory, OnlyTheTimeLevelsSpanALargeBox) {
  for (const char* variant : {"solver.method=direct", "solver.method=gmres",
                              "scheme.upwind.type=monolithic", "scheme.precision=single"}) {
    const Communicator world(MPI_COMM_SELF);
    const Discretisation discrete =
        discretise(parse_case(holes(2), "holes.toml", {variant, "grid.room.max=[60, 60]"}), world);
    const Hooks hooks;
    const Stepper stepper(discrete, world);
    const double level = counted.bytes.at("overwave::level_a");
    double others = -2 * level;
    for (const auto& [label, bytes] : counted.bytes) others += bytes;
    EXPECT_LT(others, 0.5 * level) << variant;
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
