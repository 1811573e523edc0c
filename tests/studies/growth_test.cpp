#include "studies/growth.hpp"

#include <gmock/gmock.h>

#include "library/energy_watch.hpp"
#include "studies/paper_studies.hpp"
#include "tests/time/trial.hpp"
#include "time/discretise.hpp"
#include "time/remedy.hpp"

namespace overwave {
namespace {

using testing::HasSubstr;

struct Search {
  explicit Search(const CaseSpec& spec, std::int64_t steps = 20000)
      : discrete(homogeneous(discretise(spec, Communicator()))) {
    Stepper stepper(discrete, Communicator());
    StepOperator step(discrete, stepper, Communicator());
    growth = find_growth(step, steps, [] {});
  }

  Discretisation discrete;
  Growth growth;
};

CaseSpec small_hole(const Settings& settings) {
  return shipped(
      "small-hole-random",
      Settings{"j=1.5", "grid.background.min=[-1, -1]", "grid.background.max=[1, 1]"} + settings);
}

CaseSpec box(const std::string& keys, const std::string& settings = "") {
  return parse_case("time.end = 1000\n" + settings + "\n[[grid]]\nname = 'box'\ntype = 'box'\n" +
                    keys);
}

const std::string square = "min = [0, 0]\nmax = [1, 1]\ncells = [30, 30]\n";

TEST(Growth, WithoutUpwindingIsThatOfARun) {
  const Search search(small_hole({"scheme.upwind.type=none"}));
  ASSERT_TRUE(search.growth.unstable && search.growth.converged);
  EXPECT_THAT(remedy_for_growth(search.discrete, 1, {}, 0), HasSubstr("scheme.upwind.type"));

  Stepper stepper(search.discrete, Communicator());
  std::vector<Diagnostics> history{stepper.diagnose()};
  while (history.back().max_abs < 1e5) {
    stepper.step();
    stepper.resume(stepper.steps_taken());  // or the watch would stop it
    history.push_back(stepper.diagnose());
  }
  const std::size_t last = history.size() / 4;
  const double rate = std::log(history.back().energy / history[history.size() - 1 - last].energy) /
                      (2 * static_cast<double>(last));
  EXPECT_NEAR(search.growth.estimate, rate, 0.1 * rate);
  EXPECT_TRUE(is_unforced(search.discrete));
  EXPECT_TRUE(rising_energy(history, search.discrete.plan.dt));
}

TEST(Growth, IsRuledOutUnderTheDefaultsWithOrWithoutAFreeMean) {
  for (const std::string wall : {"dirichlet", "neumann"}) {
    const Search search(
        small_hole({"grid.hole.boundary.inner=" + wall, "grid.background.boundary=" + wall}));
    EXPECT_TRUE(search.growth.converged) << wall;
    EXPECT_LT(search.growth.estimate, growth_tolerance) << wall;
    EXPECT_GT(search.growth.estimate, -1e-5) << wall;
  }
}

TEST(Growth, IsNoneByAShallowFineBoxOnAWall) {
  // As it is stated, this box would make the room's lowest mode grow by 4.7e-6 a step.
  const Search search(parse_case(R"toml(
    domain.spacing = 0.1
    time.end = 1000
    [[grid]]
    name = "coarse"
    type = "box"
    min = [0, 0]
    max = [1.7, 1.4]
    boundary = "dirichlet"
    [[grid]]
    name = "fine"
    type = "box"
    min = [0.53, 0]
    max = [1.16, 0.45]
    cells = [25, 18]
    boundary.ymin = "dirichlet"
    stepping = "implicit")toml"));
  EXPECT_TRUE(search.growth.converged);
  EXPECT_LT(search.growth.estimate, 0);
}

TEST(Growth, OfPlainBoxesIsNone) {
  for (const std::string& keys :
       {square + "boundary = 'neumann'", square + "periodic = ['x', 'y']",
        std::string("min = [0]\nmax = [1]\ncells = [50]\nboundary = 'neumann'")}) {
    const Search search(box(keys));
    EXPECT_TRUE(search.growth.converged) << keys;
    EXPECT_NEAR(search.growth.estimate, 0, 1e-10) << keys;
  }
}

TEST(Growth, OfASymmetricStepIsRuledOutByLanczos) {
  const std::string stretched = square + "wall_spacing = 0.01\nboundary = 'neumann'";
  for (const CaseSpec& spec :
       {box(square + "boundary = 'dirichlet'", "domain.wave_speed = '1 + x'"),
        box(stretched, "scheme.operator = 'self-adjoint'")})
    EXPECT_TRUE(Search(spec, 1000).growth.proved);
  EXPECT_FALSE(Search(box(stretched), 1000).growth.proved);
}

TEST(Growth, PastTheCflLimitIsThatOfVonNeumann) {
  for (const std::string cfl : {"1.001", "1.5", "30"}) {
    const Search search(
        box(square + "periodic = ['x', 'y']", "scheme.stepping = 'explicit'\ntime.cfl = " + cfl));
    const double by_axis = search.discrete.plan.cfl[0] / std::sqrt(2);
    const double exact = std::log(largest_amplification({4, 0, 0, {by_axis, by_axis}}, 2));
    EXPECT_NEAR(search.growth.estimate, exact, 0.02 * exact) << cfl;
    EXPECT_THAT(remedy_for_growth(search.discrete, 0, {}, 0), HasSubstr("time.cfl"));
  }
}

TEST(Growth, OfAFewMillionthsIsFound) {
  // With du/dn = a u on all four sides, a nearly constant field grows as exp(2 sqrt(a) t).
  const Search search(box(square + "boundary = 'feeding'",
                          "boundary.feeding = { type = 'robin', a = -1e-8, b = 1 }\n"
                          "scheme.upwind.reach = 'all'"));
  const double exact = 2e-4 * search.discrete.plan.dt;
  EXPECT_TRUE(search.growth.unstable);
  EXPECT_NEAR(search.growth.estimate, exact, 0.05 * exact);
}

TEST(Growth, IsOnlyBoundedByAShortSearch) {
  const Search search(small_hole({}), 300);
  EXPECT_FALSE(search.growth.converged || search.growth.unstable);
  EXPECT_GT(search.growth.bound, 1e-4);
  EXPECT_LT(search.growth.bound, 0.1);
}

TEST(RisingEnergy, IsNotAWobbleOrAnEarlyRise) {
  const auto warns = [](double (*energy)(double)) {
    std::vector<Diagnostics> history;
    for (int n = 0; n < 200; ++n) history.push_back({1.0 * n, 1, energy(n), {}});
    return rising_energy(history, 0.1).has_value();
  };
  EXPECT_TRUE(warns([](double t) { return std::exp(-t) + 1e-9 * std::exp(0.01 * t); }));
  EXPECT_FALSE(warns([](double t) { return 2 + std::sin(t); }));
  EXPECT_FALSE(warns([](double t) { return 2 - std::exp(-0.1 * t); }));
  EXPECT_FALSE(warns([](double t) { return 1e-30 * t * t; }));
}

TEST(SmallHole, IsAsAccurateAsExplicitStepsWithoutTheSquareOnTheRightSide) {
  const auto error = [](const std::string& setting) {
    return Trial(shipped("small-hole", {"k=2", "time.end=1", setting})).error();
  };
  const double of_explicit_steps = error("scheme.stepping=explicit");
  EXPECT_LT(error("scheme.alpha2=1/12"), of_explicit_steps);
  EXPECT_GT(error("scheme.alpha2=1/4"), 3 * of_explicit_steps);
}

}  // namespace
}  // namespace overwave
