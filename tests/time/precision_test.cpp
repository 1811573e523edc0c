#include "tests/time/trial.hpp"

namespace overwave {
namespace {

const Settings single{"scheme.precision=single"};

void expect_only_rounding(const std::string& name, const Settings& settings, double most) {
  const Trial rounded(shipped(name, settings + single));
  for (const double value : rounded.field()) {
    ASSERT_EQ(value, static_cast<float>(value)) << name << " ran in double precision";
  }
  const double difference = largest_difference(Trial(shipped(name, settings)), rounded);
  EXPECT_GT(difference, 0) << name;
  EXPECT_LT(difference, most) << name;
}

TEST(SinglePrecision, DiffersFromDoubleByRoundingOnly) {
  expect_only_rounding("cylinder", {"j=2", "scheme.stepping=explicit"}, 1e-5);
  expect_only_rounding("disk", {"j=2", "scheme.order=2"}, 1e-5);
  expect_only_rounding("sphere", {"j=1", "time.end=0.2", "scheme.order=2"}, 1e-5);
}

TEST(SinglePrecision, StiffGridsDoNotMultiplyRounding) {
  const Settings hole{"j=2", "time.end=1", "grid.hole.stepping=implicit"};
  expect_only_rounding("small-hole", hole, 2e-5);
  expect_only_rounding("small-hole", hole + Settings{"solver.method=gmres"}, 2e-5);
  expect_only_rounding("small-hole", hole + Settings{"scheme.upwind.type=monolithic"}, 2e-5);
  expect_only_rounding("disk", {"j=2", "scheme.stepping=implicit", "time.dt=0.7"}, 2e-5);
}

}  // namespace
}  // namespace overwave
