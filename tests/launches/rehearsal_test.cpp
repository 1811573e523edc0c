// The rehearsal build must catch the faults that it is there for.
#include <gtest/gtest.h>

#include <cmath>
#include <numeric>

#include "kernels/loops.hpp"
#include "tests/time/trial.hpp"

namespace overwave {
namespace {

class Rehearsal : public testing::Test {
  void SetUp() override {
    if (!is_rehearsal) GTEST_SKIP() << "only the rehearsal build has these checks";
  }
};

/// Each index reads what its neighbour writes, so the result shows their order.
std::vector<double> racing_sums() {
  const Array<double> sums = upload("sums", std::vector<double>(4001, 1));
  for_each_index(
      "race", Space(), 4000, KOKKOS_LAMBDA(int n) { sums(n + 1) += sums(n); });
  return download(sums);
}

TEST_F(Rehearsal, NewArraysAreFullOfNaN) {
  for (const double value : download(uninitialised<double>("new", 1000)))
    ASSERT_TRUE(std::isnan(value));
  EXPECT_TRUE(std::isnan(download(uninitialised<float>("new", 1))[0]));
}

TEST_F(Rehearsal, IndicesComeInAnotherOrderEachTime) {
  const std::vector<double> first = racing_sums();
  std::vector<double> in_order(first.size());
  std::iota(in_order.begin(), in_order.end(), 1);
  EXPECT_NE(first, in_order);
  EXPECT_NE(first, racing_sums());
}

TEST_F(Rehearsal, TheOrderOfIndicesChangesNoBitOfARun) {
  const Settings implicit{"j=2", "time.end=0.3", "grid.hole.stepping=implicit"};
  for (const CaseSpec& problem :
       {shipped("small-hole", implicit + Settings{"forcing.f=exp(-9 * ((x - t)^2 + y^2))"}),
        shipped("small-hole",
                implicit + Settings{"solver.method=gmres", "scheme.precision=single"}),
        shipped("sphere-scattering", {"j=1", "time.end=0.2"}),
        shipped("lens", {"time.end=0.02"})}) {
    EXPECT_TRUE(Trial(problem).field() == Trial(problem).field()) << problem.file;
  }
}

TEST_F(Rehearsal, HostCodeThatTouchesADeviceArrayIsStopped) {
  const Array<double> array = zero_array("guarded", 100000);
  volatile double* const values = array.data();
  EXPECT_DEATH(values[0] = 1, "");
  EXPECT_DEATH(values[1] = values[array.size() - 1], "");
  EXPECT_EQ(download(array).back(), 0);
  EXPECT_DEATH(values[500] = 1, "");
}

}  // namespace
}  // namespace overwave
