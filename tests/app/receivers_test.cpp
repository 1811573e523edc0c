#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "tests/app/program_test.hpp"

namespace overwave {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

/// The source is in the middle, where ranks meet, and nothing listens in the upper half.
constexpr const char* open_case = R"toml(
domain.spacing = 0.05
time = { end = 3, dt = 0.03125 }
output = { pictures = false, snapshots = 0 }
source = [{ position = [0.001, -0.002], wavelet = "ricker", frequency = 1 }]
receiver = [
  { name = "z", position = [-0.61, -0.72] },
  { name = 'a, "b"', position = [-0.62, -0.71] },
  { position = [-0.63, -0.74] },
  { name = "row", from = [-0.2, -0.01], to = [1, -0.9], count = 2 },
  { name = "ring", center = [0.4, -0.4], radius = 0.2, count = 2 },
]
[[grid]]
name = "box"
type = "box"
min = [-1, -1]
max = [1, 1]
boundary = { type = "absorbing", width = 0.6 }
[[grid]]
name = "hole"
type = "annulus"
center = [0.4, -0.4]
radius = [0.1, 0.35]
stepping = "implicit"
boundary.inner = "neumann"
)toml";

class ReceiversCsv : public ProgramTest {
 protected:
  ReceiversCsv() { write_file(work / "open.toml", open_case); }
};

TEST_F(ReceiversCsv, HasARowForEachStepAndTheColumnsInOrder) {
  expect(0,
         "run hole.toml -o a --set receiver=[{name='z',position=[0.8,0.33]},{position=[-0.3,0]}]");
  EXPECT_THAT(text("a/receivers.csv"), StartsWith("time,z,r2\n"));
  const auto table = rows("a/receivers.csv");
  ASSERT_EQ(table.size(), 65);
  for (std::size_t step = 0; step < table.size(); ++step) {
    const double t = static_cast<double>(step) / 64;
    EXPECT_THAT(table[step],
                testing::ElementsAre(t, testing::DoubleNear(std::sin(2 * (0.744 - t)), 1e-5),
                                     testing::DoubleNear(std::sin(2 * (-0.18 - t)), 1e-5)));
  }
  expect(0, "run hole.toml -o a");
  EXPECT_FALSE(exists("a/receivers.csv"));
}

TEST_F(ReceiversCsv, IsTheSameOnAnyRanks) {
  expect(0, "run open.toml -o one");
  EXPECT_THAT(text("one/receivers.csv"),
              StartsWith(R"(time,z,"a, ""b""",r3,row_1,row_2,ring_1,ring_2)"
                         "\n0,"));
  const auto one = rows("one/receivers.csv");
  ASSERT_EQ(one.size(), 97);
  for (const double value : one[70]) EXPECT_GT(std::abs(value), 1e-4);
  for (const int ranks : {2, 3, 4}) {
    expect(0, "run open.toml -o many", {ranks});
    const auto many = rows("many/receivers.csv");
    ASSERT_EQ(many.size(), one.size());
    for (std::size_t step = 0; step < one.size(); ++step) {
      ASSERT_THAT(many[step], testing::Pointwise(testing::DoubleNear(1e-13), one[step])) << ranks;
    }
  }
}

TEST_F(ReceiversCsv, SurvivesKillsThatCutItShort) {
  const std::string command =
      "run open.toml --set time.end=40 --set output.checkpoint_every=37 -o ";
  for (const int ranks : {1, 2}) {
    const std::string folder = fmt::format("on{}", ranks);
    const std::string file = folder + "/receivers.csv";
    expect(0, command + "whole --overwrite", {ranks});
    const std::string whole = text("whole/receivers.csv");
    for (const int part : {1, 2}) {
      Process process(work.path(), command + folder + (part == 1 ? "" : " --restart"), {ranks});
      ASSERT_TRUE(eventually([&] { return text(file).size() > part * whole.size() / 4; }));
      process.kill_all();
      process.wait();
      std::filesystem::resize_file(work / file, 1234);
    }
    expect(0, command + folder + " --restart", {ranks});
    EXPECT_GT(summary_number(folder, "/restart_step"), 500);
    EXPECT_TRUE(text(file) == whole);

    std::filesystem::remove(work / file);
    expect(0, command + folder + " --restart");
    EXPECT_TRUE(text(file) == whole);
  }
}

TEST_F(ReceiversCsv, IsNotCopiedIntoEveryCheckpoint) {
  const std::string command =
      "run string.toml -o a --set output={snapshots=0,pictures=false,checkpoint_every=100} "
      "--set receiver=[{from=[0],to=[1],count=50}] --set time.end=";
  Process process(work.path(), command + "1000");
  ASSERT_TRUE(eventually([&] { return text("a/checkpoint.traces").size() > 200000; }));
  process.kill_all();
  process.wait();
  EXPECT_LT(text("a/checkpoint.h5").size(), 50000);

  const std::string log = text("a/checkpoint.traces");
  const std::string before = text("a/receivers.csv").substr(0, 200000);
  const std::string restart = command + "1000 --restart --set time.wall_limit=1e-9";
  write_file(work / "a/checkpoint.traces", "x" + log.substr(1));
  EXPECT_THAT(expect(2, restart, {2}).err, HasSubstr("a/checkpoint.traces"));
  write_file(work / "a/checkpoint.traces", log);
  expect(3, restart, {2});
  // The checkpoint with which a run stops needs no other file.
  std::filesystem::remove(work / "a/checkpoint.traces");
  std::filesystem::remove(work / "a/receivers.csv");
  expect(3, restart);
  EXPECT_TRUE(text("a/receivers.csv").substr(0, before.size()) == before);
}

TEST_F(ReceiversCsv, CannotChangeItsColumnsAtARestart) {
  expect(3, "run open.toml -o a --set time.wall_limit=1e-9");
  EXPECT_EQ(rows("a/receivers.csv").size(), 1);
  EXPECT_THAT(expect(2, "run open.toml -o a --restart --set receiver=[{position=[0,0]}]").err,
              HasSubstr("receiver was"));
}

TEST_F(ReceiversCsv, RefusesNamesThatWouldNotStayText) {
  for (const std::string name : {"=1+1", "@a", "-x", "time", "a\\nb"}) {
    const Outcome outcome =
        expect(2, "run open.toml --set receiver=[{name=\"" + name + "\",position=[0,0]}]");
    EXPECT_THAT(outcome.err, testing::ContainsRegex("cannot be used|name of another column"))
        << name;
  }
}

}  // namespace
}  // namespace overwave
