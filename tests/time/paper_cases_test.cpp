// The paper's cases. The limits are multiples of the errors of its authors' code, CgWave.
#include "tests/time/trial.hpp"

namespace overwave {
namespace {

struct Reference {
  std::string name, stepping;
  int order;
  double coarse, fine;
};

void PrintTo(const Reference& r, std::ostream* out) {
  *out << r.name << "." << r.stepping << r.order;
}

void expect_within(const Reference& reference, int j, double factor) {
  Settings settings{"scheme.stepping=" + reference.stepping,
                    "scheme.order=" + std::to_string(reference.order)};
  const bool solid = reference.name == "pipe" || reference.name == "sphere";
  settings.emplace_back(solid ? "grid.shell.stepping=implicit" : "grid.ring.stepping=implicit");
  if (reference.stepping == "implicit" || reference.name == "pipe") {
    settings.emplace_back("time.dt=0.04 / j");
  }
  const auto error_at = [&](int level) {
    return Trial(shipped(reference.name, settings + Settings{"j=" + std::to_string(level)}))
        .error();
  };
  const double coarse = error_at(j);
  const double fine = error_at(2 * j);
  EXPECT_LT(coarse, factor * reference.coarse);
  EXPECT_LT(fine, factor * reference.fine);
  EXPECT_GT(std::log2(coarse / fine), reference.order - 0.4);
}

class PlaneCases : public testing::TestWithParam<Reference> {};
class SolidCases : public testing::TestWithParam<Reference> {};

TEST_P(PlaneCases, MatchTheAuthorsErrorsAtFullOrder) { expect_within(GetParam(), 4, 1.5); }
TEST_P(SolidCases, MatchTheAuthorsErrorsAtFullOrder) { expect_within(GetParam(), 2, 2); }

INSTANTIATE_TEST_SUITE_P(Paper, PlaneCases,
                         testing::ValuesIn(std::vector<Reference>{
                             {"disk", "implicit", 2, 4.47e-3, 8.63e-4},
                             {"disk", "implicit", 4, 3.67e-5, 1.67e-6},
                             {"disk", "spie", 2, 2.95e-3, 6.48e-4},
                             {"disk", "spie", 4, 2.57e-5, 1.56e-6},
                             {"disk-neumann", "implicit", 2, 3.12e-3, 7.62e-4},
                             {"disk-neumann", "implicit", 4, 1.36e-5, 8.72e-7},
                             {"cylinder", "implicit", 2, 1.95e-4, 4.94e-5},
                             {"cylinder", "implicit", 4, 5.40e-7, 3.81e-8},
                             {"cylinder", "spie", 2, 2.32e-4, 5.93e-5},
                             {"cylinder", "spie", 4, 6.27e-7, 4.62e-8}}));

INSTANTIATE_TEST_SUITE_P(Paper, SolidCases,
                         testing::ValuesIn(std::vector<Reference>{
                             {"pipe", "implicit", 2, 8.03e-2, 1.88e-2},
                             {"pipe", "implicit", 4, 7.11e-3, 2.80e-4},
                             {"pipe", "spie", 2, 6.32e-2, 1.40e-2},
                             {"pipe", "spie", 4, 5.70e-3, 2.00e-4},
                             {"sphere", "implicit", 2, 7.84e-3, 1.77e-3},
                             {"sphere", "implicit", 4, 7.31e-5, 4.57e-6},
                             {"sphere", "spie", 2, 5.23e-3, 1.16e-3},
                             {"sphere", "spie", 4, 3.99e-5, 3.30e-6}}));

TEST(SmallHole, IsFoundStiffAndKeepsTheLongStep) {
  const Trial trial(shipped("small-hole"));
  EXPECT_EQ(trial.discrete.plan.implicit, std::vector({false, true}));
  EXPECT_GT(trial.discrete.plan.dt, 20 * trial.discrete.plan.explicit_dt);
  EXPECT_LT(trial.error(), 1.0e-3);
}

TEST(HoleArray, SpieAndExplicitFieldsAgree) {
  const Settings few{"grid.hole.copies={count = [3, 6], step = [0.15, 0.15]}",
                     "grid.background.min=[-1.2, -0.45]",
                     "grid.background.max=[0.6, 0.45]",
                     "x0=-0.6",
                     "beta=100",
                     "time.end=0.8"};
  const Trial spie(shipped("holes-aligned", few));
  const Trial plain(shipped("holes-aligned", few + Settings{"scheme.stepping=explicit"}));
  EXPECT_GT(plain.discrete.plan.steps, 4 * spie.discrete.plan.steps);
  EXPECT_GT(plain.end.max_abs, 0.5);
  EXPECT_LT(largest_difference(spie, plain), 1.3e-3);
}

}  // namespace
}  // namespace overwave
