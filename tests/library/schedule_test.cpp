#include "library/recorder.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <vector>

namespace overwave {
namespace {

TEST(Schedule, SnapshotsAreAtTheNearestStepsAndNeverRepeat) {
  for (int steps = 1; steps < 90; ++steps) {
    for (int snapshots = 1; snapshots < 100; ++snapshots) {
      std::vector<int> taken;
      for (int step = 0; step <= steps; ++step) {
        if (is_snapshot_step(step, steps, snapshots)) taken.push_back(step);
      }
      const int count = std::min(steps, snapshots);
      ASSERT_EQ(taken.size(), count + 1);
      for (int n = 0; n <= count; ++n) ASSERT_NEAR(taken[n], 1.0 * n * steps / count, 0.5 + 1e-9);
    }
    EXPECT_FALSE(is_snapshot_step(0, steps, 0));
  }
  EXPECT_TRUE(is_snapshot_step(999999999999, 999999999999, 7));
}

TEST(Schedule, HistoryIsShortAndCheap) {
  for (const std::int64_t steps : {1, 37, 1000, 123456789}) {
    EXPECT_LE(steps / history_interval(steps, 100, 3), 250);
    EXPECT_GE(history_interval(steps, 10000000, 3), std::min<std::int64_t>(steps, 100));
  }
  EXPECT_EQ(history_interval(100, 100, 3), 1);
}

}  // namespace
}  // namespace overwave
