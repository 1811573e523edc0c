// The table of orders in core/orders.hpp is all that a periodic box needs.
#include <gmock/gmock.h>

#include <cmath>

#include "physics/exact/waves.hpp"
#include "tests/time/trial.hpp"

namespace overwave {
namespace {

/// A plane wave in a periodic box, stated as a typed problem with no case file.
Problem periodic_wave(int dimension, int order, int cells, double cfl) {
  const Vec3 diagonal{1, dimension > 1 ? 1.0 : 0, dimension > 2 ? 1.0 : 0};
  const double k = 2 * pi * norm(diagonal);
  Problem problem;
  GridSpec& box = problem.domain.grids.emplace_back();
  box.name = "box";
  box.shape = BoxSpec{{}, diagonal, {true, dimension > 1, dimension > 2}};
  box.cells.assign(dimension, cells);
  problem.domain.dimension = dimension;
  problem.scheme.order = order;
  problem.time.end = 0.3;
  problem.time.cfl = cfl;
  problem.exact =
      harmonic_function(plane_wave(k, (1 / norm(diagonal)) * diagonal).amplitude, k, "wave");
  problem.initial = {problem.exact, time_derivative(problem.exact, 1), {}};
  return problem;
}

TEST(Orders, EachRowOfTheTableHasItsOrderInSpace) {
  for (const Accuracy& accuracy : accuracies) {
    for (const int dimension : {1, 2, 3}) {
      SCOPED_TRACE(testing::Message() << "order " << accuracy.space << " in " << dimension << "D");
      // The steps are so short that the error in time is far below that in space.
      const double coarse = Trial(periodic_wave(dimension, accuracy.space, 12, 0.002)).error();
      const double fine = Trial(periodic_wave(dimension, accuracy.space, 24, 0.002)).error();
      EXPECT_NEAR(std::log2(coarse / fine), accuracy.space, 0.15);
      // The error in phase is about omega t (k h)^p / 24, / 180 and / 6300 at orders 2, 4 and 8.
      const double divisor = accuracy.space == 2 ? 24 : accuracy.space == 4 ? 180 : 6300;
      EXPECT_LT(fine, 1.3 * 0.6 * pi * std::sqrt(dimension) * std::pow(pi / 12, accuracy.space) /
                          divisor);
    }
  }
}

TEST(Orders, EighthIsStableUpToItsLimitAndNoFurther) {
  Problem problem = periodic_wave(1, 8, 40, 0.99);
  problem.exact = nullptr;
  problem.initial = {nullptr, nullptr, 1};
  problem.time.end = 50;
  problem.time.dt = 0.99 * explicit_limit(accuracy_of(8)) / 40;
  problem.scheme.stepping = Stepping::explicit_steps;
  EXPECT_LT(Trial(problem).end.max_abs, 4);
  problem.time.dt = 1.01 * explicit_limit(accuracy_of(8)) / 40;
  EXPECT_THAT(message_of<RunError>(problem), testing::HasSubstr("blew up"));
}

TEST(Orders, EighthRefusesWallsByName) {
  Problem problem = periodic_wave(2, 8, 24, 0.5);
  std::get<BoxSpec>(problem.domain.grids[0].shape).periodic = {};
  problem.domain.grids[0].every_side = WallTag{};
  EXPECT_THAT(message_of<InputError>(problem),
              testing::HasSubstr("order 8 is only for boxes without walls"));
}

}  // namespace

}  // namespace overwave
