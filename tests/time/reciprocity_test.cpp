// Swapping a source and a receiver leaves the true trace as it is. Receivers are right anywhere, so
// this tests sources where no formula gives the field. perf/reciprocity.py tries many more scenes.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <random>

#include "tests/time/listen.hpp"

namespace overwave {
namespace {

using Place = std::vector<double>;

struct Scene {
  std::string grids;
  std::array<Place, 2> places;
  Settings settings{};
};

/// The wavelet's peak frequency is 1, and so is the speed unless the scene sets it.
double change_on_swapping(const Scene& scene, int points) {
  const auto heard = [&](const Place& from, const Place& at) {
    const CaseSpec spec = parse_case(fmt::format(R"(
        parameters.points = {}
        domain.spacing = "1 / points"
        time.end = 3.5
        grid = [{}]
        source = [{{position = {}, wavelet = "ricker", frequency = 1}}]
        receiver = [{{position = {}}}])",
                                                 points, scene.grids, from, at),
                                     "scene.toml", scene.settings);
    Traces traces(spec);
    // A source is weighted by 1 / c^2.
    const double speed = spec.medium.speed_at(spec.excitation->sources[0].position);
    for (double& value : traces.values) value *= speed * speed;
    return traces;
  };
  const auto& [first, second] = scene.places;
  return heard(first, second).difference(heard(second, first).values);
}

/// The largest change is under 1% at 20 points a wavelength, and ten times less at 40.
void expect_reciprocity(const std::vector<Scene>& scenes) {
  double coarse = 0;
  double fine = 0;
  for (const Scene& scene : scenes) {
    coarse = std::max(coarse, change_on_swapping(scene, 20));
    fine = std::max(fine, change_on_swapping(scene, 40));
  }
  EXPECT_LT(coarse, 1e-2);
  EXPECT_LT(fine, coarse / 10);
}

std::string square(const std::string& boundary) {
  return "{name = 'box', type = 'box', min = [-1.3, -1.3], max = [1.3, 1.3], boundary = " +
         boundary + "}";
}

Place polar(double radius, double angle) {
  return {radius * std::cos(angle), radius * std::sin(angle)};
}

class Reciprocity : public testing::Test {
 protected:
  /// The standard's distributions differ between libraries, but its engine does not.
  double between(double low, double high) {
    return low + (high - low) * static_cast<double>(random_()) / std::mt19937::max();
  }

  /// One place is on a wall, or near it if that is silent. The other is out towards the overlap.
  std::array<Place, 2> places_by(const std::string& wall,
                                 const std::function<Place(double gap, double angle)>& place) {
    const double angle = between(0, 2 * pi);
    return {place(wall == walls[0] ? between(0.01, 0.05) : 0, angle),
            place(between(0.05, 0.35), angle + between(2, 4))};
  }

  const std::array<std::string, 3> walls{"'dirichlet'", "'neumann'",
                                         "{type = 'robin', a = 2, b = 1}"};

 private:
  std::mt19937 random_{13};
};

TEST_F(Reciprocity, HoldsRoundRandomHoles) {
  std::vector<Scene> scenes;
  for (const std::string& wall : walls) {
    for (const std::string stepping : {"explicit", "implicit"}) {
      const double radius = between(0.25, 0.5);
      const std::string ring = fmt::format(
          ", {{name = 'ring', type = 'annulus', radius = [{}, {}], boundary = {{inner = {}}}, "
          "stepping = '{}'}}",
          radius, radius + 0.3, wall, stepping);
      const auto place = [&](double gap, double angle) { return polar(radius + gap, angle); };
      scenes.push_back({square("'neumann'") + ring, places_by(wall, place)});
    }
  }
  expect_reciprocity(scenes);
}

TEST_F(Reciprocity, HoldsInRandomLobedRooms) {
  std::vector<Scene> scenes;
  for (const std::string& wall : walls) {
    const double lobes = std::floor(between(2, 5));
    const double depth = between(0.03, 0.1);
    const auto place = [&](double gap, double angle) {
      return polar(1 + depth * std::cos(lobes * angle) - gap, angle);
    };
    std::vector<Place> outline(200);
    for (int n = 0; n < 200; ++n) outline[n] = place(0, n * pi / 100);
    const std::string room = fmt::format(
        ", {{name = 'room', type = 'curve', points = {}, domain = 'inside', boundary = {}}}",
        outline, wall);
    scenes.push_back({square("'dirichlet'") + room, places_by(wall, place)});
  }
  expect_reciprocity(scenes);
}

TEST_F(Reciprocity, HoldsOnTheEdgesAndByTheCornersOfRandomTriangles) {
  std::vector<Scene> scenes;
  for (int n = 0; n < 2; ++n) {
    const double tip = between(0, 2 * pi);
    const std::vector<Place> corners{polar(0.5, tip), polar(0.5, tip + between(1.8, 2.4)),
                                     polar(0.5, tip - between(1.8, 2.4))};
    const Place on_edge{(corners[1][0] + corners[2][0]) / 2, (corners[1][1] + corners[2][1]) / 2};
    const std::string body = fmt::format(
        ", {{name = 'body', type = 'curve', points = {}, corner_radius = 0.03, boundary = "
        "'neumann'}}",
        corners);
    scenes.push_back({square("'neumann'") + body, {on_edge, polar(between(0.5, 0.6), tip)}});
  }
  expect_reciprocity(scenes);
}

TEST_F(Reciprocity, HoldsInAnLShapedRoom) {
  const std::string grids =
      "{name = 'air', type = 'box', min = [-1.6, -1.6], max = [1.6, 1.6]}, {name = 'room', type = "
      "'curve', points = [[-1.4, -1.4], [0, -1.4], [0, 0], [1.4, 0], [1.4, 1.4], [-1.4, 1.4]], "
      "domain = 'inside', boundary = 'neumann'}";
  EXPECT_LT(change_on_swapping({grids, {{{-0.55, -0.45}, {0.3, 0.7}}}}, 20), 1.5e-3);
}

TEST_F(Reciprocity, HoldsBetweenAnOverlapAndALayer) {
  const std::string patch =
      ", {name = 'patch', type = 'box', min = [0.4, -0.3], max = [1, 0.3], rotate = 10}";
  expect_reciprocity({{square("'absorbing'") + patch, {{{1.29, 0.1}, {0.38, -0.2}}}}});
}

TEST_F(Reciprocity, HoldsWhereTwoBoxesShareAWall) {
  const std::string channel =
      "{name = 'left', type = 'box', min = [-1.5, 0], max = [0.1, 0.4], boundary = {xmin = "
      "'neumann', ymin = 'neumann', ymax = 'neumann'}}, {name = 'right', type = 'box', min = [0, "
      "0], max = [1.5, 0.4], cells = ['2 * points', 'points / 2'], boundary = {xmax = 'neumann', "
      "ymin = 'neumann', ymax = 'neumann'}}";
  expect_reciprocity({{channel, {{{0.02, 0}, {-0.7, 0.15}}}, {"time.end=5"}}});
}

TEST_F(Reciprocity, HoldsInAPeriodThatIsShorterThanTheSourceIsWide) {
  const std::string strip =
      "{name = 'strip', type = 'box', min = [-1.5, 0], max = [1.5, 0.4], periodic = ['y'], "
      "boundary = {type = 'robin', a = 2, b = 1}}";
  expect_reciprocity({{strip, {{{-1.5, 0.01}, {0.2, 0.15}}}}});
}

TEST_F(Reciprocity, HoldsInAVaryingMediumOnAWallAndBesideAJump) {
  expect_reciprocity({{square("'neumann'"),
                       {{{-1.3, -1.28}, {0.2, 0.15}}},
                       {"domain.wave_speed=1.3 + 0.3 * sin(x + 2 * y)"}}});
  expect_reciprocity({{square("'neumann'"),
                       {{{0.013, 0}, {-0.7, 0.5}}},
                       {"domain.wave_speed=1.5 + 0.5 * tanh(1000 * (x - 0.005))"}}});
}

TEST_F(Reciprocity, HoldsOnASphereWhereItsPatchesOverlap) {
  const std::string grids =
      "{name = 'box', type = 'box', min = [-1.4, -1.4, -1.4], max = [1.4, 1.4, 1.4], boundary = "
      "'neumann'}, {name = 'shell', type = 'sphere', radius = [0.65, 0.95], boundary = {inner = "
      "'neumann'}}";
  EXPECT_LT(change_on_swapping({grids, {{{0.39, 0, 0.52}, {0.3, 1.1, 0.2}}}}, 15), 7e-3);
}

}  // namespace
}  // namespace overwave
