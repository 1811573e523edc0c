// What the commands leave behind.
#include <fcntl.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <csignal>

#include "core/vec3.hpp"
#include "io/files/hdf5_file.hpp"
#include "tests/app/program_test.hpp"

namespace overwave {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::StartsWith;

class Results : public ProgramTest {
 protected:
  /// Where the stored nodes of a grid lie, as a reader of the file would work it out.
  std::vector<Vec3> positions(const std::string& file, const std::string& group,
                              const std::vector<int>& lattice = {}) const {
    std::vector<Vec3> points(dataset(file, group + "/mask").size());
    const std::set<std::string> names = members(file, group);
    EXPECT_EQ(names.count("x"), lattice.empty() ? 1 : 0);
    std::size_t stride = 1;
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const std::string name(1, "xyz"[axis]);
      if (names.count(name) > 0) {
        const std::vector<double> values = dataset(file, group + "/" + name);
        for (std::size_t n = 0; n < points.size(); ++n) points[n][axis] = values.at(n);
      } else if (axis < lattice.size()) {
        const double origin = attribute(file, group, "origin").at(axis);
        const double spacing = attribute(file, group, "spacing").at(axis);
        for (std::size_t n = 0; n < points.size(); ++n) {
          const std::size_t index = n / stride % lattice[axis];
          points[n][axis] = origin + spacing * static_cast<double>(index);
        }
        stride *= lattice[axis];
      }
    }
    return points;
  }

  /// The largest error of the last snapshot. Unused nodes must hold zero.
  double stored_error(const std::string& folder, const std::string& grid,
                      double (*exact)(const Vec3&, double),
                      const std::vector<int>& lattice = {}) const {
    const std::string file = folder + "/solution.h5";
    const std::string group = "/grids/" + grid;
    const std::vector<double> times = dataset(file, "/time");
    EXPECT_EQ(members(file, group + "/u").size(), times.size());
    const std::vector<double> u = dataset(file, group + "/u/" + std::to_string(times.size() - 1));
    const std::vector<double> mask = dataset(file, group + "/mask");
    const std::vector<Vec3> points = positions(file, group, lattice);
    double error = 0;
    for (std::size_t n = 0; n < points.size(); ++n) {
      error =
          std::max(error, std::abs(u.at(n) - (mask[n] > 0 ? exact(points[n], times.back()) : 0)));
    }
    return error;
  }
};

double plane_wave(const Vec3& x, double t) { return std::sin(2 * (0.6 * x[0] + 0.8 * x[1] - t)); }

class ResultsOnRanks : public Results, public testing::WithParamInterface<int> {};
INSTANTIATE_TEST_SUITE_P(, ResultsOnRanks, testing::Values(1, 3),
                         testing::PrintToStringParamName());

TEST_P(ResultsOnRanks, FilesAgreeWithTheSummaryAndTheExactSolution) {
  const Outcome outcome = expect(0, "run hole.toml --set output.pictures=true", {GetParam()});
  EXPECT_EQ(outcome.err, "");
  EXPECT_EQ(occurrences(outcome.out, "time step"), 1);
  EXPECT_EQ(occurrences(outcome.out, "\r"), 0);
  const std::string out = "out/hole";
  EXPECT_THAT(files_in(out), ElementsAre("grid.png", "history.csv", "solution.h5", "solution.png",
                                         "solution.xdmf", "summary.json"));
  EXPECT_THAT(text(out + "/solution.png"), StartsWith("\x89PNG"));
  EXPECT_EQ(summary_text(out, "/status"), "done");
  EXPECT_EQ(summary_number(out, "/ranks"), GetParam());
  EXPECT_EQ(summary_number(out, "/steps"), 64);
  EXPECT_EQ(summary_text(out, "/grids/0/cells"), "[40,44]");
  EXPECT_EQ(summary_text(out, "/grids/1/stepping"), "implicit");
  for (const char* key :
       {"/format", "/threads", "/explicit_dt", "/grids/1/cfl", "/energy_initial", "/energy_final",
        "/seconds/setup", "/seconds/stepping", "/seconds/output", "/peak_memory_bytes"}) {
    EXPECT_GT(summary_number(out, key), 0) << key;
  }

  const double error = std::max(stored_error(out, "background", plane_wave, {41, 45}),
                                stored_error(out, "hole", plane_wave));
  EXPECT_LT(error, 1e-4);
  EXPECT_NEAR(error, summary_number(out, "/max_error"), 1e-12);

  // The ring's last column repeats its first, and is not counted.
  const std::string file = out + "/solution.h5";
  const auto around = static_cast<std::size_t>(summary_number(out, "/grids/1/cells/0"));
  const std::vector<double> u = dataset(file, "/grids/hole/u/10");
  const std::vector<double> ring = dataset(file, "/grids/hole/mask");
  std::vector<double> mask = dataset(file, "/grids/background/mask");
  for (std::size_t n = 0; n < ring.size(); ++n) {
    if (n % (around + 1) < around) {
      mask.push_back(ring[n]);
    } else {
      EXPECT_EQ(u[n], u[n - around]);
    }
  }
  EXPECT_EQ(mask.size(), summary_number(out, "/points"));
  EXPECT_EQ(std::count(mask.begin(), mask.end(), 1), summary_number(out, "/active_points"));
  EXPECT_EQ(std::count(mask.begin(), mask.end(), 2), summary_number(out, "/interpolation_points"));

  EXPECT_THAT(text(out + "/history.csv"), StartsWith("time,max_abs,energy,max_error\n0,"));
  EXPECT_THAT(rows(out + "/history.csv").back(),
              ElementsAre(1, summary_number(out, "/max_abs"), summary_number(out, "/energy_final"),
                          summary_number(out, "/max_error")));
  EXPECT_EQ(occurrences(text(out + "/solution.xdmf"), "<Time "), 11);
  EXPECT_THAT(Hdf5File(work / file).text_attribute("case"), HasSubstr("pictures = true"));
}

TEST_P(ResultsOnRanks, PeriodicBoxIn3DIsClosedAlongEveryAxis) {
  write_file(work / "cube.toml", R"toml(
    grid = [{ name = "cube", type = "box", min = [0, 1, 2], max = [1, 2, 3], cells = [20, 22, 24], periodic = ["x", "y", "z"] }]
    exact.u = "sin(2 * pi * (x + y - z + sqrt(3) * t))"
    time.end = 0.05
    output = { snapshots = 1, pictures = false })toml");
  expect(0, "run cube.toml -o a", {GetParam()});
  const auto exact = [](const Vec3& x, double t) {
    return std::sin(2 * pi * (x[0] + x[1] - x[2] + std::sqrt(3) * t));
  };
  EXPECT_EQ(dataset("a/solution.h5", "/grids/cube/u/1").size(), 21 * 23 * 25);
  EXPECT_LT(stored_error("a", "cube", exact, {21, 23, 25}), 1e-3);
}

TEST_F(Results, AnyFolderNameWorksOnManyRanks) {
  const std::string folder = "at-12:30/" + std::string(200, 'a') + "/" + std::string(200, 'b');
  expect(0, "run hole.toml --set output.checkpoint_every=50 -o " + folder, {2});
  expect(0, "run hole.toml --restart --set duration=1.5 -o " + folder, {2});
  EXPECT_LT(stored_error(folder, "hole", plane_wave), 1e-4);
}

TEST_F(Results, RotatedBoxHasCoordinates) {
  expect(0, "run hole.toml -o a --set grid.background.rotate=30");
  EXPECT_LT(stored_error("a", "background", plane_wave), 1e-4);
}

TEST_F(Results, MoreSnapshotsThanStepsGivesEachStepOnce) {
  expect(0, "run string.toml -o a --set output.snapshots=1000");
  const std::vector<double> times = dataset("a/solution.h5", "/time");
  ASSERT_EQ(times.size(), summary_number("a", "/steps") + 1);
  for (std::size_t n = 0; n < times.size(); ++n)
    EXPECT_NEAR(times[n], n * summary_number("a", "/dt"), 1e-14);
  const auto exact = [](const Vec3& x, double t) { return std::sin(pi * x[0]) * std::cos(pi * t); };
  EXPECT_LT(stored_error("a", "string", exact, {41}), 1e-5);
}

TEST_F(Results, NewRunLeavesNoStaleFileAndNoChangeInTheSolution) {
  expect(0, "run hole.toml -o a --set output.checkpoint_every=7");
  const std::string history = text("a/history.csv");
  write_file(work / "a/notes.txt", "mine");
  const Outcome outcome =
      expect(0, "run hole.toml -o a --set output.snapshots=0 --overwrite --quiet");
  EXPECT_EQ(outcome.out + outcome.err, "");
  EXPECT_THAT(files_in("a"), ElementsAre("history.csv", "notes.txt", "summary.json"));
  EXPECT_EQ(text("a/history.csv"), history);
}

TEST_F(Results, GridFileIsTheSameOnAnyNumberOfRanks) {
  expect(0, "grid hole.toml -o a --set output.pictures=true");
  expect(0, "grid hole.toml -o b --set output.pictures=true", {4});
  EXPECT_THAT(files_in("b"), ElementsAre("grid.h5", "grid.png", "grid.xdmf", "summary.json"));
  EXPECT_TRUE(text("a/grid.h5") == text("b/grid.h5"));
  EXPECT_THAT(members("a/grid.h5", "/grids/background"), ElementsAre("hidden", "mask"));
  EXPECT_EQ(summary_text("a", "/max_abs"), "absent");
}

TEST_F(Results, EveryShippedCaseHasAGrid) {
  std::filesystem::copy(OVERWAVE_SOURCE_DIR "/cases", work / "shipped");
  ASSERT_GE(files_in("shipped").size(), 19);
  for (const std::string& file : files_in("shipped")) {
    expect(0, "grid shipped/" + file + " --set output.pictures=false -o out");
  }
}

TEST_F(Results, ConvergeTabulatesErrorsAndRates) {
  const Outcome outcome =
      expect(0, "converge --levels 6,2,4 string.toml -o a --set output.pictures=true", {2});
  EXPECT_EQ(occurrences(outcome.out, "max error"), 1);
  EXPECT_THAT(files_in("a"), ElementsAre("convergence.csv", "convergence.png", "summary.json"));
  EXPECT_EQ(summary_text("a", "/levels"), "[2,4,6]");
  EXPECT_NEAR(summary_number("a", "/rates/0"), 4, 0.05);
  EXPECT_NEAR(
      summary_number("a", "/rates/1"),
      std::log(summary_number("a", "/errors/1") / summary_number("a", "/errors/2")) / std::log(1.5),
      1e-9);
  EXPECT_EQ(rows("a/convergence.csv").at(2).at(5), summary_number("a", "/errors/2"));
}

TEST_F(Results, EveryCommandRunsOnMoreRanksThanPoints) {
  const std::string tiny = R"( string.toml --set grid.string.cells=["6*j"] --set j=1 -o a)";
  expect(0, "grid" + tiny, {8});
  expect(0, "converge --levels 1,2" + tiny, {8});
  expect(0, "run --set output.checkpoint_every=2 --set output.pictures=true" + tiny, {8});
  expect(0, "run --restart --set time.end=2" + tiny, {8});
  EXPECT_LT(summary_number("a", "/max_error"), 1e-3);
}

TEST_F(Results, TerminalGetsABarThatFitsAndGoes) {
  const int terminal = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK);
  if (terminal < 0 || unlockpt(terminal) != 0) GTEST_SKIP() << "there is no pseudo-terminal";
  const winsize size{24, 72, 0, 0};
  ioctl(terminal, TIOCSWINSZ, &size);
  std::string shown;
  const auto shows = [&](const std::string& part, int times) {
    return eventually([&] {
      std::array<char, 256> bytes{};
      shown.append(bytes.data(), std::max<ssize_t>(0, read(terminal, bytes.data(), bytes.size())));
      return occurrences(shown, part) >= times;
    });
  };
  Process process(work.path(), "run hole.toml --set duration=1e4", {1, 0, ptsname(terminal)});
  ASSERT_TRUE(shows("\x1b[K", 2)) << shown;
  const std::size_t start = shown.find("\r[") + 1;
  const std::string bar = shown.substr(start, shown.find('\x1b', start) - start);
  EXPECT_THAT(bar, testing::MatchesRegex(R"(\[#*\.+\] +[0-9]+%  step [0-9]+/640000 .* left)"));
  EXPECT_LT(bar.size(), size.ws_col);
  kill(process.ranks()[0], SIGINT);
  EXPECT_TRUE(shows("\r\x1b[K  max |u|", 1)) << shown;
  EXPECT_EQ(process.wait().status, 3);
  close(terminal);
}

TEST_F(Results, InfoAndVersionArePrintedOnce) {
  EXPECT_EQ(expect(0, "--version", {2}).out, "overwave " OVERWAVE_VERSION "\n");
  EXPECT_THAT(expect(0, "run --help").out, HasSubstr("--restart"));
  const Outcome info = expect(0, "info");
  for (const char* word : {"back end", "threads", "Kokkos", "HDF5"})
    EXPECT_THAT(info.out, HasSubstr(word));
}

}  // namespace
}  // namespace overwave
