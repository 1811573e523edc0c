// Cut bodies through the program: on ranks, across restarts, and in its other commands.
#include <cmath>
#include <fstream>
#include <sstream>

#include "tests/app/harmonic_test.hpp"

namespace overwave {
namespace {

using testing::HasSubstr;

class Bodies : public HarmonicTest {
 protected:
  Bodies() {
    std::filesystem::copy(OVERWAVE_SOURCE_DIR "/tests/bodies/cases/rod.toml",
                          work / "cut-rod.toml");
    // The plate has copies of its nodes, the gap is refined, and the source lies on a wall.
    std::ofstream(work / "yard.toml") << R"(
        domain.spacing = 0.05
        time = { end = 1, dt = 0.025 }
        output = { snapshots = 2, pictures = false }
        grid = [{ name = "box", type = "box", min = [-1, -1], max = [1, 1], periodic = ["y"], boundary = "dirichlet" }]
        source = [{ position = [0.2, 0.3], wavelet = "ricker", frequency = 2 }]
        receiver = [{ position = [0.41, 0.3] }, { position = [-0.5, 0.9] }]
        [[body]]
        name = "plate"
        shape = "box"
        size = [0.002, 1.5]
        rotate = 10
        center = [-0.4, 0.7]
        boundary = { type = "robin", a = 3, b = 1, value = "0.1 * t^3" }
        [[body]]
        name = "block"
        shape = "box"
        size = [0.2, 0.3]
        copies = [[0.3, 0.3], [0.52, 0.3]]
        boundary = "neumann"
        )";
  }

  void expect_near(const std::vector<double>& values, const std::vector<double>& expected) const {
    EXPECT_THAT(values, testing::Pointwise(testing::DoubleNear(1e-11), expected));
  }
};

TEST_F(Bodies, ARunRestartsOnOtherRanks) {
  expect(0, "run yard.toml -o whole");
  expect(0,
         "run yard.toml -o a --set time.end=0.5 --set output.snapshots=1 --set "
         "output.checkpoint_every=99",
         {3});
  expect(0, "run yard.toml -o a --restart", {2});
  expect_near(dataset("a/solution.h5", "/grids/box/u/2"),
              dataset("whole/solution.h5", "/grids/box/u/2"));
  expect_near(rows("a/receivers.csv").back(), rows("whole/receivers.csv").back());
  EXPECT_GT(std::abs(rows("a/receivers.csv").back()[1]), 1e-3);
  EXPECT_NEAR(summary_number("a", "/energy_final") / summary_number("whole", "/energy_final"), 1,
              1e-10);
  EXPECT_THAT(expect(2, "run yard.toml -o a --restart --set body.plate.rotate=11").err,
              HasSubstr("body.plate.rotate"));
}

TEST_F(Bodies, ResultsHoldTheirSizesAndMasksAndCanBePlotted) {
  EXPECT_THAT(expect(0, "run yard.toml -o a").out, HasSubstr("1 narrow gap"));
  EXPECT_EQ(summary_text("a", "/bodies/2/name"), "block-2");
  EXPECT_NEAR(summary_number("a", "/bodies/2/volume"), 0.06, 1e-12);
  EXPECT_NEAR(summary_number("a", "/bodies/2/area"), 1, 1e-12);
  for_each_box_node("a", [](double x, double y, std::size_t /*place*/) {
    EXPECT_FALSE(std::abs(x - 0.3) < 0.099 && std::abs(y - 0.3) < 0.149) << x << ' ' << y;
  });
  expect(0, "plot a");
  EXPECT_TRUE(exists("a/field.png"));
}

TEST_F(Bodies, TheStepIsProvedStable) {
  for (const int ranks : {1, 2}) {
    expect(0, "stability yard.toml -o a --overwrite", {ranks});
    EXPECT_EQ(summary_text("a", "/verdict"), "stable");
    EXPECT_EQ(summary_text("a", "/symmetric"), "true");
  }
}

TEST_F(Bodies, AJumpInSpeedAcrossARigidSideKeepsTheStepSymmetric) {
  expect(0,
         "stability yard.toml -o a --set grid.box.boundary=neumann --set grid.box.min=[-2,-1] "
         "--set domain.wave_speed=x+y<-1.7?0.4:1");
  EXPECT_EQ(summary_text("a", "/verdict"), "stable");
  EXPECT_EQ(summary_text("a", "/symmetric"), "true");
}

TEST_F(Bodies, AnOpenBoxGivesTheSeriesOfARod) {
  const std::string command = "helmholtz cut-rod.toml --set j=4 --set output.pictures=false ";
  expect(0, command + "-o rigid", {2});
  EXPECT_LT(summary_number("rigid", "/max_error"), 3e-4);
  EXPECT_LT(summary_number("rigid", "/residual"), 1e-6);
  // The optical theorem: what is scattered is missing from the forward direction.
  const auto pattern = rows("rigid/far_field.csv");
  double scattered = 0;
  for (const auto& row : pattern)
    scattered += 2 * M_PI / static_cast<double>(pattern.size()) * row[3] * row[3];
  const Complex forward = Complex(pattern[0][1], pattern[0][2]) * std::polar(1.0, M_PI / 4);
  EXPECT_NEAR(scattered / (-std::sqrt(8 * M_PI / 6) * forward.real()), 1, 1e-4);

  expect(0, command +
                "-o soft --set body.rod.boundary=dirichlet --set exact.wall=dirichlet --set "
                "scheme.order=8");
  EXPECT_LT(summary_number("soft", "/max_error"), 5e-4);
  std::istringstream amplitudes(text("soft/amplitudes.csv"));
  std::string line;
  std::getline(amplitudes, line);
  int count = 0;
  for (; std::getline(amplitudes, line); ++count)
    EXPECT_LT(std::stod(line.substr(line.rfind(',') + 1)), 5e-4) << line;
  EXPECT_EQ(count, 7);
}

TEST_F(Bodies, AFittedGridThatIsRefusedForAGapOffersOne) {
  EXPECT_THAT(expect(2, "grid hole.toml --set grid.hole.copies=[[-0.36,0],[0.36,0]]").err,
              HasSubstr("[[body]]"));
}

}  // namespace
}  // namespace overwave
