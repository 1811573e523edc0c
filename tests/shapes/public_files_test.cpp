// Public outline and grid files, unedited. They are not part of the project.
#include <filesystem>
#include <fstream>
#include <regex>

#include "tests/shapes/scenes.hpp"

namespace overwave::scenes {
namespace {

using testing::Contains;
using testing::ContainsRegex;
using testing::HasSubstr;

class PublicFiles : public testing::Test {
 protected:
  void SetUp() override {
    if (!std::filesystem::exists(path("MANIFEST.csv"))) GTEST_SKIP() << "no " << path("");
  }

  static std::string path(const std::string& file) {
    return OVERWAVE_SOURCE_DIR "/../shared/inputs/" + file;
  }

  /// A long wave through a file's blocks, or one of them.
  static Case grid_case(const std::string& file, int block = 0) {
    const Case whole = Case::from_text(fmt::format(R"toml(
      time.end = 1
      exact.u = "cos(0.01 * (0.6 * x + 0.8 * y - t))"
      boundary.own = {{ type = "dirichlet", value = "exact" }}
      grid = [{}])toml",
                                                   plot3d(path("plot3d/" + file))));
    return block == 0 ? whole : whole.with({fmt::format("grid.body.block={}", block)});
  }

  static std::string refusal(const std::string& file) {
    try {
      Simulation(grid_case(file)).summary();
    } catch (const InputError& error) {
      return error.what();
    }
    return "accepted";
  }

  /// The error over the most that the wave changes meanwhile. A frozen field has 1.
  static double share_missed(const Case& wave, int steps) {
    Simulation simulation(wave.with({"exact.u=sin(0.01 * (0.6 * x + 0.8 * y - t))"}));
    while (simulation.steps_taken() < steps) simulation.step();
    return simulation.summary().max_error.value_or(HUGE_VAL) / (0.01 * simulation.time());
  }

  static Summary after_steps(const Case& wave, int steps) {
    Simulation simulation(wave);
    while (simulation.steps_taken() < steps) simulation.step();
    return simulation.summary();
  }
};

TEST_F(PublicFiles, OutlinesHaveTheirAreasAndCarryAWave) {
  const std::regex entry("^(outlines/[^,]+),.*,x \\S+ to (\\S+); y [^,]+,([0-9.]+),");
  std::ifstream manifest(path("MANIFEST.csv"));
  int files = 0;
  for (std::string line; std::getline(manifest, line);) {
    std::smatch cells;
    if (!std::regex_search(line, cells, entry)) continue;
    SCOPED_TRACE(cells[1]);
    const double size = std::stod(cells[2]);
    const double area = std::stod(cells[3]);
    const std::string grids =
        room(fmt::format("[{0}, {0}]", -size), fmt::format("[{}, {}]", 2 * size, size)) +
        curve(fmt::format(R"(file = "{}")", path(cells[1])));
    const Summary summary = solve(
        plane_wave(grids, 0.02 * size, wall_types[files++ % 2])
            .with({fmt::format("exact.k={}", 5 / size), fmt::format("time.end={}", size / 2)}));
    const std::string& note = summary.notes.at(0);
    EXPECT_NEAR(std::stod(note.substr(note.find("area ") + 5)), area, 0.03 * area);
    EXPECT_LT(summary.max_error, 1e-2);
  }
  EXPECT_GT(files, 0);
}

TEST_F(PublicFiles, BoundaryLayerGridsCarryAWaveWithShortAndLongSteps) {
  struct Bounds {
    const char* file;
    int block;
    double dirichlet, neumann, long_steps;
  };
  for (const Bounds& most : {Bounds{"cyl_129x81.fmt", 0, 3e-6, 3e-6, 6e-5},
                             {"grdflat5_skew30.fmt", 0, 2e-2, 2e-2, 4e-4},
                             {"bump_4levelsdown_89x41.p2dfmt", 0, 1.3e-3, 6e-4, 2e-3},
                             {"nak_a_fine_65.p3d", 1, 6e-4, 4.5e-2, 5e-3},
                             {"nak_a_fine_65.p3d", 2, 7e-3, 2e-2, 4.5e-3},
                             {"multi-bin-2D.xyz", 1, 5e-4, 1.4e-2, 2e-4},
                             {"multi-bin-2D.xyz", 2, 1e-3, 1.5e-2, 5e-4}}) {
    SCOPED_TRACE(most.file);
    const Case wave = grid_case(most.file, most.block);
    EXPECT_LT(share_missed(wave, 200), most.dirichlet);
    EXPECT_LT(share_missed(wave.with({"time.dt=0.05"}), 100), most.long_steps);
    Case rigid = wave.with({"boundary.own.type=neumann"});
    if (std::string(most.file) == "grdflat5_skew30.fmt") {
      // Neumann walls across a skewed boundary layer miss a third of the wave, and get a warning.
      EXPECT_THAT(after_steps(rigid, 0).warnings, Contains(HasSubstr("can be inaccurate")));
      rigid = rigid.with({"boundary.ends={type='dirichlet', value='exact'}",
                          "grid.body.boundary={imin='ends', imax='ends', others='own'}"});
    }
    EXPECT_LT(share_missed(rigid, 200), most.neumann);
  }
}

TEST_F(PublicFiles, BlocksIn3DCarryAWave) {
  const auto error = [](const char* file) { return share_missed(grid_case(file, 1), 100); };
  const double records = error("multi-bin.xyz");
  EXPECT_LT(records, 5e-4);
  EXPECT_EQ(error("multi-bin-C.xyz"), records);
  EXPECT_NEAR(error("multi-ascii.xyz"), records, 0.01 * records);
  EXPECT_LT(error("mbwavelet_ascii.xyz"), 1e-10);

  const Summary blanked = after_steps(grid_case("stretched_mesh_example_1.xyz"), 100);
  EXPECT_LT(share_missed(grid_case("stretched_mesh_example_1.xyz"), 100), 1e-3);
  EXPECT_THAT(blanked.warnings, Contains(HasSubstr("32 blanked points")));
}

TEST_F(PublicFiles, OnlyTheOGridIsPeriodic) {
  EXPECT_THAT(after_steps(grid_case("cyl_129x81.fmt"), 0).notes,
              Contains(HasSubstr("periodic along j")));
  EXPECT_THAT(after_steps(grid_case("nak_a_fine_65.p3d", 1), 0).notes,
              testing::Not(Contains(HasSubstr("periodic"))));
}

TEST_F(PublicFiles, UnusableGridsAreRefusedWithThePlace) {
  EXPECT_THAT(refusal("n0012_113-33.p2dfmt"), ContainsRegex("jmin touches.*\\(2, 1\\)"));
  EXPECT_THAT(refusal("sduct.new.x.bin"), ContainsRegex("block 1 .*zero length.*\\(25, 1, 1\\)"));
  EXPECT_THAT(refusal("bluntfinxyz.bin"), ContainsRegex("39 cell edges.*\\(2, 1, 1\\)"));
  EXPECT_THAT(refusal("mbwavelet_ascii.xyz"), HasSubstr("do not overlap"));
}

}  // namespace
}  // namespace overwave::scenes
