#include "core/vec3.hpp"
#include "tests/shapes/scenes.hpp"

namespace overwave::scenes {
namespace {

/// `place` takes a fraction of the way along.
template <class Place>
std::string points_of(int intervals, Place place) {
  std::vector<std::string> points;
  for (int k = 0; k <= intervals; ++k) {
    const Vec3 x = place(1.0 * k / intervals);
    points.push_back(fmt::format("[{:.17e}, {:.17e}]", x[0], x[1]));
  }
  return fmt::format("points = [{}]", fmt::join(points, ", "));
}

std::string lobes() {
  return points_of(400, [](double along) {
    const double angle = 2 * pi * along;
    return (0.5 + 0.1 * std::cos(3 * angle)) * Vec3{std::cos(angle), std::sin(angle)};
  });
}

constexpr const char* triangle = "points = [[-0.4, -0.3], [0.45, -0.25], [0, 0.4]]";
constexpr const char* ell =
    "points = [[-0.4, -0.4], [0.4, -0.4], [0.4, 0], [0, 0], [0, 0.4], [-0.4, 0.4]]";

void expect_lobes_converge(const std::vector<int>& levels, double bound) {
  for (const std::string& wall : wall_types) {
    expect_fourth_order("lobes, " + wall, levels, bound,
                        [&](int j) { return plane_wave(room() + curve(lobes()), 0.1 / j, wall); });
  }
}

void expect_bodies_decay(double spacing, double end) {
  for (const std::string& wall : wall_types) {
    for (const auto& [name, shape] :
         {std::pair{"lobes, ", lobes()}, {"triangle, ", triangle}, {"L, ", ell}}) {
      const std::string grids = room("[-1.2, -1.2]", "[1.2, 1.2]") + curve(shape);
      expect_decay(name + wall, plane_wave(grids, spacing, wall), end);
    }
  }
}

TEST(Outline, ASmoothConcaveOneIsOfFourthOrder) { expect_lobes_converge({4, 8}, 1e-6); }
TEST(Outline, RandomDataDecays) { expect_bodies_decay(0.05, 8); }
TEST(Outline, SharpCornersLeaveASmallError) {
  for (const std::string& wall : wall_types) {
    for (const auto& [name, shape] : {std::pair{"triangle", triangle}, {"L", ell}}) {
      const double error = error_of(plane_wave(room() + curve(shape), 0.0125, wall));
      fmt::print("{}, {}: {:.1e}\n", name, wall, error);
      EXPECT_LT(error, 3e-4) << name << ", " << wall;
    }
  }
}

TEST(Outline, TheRingClosesAtEverySpacing) {
  for (int cells = 40; cells < 52; ++cells) {
    EXPECT_LT(error_of(plane_wave(room() + curve(triangle), 2.0 / cells, "dirichlet")), 4e-4)
        << cells;
  }
}

TEST(Outline, StiffCellsInANotchKeepADirichletWallAccurate) {
  const Summary summary = solve(plane_wave(room() + curve(ell), 0.025, "dirichlet"));
  EXPECT_GT(summary.dt, 100 * summary.explicit_dt);
  EXPECT_LT(summary.max_error, 1.5e-4);
}

TEST(Outline, PlaceAndScaleDoNotMatter) {
  const Case plain = plane_wave(room() + curve(triangle), 0.025, "neumann");
  const Case large =
      plain.with({"grid.body.scale=100", "grid.room.min=[-100, -100]", "grid.room.max=[100, 100]",
                  "domain.spacing=2.5", "time.end=30", "exact.k=0.05"});
  const Case far = plain.with({"grid.body.center=[5000, -10000]", "grid.room.min=[4999, -10001]",
                               "grid.room.max=[5001, -9999]"});
  const double error = error_of(plain);
  EXPECT_NEAR(error_of(large), error, 0.05 * error);
  EXPECT_NEAR(error_of(far), error, 0.05 * error);
}

TEST(Outline, WavesMayBeInside) {
  const std::string cover = R"({ name = "room", type = "box", min = [-1, -1], max = [1, 1] },)";
  for (const std::string& wall : wall_types) {
    const Case wave = plane_wave(cover + curve(lobes() + R"(, domain = "inside")"), 0.025, wall);
    EXPECT_LT(error_of(wave), 3e-4) << wall;
  }
}

TEST(Outline, OpenOnesStandOnTheFloor) {
  const std::string floor = room("[-1, 0]", "[1, 1]");
  for (const std::string& wall : wall_types) {
    for (const char* shape :
         {"points = [[-0.3, 0], [0, 0.3], [0.3, 0]]", "points = [[0.3, 0], [0.3, 0.3], [1, 0.3]]",
          "points = [[-0.5, 0], [0.3, 0.1], [0.3, 0]]"}) {
      EXPECT_LT(error_of(plane_wave(floor + curve(shape), 0.025, wall)), 4e-4) << wall << shape;
    }
  }
}

TEST(Outline, ABumpWhoseTailsNearlyTouchTheFloorRunsIntoIt) {
  const std::string bump = points_of(100, [](double along) {
    const double x = 0.9 * (along - 0.5);
    return Vec3{x, 0.2 * std::exp(-40 * x * x)};
  });
  const Summary summary =
      solve(plane_wave(room("[-1, 0]", "[1, 1]") + curve(bump), 0.025, "neumann"));
  EXPECT_LT(summary.max_error, 1e-4);
  EXPECT_LT(summary.dt, 10 * summary.explicit_dt);
  EXPECT_THAT(summary.warnings, testing::IsEmpty());
}

TEST(Outline, CloseBodiesAreRefusedWithASpacingThatWorks) {
  const std::string square = "points = [[0, 0], [0.2, 0], [0.2, 0.2], [0, 0.2]]";
  const Case wave = plane_wave(room("[-0.5, -0.5]", "[1, 0.8]") + curve(square) +
                                   curve(square + ", center = [0.3, 0.1]", "other"),
                               0.025, "neumann");
  try {
    solve(wave);
    ADD_FAILURE() << "four cells between the bodies were accepted";
  } catch (const InputError& error) {
    const std::string message = error.what();
    const double spacing = std::stod(message.substr(message.rfind("domain.spacing = ") + 17));
    EXPECT_LT(error_of(wave.with({fmt::format("domain.spacing={}", spacing)})), 4e-4);
  }
}

TEST(KnifeEdge, OnlyTheTipIsImplicitAndTheStepIsLong) {
  for (const char* level : {"j=4", "j=7", "j=16", "j=64"}) {
    const Case knife = Case::from_file(OVERWAVE_SOURCE_DIR "/cases/knife-edge.toml", {level});
    const Summary summary = Simulation(knife).summary();
    EXPECT_GT(summary.dt, 19 * summary.explicit_dt) << level;
    EXPECT_LT(summary.implicit_points, 2000) << level;
  }
}

}  // namespace
}  // namespace overwave::scenes
