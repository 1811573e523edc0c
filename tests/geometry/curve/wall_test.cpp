#include "geometry/curve/wall.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "geometry/outline/corners.hpp"
#include "geometry/outline/polyline.hpp"
#include "shapes.hpp"

namespace overwave::curve {
namespace {

Points clockwise(const shapes::Shape& shape) {
  Points points;
  for (auto x = shape.rbegin(); x != shape.rend(); ++x) points.push_back(to_point(*x));
  return points;
}

Wall wall_round(const Points& points, double spacing, std::optional<double> radius = {}) {
  return make_wall({points, last_digit(points), true, false, {}, {}, 0}, {spacing, radius});
}

long corners_of(const Points& points) {
  Vertices vertices{points, std::vector<bool>(points.size())};
  find_corners(vertices);
  return std::count(vertices.corner.begin(), vertices.corner.end(), true);
}

double flower_error(const Points& points) {
  double error = 0;
  for (const Point z : wall_round(points, 0.005).points) {
    error = std::max(error, std::abs(std::abs(z) - shapes::flower_radius(std::arg(z), 0.15)));
  }
  return error;
}

TEST(Wall, ASmoothShapeIsReproducedToSixthOrderInItsPoints) {
  const double coarse = flower_error(clockwise(shapes::flower(200)));
  const double fine = flower_error(clockwise(shapes::flower(400)));
  EXPECT_LT(fine, 1e-8);
  EXPECT_GT(std::log2(coarse / fine), 5.5);
}

TEST(Wall, PointsRoundedToAFewDigitsGiveASmoothWall) {
  Points points = clockwise(shapes::flower(5000, 0));
  for (Point& z : points) z = Point(std::round(z.real() * 1e4), std::round(z.imag() * 1e4)) / 1e4;
  const Wall wall = wall_round(points, 0.0125);
  EXPECT_TRUE(wall.fillets.empty());
  EXPECT_LT(wall.intervals(), 300);
  EXPECT_LT(wall.moved, 3e-4);
}

TEST(Wall, APolygonKeepsItsSidesStraight) {
  const Points corners = clockwise(shapes::ell);
  const Polyline polygon(corners, true);
  for (const Point z : wall_round(corners, 0.01).points) {
    const bool near_corner = std::any_of(corners.begin(), corners.end(),
                                         [&](Point corner) { return std::abs(z - corner) < 0.03; });
    EXPECT_LT(polygon.distance(z), near_corner ? 0.005 : 1e-12);
  }
}

TEST(Wall, CornersHaveTheRadiusAskedFor) {
  const Wall wall = wall_round(clockwise(shapes::triangle), 0.01, 0.02);
  double sharpest = 0;
  for (double t = 0; t < wall.intervals(); t += 0.125) {
    const auto [z, first, second] = wall.position.expand(t);
    sharpest = std::max(sharpest, std::abs(cross(first, second)) / std::pow(std::abs(first), 3));
  }
  EXPECT_NEAR(1 / sharpest, 0.02, 1e-4);
}

TEST(Wall, DefaultRoundingShrinksWithTheSpacing) {
  const Points needle{{0, 0.05}, {1, 0}, {0, -0.05}};
  for (const double spacing : {0.02, 0.005}) {
    EXPECT_NEAR(wall_round(clockwise(shapes::square), spacing).moved, 0.128 * spacing,
                0.01 * spacing);
    EXPECT_NEAR(wall_round(needle, spacing).moved, 0.25 * spacing, 0.01 * spacing);
  }
}

TEST(Corners, AreToldFromBends) {
  EXPECT_EQ(corners_of(clockwise(shapes::flower(8, 0))), 8);
  EXPECT_EQ(corners_of(clockwise(shapes::flower(16, 0))), 0);
  EXPECT_EQ(corners_of(clockwise(shapes::flower(48))), 0);

  Points ellipse;
  for (int k = 0; k < 40; ++k)
    ellipse.emplace_back(std::cos(k * pi / 20), 0.1 * std::sin(k * pi / 20));
  EXPECT_EQ(corners_of(ellipse), 0);

  const Points house{{0, 0}, {0, 1}, {1, 1.1}, {2, 1}, {2, 0}};
  Points sampled;
  for (int k = 0; k < 50; ++k) {
    sampled.push_back(house[k / 10] + k % 10 / 10.0 * (house[(k / 10 + 1) % 5] - house[k / 10]));
  }
  EXPECT_EQ(corners_of(house), 5);
  EXPECT_EQ(corners_of(sampled), 5);

  const Points airfoil{{1, 0},         {0.8, -0.02},    {0.5, -0.05}, {0.2, -0.055},
                       {0.05, -0.035}, {0.012, -0.019}, {0, 0},       {0.012, 0.019},
                       {0.05, 0.035},  {0.2, 0.055},    {0.5, 0.05},  {0.8, 0.02}};
  EXPECT_EQ(corners_of(airfoil), 1);
}

TEST(Corners, ALongEdgeBetweenArcsStaysStraight) {
  Points stadium;
  for (const double side : {1, -1}) {
    for (int k = 0; k <= 20; ++k)
      stadium.push_back(side * (0.4 + std::polar(0.2, pi / 2 - k * pi / 20)));
  }
  EXPECT_NEAR(-wall_round(stadium, 0.005).area, 0.8 * 0.4 + pi * 0.04, 1e-5);
}

}  // namespace
}  // namespace overwave::curve
