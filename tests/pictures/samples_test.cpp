#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "scenes.hpp"

namespace overwave {
namespace {

double wave(const Vec3& x) { return std::sin(x[0] + 0.5 * x[2]) * std::cos(2 * pi * x[1]); }

std::vector<Vec3> pixel_centres(const FieldSamples& samples) {
  std::vector<Vec3> centres;
  for (const Slice& slice : samples.slices) {
    for (int pixel = 0; pixel < slice.pixels(); ++pixel) {
      centres.push_back(slice.pixel_centre(pixel % slice.columns, pixel / slice.columns));
    }
  }
  return centres;
}

/// `depth` is how far a point is inside the domain. Pixels must be sampled just where it is
/// positive, to the accuracy of linear interpolation.
template <class Depth>
void expect_faithful(const OversetGrid& overset, Depth depth, double tolerance) {
  const FieldSamples samples = plan_samples(overset, choose_slices(overset));
  const std::vector<double> whole = scenes::sample(overset, samples, wave);
  const std::vector<double> split = scenes::sample(overset, samples, wave, 3);
  const std::vector<Vec3> centres = pixel_centres(samples);
  std::vector<int> donors(samples.pixels);
  for (const std::vector<Sample>& of_grid : samples.of_grid) {
    for (const Sample& sample : of_grid) ++donors[sample.pixel];
  }
  for (int pixel = 0; pixel < samples.pixels; ++pixel) {
    const Vec3& x = centres[pixel];
    if (std::abs(depth(x)) < 0.1 * samples.slices[0].pixel_size) continue;
    ASSERT_EQ(donors[pixel], depth(x) > 0 ? 1 : 0) << x[0] << ", " << x[1] << ", " << x[2];
    ASSERT_NEAR(whole[pixel], depth(x) > 0 ? wave(x) : 0, tolerance);
    ASSERT_NEAR(split[pixel], whole[pixel], 1e-14);
  }
}

double depth_in_cube(const Vec3& x) {
  return 1 - std::max({std::abs(x[0]), std::abs(x[1]), std::abs(x[2])});
}

TEST(FieldSamples, CoverOverlappingIntervals) {
  expect_faithful(scenes::intervals(), depth_in_cube, 4e-4);
}

TEST(FieldSamples, CoverTheDomainAndLeaveABodyBlank) {
  for (const double radius : {0.2, 0.02}) {
    const auto depth = [&](const Vec3& x) {
      return std::min(depth_in_cube(x), norm(x - Vec3{0.3, 0.1}) - radius);
    };
    expect_faithful(scenes::hole(radius), depth, 0.03);
  }
}

TEST(FieldSamples, CloseAPeriodicSeam) {
  const auto depth = [](const Vec3& x) { return 1 - std::abs(x[0] - 1); };
  expect_faithful(scenes::periodic_strip(), depth, 0.015);
}

TEST(FieldSamples, CoverSlicesThroughABall) {
  const auto depth = [](const Vec3& x) {
    return std::min(depth_in_cube(x), norm(x - Vec3{0.1, 0, -0.1}) - 0.25);
  };
  expect_faithful(scenes::ball(), depth, 0.06);
}

TEST(Slices, PassThroughTheMiddleOfTheBody) {
  const std::vector<Slice> slices = choose_slices(scenes::ball());
  ASSERT_EQ(slices.size(), 3U);
  const Vec3 centre{0.1, 0, -0.1};
  for (const Slice& slice : slices) {
    EXPECT_NEAR(slice.corner[slice.normal()], centre[slice.normal()], 2e-3);
  }
}

TEST(Slices, LeaveANodalPlaneForThePeak) {
  const OversetGrid ball = scenes::ball();
  const FieldSamples samples = plan_samples(ball, choose_slices(ball));
  const auto moved_for = [&](double (*field)(const Vec3&)) {
    return move_blank_slices(samples, scenes::sample(ball, samples, field), {1, {0.5, 0.6, 0.7}});
  };
  EXPECT_FALSE(moved_for(wave));
  const auto slices = moved_for([](const Vec3& x) { return x[1]; });
  ASSERT_TRUE(slices);
  EXPECT_EQ(slices->at(0).corner[2], samples.slices[0].corner[2]);
  EXPECT_EQ(slices->at(1).corner[1], 0.6);
  EXPECT_EQ(slices->at(2).corner[0], samples.slices[2].corner[0]);
}

TEST(Slices, AddACloseUpOnlyOfATinyBody) {
  EXPECT_EQ(choose_slices(scenes::hole(0.2)).size(), 1U);
  const std::vector<Slice> slices = choose_slices(scenes::hole(0.02));
  ASSERT_EQ(slices.size(), 2U);
  const Slice& near = slices[1];
  EXPECT_TRUE(near.close_up);
  EXPECT_GT(0.04 / near.pixel_size, 80);
  EXPECT_LT(norm(near.pixel_centre(near.columns / 2, near.rows / 2) - Vec3{0.3, 0.1}), 2e-3);
}

}  // namespace
}  // namespace overwave
