#include "physics/signal_table.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <random>

#include "core/vec3.hpp"

namespace overwave {
namespace {

using Numbers = std::vector<double>;

/// The largest distance of the signal from the straight lines between its rows.
double bend(const Numbers& times, const Numbers& values) {
  const SignalTable table(times, values);
  double worst = 0;
  for (std::size_t n = 1; n < times.size(); ++n) {
    const double middle = table((times[n - 1] + times[n]) / 2);
    worst = std::max(worst, std::abs(middle - (values[n - 1] + values[n]) / 2));
  }
  return worst;
}

Numbers even_times(int count, double step) {
  Numbers times(count);
  for (int n = 0; n < count; ++n) times[n] = n * step;
  return times;
}

double sampling_error(const Numbers& times, const std::function<double(double)>& exact, double from,
                      double to) {
  Numbers values;
  for (const double t : times) values.push_back(exact(t));
  const SignalTable table(times, values);
  double worst = 0;
  for (int n = 0; n <= 5000; ++n) {
    const double t = from + (to - from) * n / 5000;
    worst = std::max(worst, std::abs(table(t) - exact(t)));
  }
  return worst;
}

TEST(SignalTable, JoinsCornersByStraightLines) {
  EXPECT_LT(bend({0, 2, 3, 9}, {0, 5, 0, 0}), 1e-14);
  EXPECT_LT(bend({0, 1, 1.4, 3, 3.4, 7}, {0, 0, 2, 2, 0, 0}), 1e-14);
  EXPECT_LT(bend({0, 1, 1.001, 2, 2.001, 3, 4}, {0, 0, 1, 1, 0, 0, 0}), 1e-12);
  for (const Numbers& values : std::vector<Numbers>{{0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1},
                                                    {0, 1, 1, 1, 1, 0, 0, 0},
                                                    {0, 0, 1, 2, 3, 2, 1, 0, 0},
                                                    {0, 1, 0, -1, 0, 1, 0, -1, 0},
                                                    {0, 1, 1, 0, -1, -1, 0, 1, 1, 0}}) {
    const Numbers times = even_times(static_cast<int>(values.size()), 0.1);
    EXPECT_LT(bend(times, values), 1e-14) << testing::PrintToString(values);
    EXPECT_TRUE(SignalTable(times, values).has_corners());
  }
}

TEST(SignalTable, LeavesRandomCornersStraight) {
  std::mt19937 random(5);
  int bent = 0;
  for (int trial = 0; trial < 1000; ++trial) {
    Numbers times{0}, values{0};
    for (std::size_t rows = 2 + random() % 10; rows > 0; --rows) {
      times.push_back(times.back() + static_cast<double>(1 + random() % 8));
      values.push_back(static_cast<double>(random() % 5) - 2);
    }
    bent += bend(times, values) > 1e-12 ? 1 : 0;
  }
  EXPECT_EQ(bent, 0);
}

TEST(SignalTable, FollowsASmoothSignalAtSixthOrder) {
  const auto wave = [](double t) { return std::sin(2 * pi * t + 0.3); };
  for (const double rows : {5.3, 8.0, 16.0, 32.0}) {
    // The error of the centred polynomial is 5 (omega step)^6 / 1024.
    EXPECT_LT(sampling_error(even_times(200, 1 / rows), wave, 1, 5),
              0.005 * std::pow(2 * pi / rows, 6))
        << rows;
  }
  std::mt19937 random(6);
  Numbers uneven{0};
  while (uneven.back() < 6)
    uneven.push_back(uneven.back() + 1e-3 * static_cast<double>(1 + random() % 40));
  EXPECT_LT(sampling_error(uneven, wave, 1, 5), 2e-6);
}

TEST(SignalTable, KeepsItsAccuracyBesideACorner) {
  const auto burst = [](double t) { return t > 1 && t < 4 ? std::sin(2 * pi * t) : 0; };
  EXPECT_LT(sampling_error(even_times(101, 0.05), burst, 0, 5), 3e-5);
}

}  // namespace
}  // namespace overwave
