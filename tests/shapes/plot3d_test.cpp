#include "tests/geometry/plot3d/plot3d_writer.hpp"
#include "tests/geometry/sample_grids.hpp"
#include "tests/shapes/scenes.hpp"

namespace overwave::scenes {
namespace {

using plot3d_writer::TemporaryFile;

/// A case with the file that it reads.
struct Scene : Case {
  Scene(std::unique_ptr<TemporaryFile> kept, const Case& wave)
      : Case(wave), file(std::move(kept)) {}
  std::unique_ptr<TemporaryFile> file;
};

template <class Place>
std::unique_ptr<TemporaryFile> file_of(const Index3& lines, Place place) {
  return std::make_unique<TemporaryFile>(
      std::vector<Plot3dBlock>{{sample_grids::tabulate(lines, place), {}}});
}

/// A wavy O-grid with skewed spokes in a box. Its wall cells are square at `around` = 36 or so.
Scene o_grid(int j, const std::string& wall, int around = 36) {
  auto file = file_of({around * j + 1, 4 * j + 1, 1}, [=](const Vec3& i) {
    return sample_grids::wavy_ring(i[0] / (around * j), i[1] / (4 * j));
  });
  const std::string body = plot3d(file->path(), R"({ jmin = "own" })");
  return {std::move(file), plane_wave(room("[-1.2, -1.2]", "[1.2, 1.2]") + body, 0.1 / j, wall)};
}

/// A cube of side 0.5 whose faces and lines are bent.
Scene warped_cube(int cells, const std::string& wall) {
  auto file = file_of({cells + 1, cells + 1, cells + 1}, [=](const Vec3& i) {
    const Vec3 x = (0.5 / cells) * i;
    return x + 0.03 * Vec3{std::sin(4 * x[1]), std::sin(4 * x[2]), std::sin(4 * x[0])};
  });
  const std::string body = plot3d(file->path());
  return {std::move(file), plane_wave(body, 1, wall, 3)};
}

void expect_o_grid_converges(const std::vector<int>& levels, double bound) {
  for (const std::string& wall : wall_types) {
    expect_fourth_order("O-grid, " + wall, levels, bound, [&](int j) { return o_grid(j, wall); });
  }
}

void expect_o_grid_decays(double end) {
  for (const std::string& wall : wall_types) expect_decay("O-grid, " + wall, o_grid(4, wall), end);
}

TEST(Plot3d, AWavyOGridIsOfFourthOrder) { expect_o_grid_converges({4, 8}, 3e-6); }
TEST(Plot3d, RandomDataDecays) { expect_o_grid_decays(10); }
TEST(Plot3d, RandomDataDecaysRoundARingThatLeansBy56DegreesAtItsRim) {
  auto file = file_of({91, 31, 1}, [](const Vec3& i) {
    const double out = std::expm1(2.5 * i[1] / 30) / std::expm1(2.5);
    const double angle = 2 * pi * i[0] / 90 + 0.95 * out;
    return (0.25 + 0.45 * out) * Vec3{std::cos(angle), std::sin(angle)};
  });
  const std::string grids =
      room("[-1.2, -1.2]", "[1.2, 1.2]") + plot3d(file->path(), R"({ jmin = "own" })");
  expect_decay("leaning ring", plane_wave(grids, 0.04, "neumann"), 300);
}

TEST(Plot3d, WallCellsMayBeMuchFinerAlongTheWallThanAcrossIt) {
  for (const std::string& wall : wall_types) {
    const Scene thin = o_grid(4, wall, 180);
    EXPECT_LT(error_of(thin), 1e-4) << wall;
    expect_decay("thin cells, " + wall, thin, 2);
  }
}

TEST(Plot3d, SkewedWallsThatMeetInCornersAreOfFourthOrder) {
  for (const std::string& wall : wall_types) {
    expect_fourth_order("square, " + wall, {16, 32}, 2e-6, [&](int cells) {
      auto file = file_of({cells + 1, cells + 1, 1}, [=](const Vec3& i) {
        const Vec3 x = (0.5 / cells) * i;
        return x + 0.06 * Vec3{std::sin(4 * x[1]), std::sin(4 * x[0])};
      });
      const std::string body = plot3d(file->path());
      return Scene(std::move(file), plane_wave(body, 1, wall));
    });
  }
}

TEST(Plot3d, ABlockIn3DIsOfFourthOrder) {
  expect_fourth_order("cube, dirichlet", {8, 16}, 1e-5,
                      [](int cells) { return warped_cube(cells, "dirichlet"); });
}

}  // namespace
}  // namespace overwave::scenes
