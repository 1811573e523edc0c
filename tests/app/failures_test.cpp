// Bad input gives status 2, a failed run status 1, and each gives one message.
#include <sched.h>
#include <sys/mount.h>

#include <cmath>

#include "tests/app/program_test.hpp"

namespace overwave {
namespace {

using testing::AllOf;
using testing::ContainsRegex;
using testing::ElementsAre;
using testing::HasSubstr;

using Failures = ProgramTest;

TEST_F(Failures, BadOptionsAreNamed) {
  const std::vector<std::pair<std::string, std::string>> examples{
      {"", "a command is needed"},
      {"solve hole.toml", "\"solve\" is not a command"},
      {"run", "CASE"},
      {"run hole.toml --fast", "--fast"},
      {"run hole.toml --set j", "j"},
      {"run hole.toml --restart --overwrite", "--overwrite"},
      {"run missing.toml", "missing.toml"},
      {"converge hole.toml --levels 2,two", "--levels"},
      {"converge hole.toml --levels 2,2", "--levels"},
      {"converge hole.toml --levels 0,2", "--levels"}};
  for (const auto& [arguments, words] : examples)
    EXPECT_THAT(expect(2, arguments).err, HasSubstr(words));
}

TEST_F(Failures, BadCasesAreNamedAndCostNoEarlierResults) {
  expect(0, "run hole.toml -o a");
  const std::string summary = text("a/summary.json");
  const std::vector<std::pair<std::string, std::string>> examples{
      {"scheme.ordr=2", R"(unknown key "ordr".*Did you mean "order")"},
      {"scheme.stepping=implict", R"(unknown value "implict".*Did you mean "implicit")"},
      {"exact.u=sin(x", "exact.u: bad expression"},
      {"grid.hole.radius=[-0.1,0.5]", "grid.hole.radius must be positive"},
      {"grid.hole.center=[5,0]", R"(hole.toml:[0-9]+: grid "hole".* outside the domain)"},
      {"grid.hole.center=[0.62,0]", R"(grid "[a-z]+": .* no donor, the first at \([-0-9.]+, )"},
      {"j=20000", "needs about [0-9.]+ TB of memory"}};
  for (const auto& [setting, words] : examples) {
    EXPECT_THAT(expect(2, "run hole.toml -o a --set " + setting).err, ContainsRegex(words));
  }
  EXPECT_EQ(text("a/summary.json"), summary);
  EXPECT_THAT(files_in("a"),
              ElementsAre("history.csv", "solution.h5", "solution.xdmf", "summary.json"));
}

TEST_F(Failures, ManyRanksGiveOneMessage) {
  expect(2, "run hole.toml --fast", {2});
  expect(2, "run hole.toml --set grid.hole.center=[5,0]", {3});
  expect(2, "run hole.toml --set initial.u=sqrt(y+0.9)", {3});
}

TEST_F(Failures, FileThatOnlySomeRanksSeeEndsThemAll) {
  std::filesystem::create_symlink(OVERWAVE_PROGRAM, work / "program");
  EXPECT_THAT(expect(2, "run missing.toml : -n 1 ./program run hole.toml", {2}).err,
              AllOf(HasSubstr("missing.toml"), HasSubstr("(on rank ")));
}

TEST_F(Failures, ConvergeNeedsAnExactSolutionAndALevel) {
  const std::string box = R"(
    grid = [{ name = "a", type = "box", min = [0], max = [1], cells = [20], boundary = "dirichlet" }]
    time.end = 0.1)";
  write_file(work / "box.toml", box);
  EXPECT_THAT(expect(2, "converge box.toml").err, HasSubstr("[exact]"));
  EXPECT_THAT(expect(2, "converge box.toml --set exact.u=x*t").err, HasSubstr("parameter j"));
  write_file(work / "box.toml", box + "\nparameters.j = 1");
  EXPECT_THAT(expect(2, "converge box.toml --set exact.u=x*t").err, HasSubstr("the same grid"));
}

TEST_F(Failures, UnwritableFolderFailsBeforeSetUp) {
  const Outcome outcome = expect(1, "run hole.toml -o hole.toml/a", {2});
  EXPECT_THAT(outcome.err, HasSubstr("hole.toml/a: cannot write"));
  EXPECT_THAT(outcome.out, testing::Not(HasSubstr("time step")));
}

TEST_F(Failures, OthersFilesAreReplacedOnlyOnRequest) {
  write_file(work / "history.csv", "mine");
  EXPECT_THAT(expect(2, "run string.toml -o .").err,
              AllOf(HasSubstr("history.csv"), HasSubstr("--overwrite")));
  EXPECT_EQ(text("history.csv"), "mine");
  expect(0, "run string.toml -o . --overwrite");
  expect(0, "run string.toml -o .");
}

TEST_F(Failures, OthersFilesAreSafeAmongOurResults) {
  expect(0, "run string.toml -o a");
  write_file(work / "a/grid.h5", "mine");
  write_file(work / "a/solution.png", "mine");
  EXPECT_THAT(expect(2, "grid string.toml -o a").err, HasSubstr("grid.h5"));
  EXPECT_THAT(expect(2, "run string.toml -o a", {2}).err, HasSubstr("solution.png"));
  EXPECT_EQ(text("a/grid.h5") + text("a/solution.png"), "minemine");
  std::filesystem::remove(work / "a/solution.png");
  expect(0, "grid string.toml -o a --overwrite");
  expect(0, "run string.toml -o a");
  expect(0, "grid string.toml -o a");
}

TEST_F(Failures, HugeInputIsRefusedUnderACapOnMemory) {
  const auto repeated = [](const std::string& part, int count) {
    std::string whole;
    for (int n = 0; n < count; ++n) whole += part;
    return whole;
  };
  const std::string hole = text("hole.toml");
  const auto with_grid = [&](const std::string& keys) {
    return hole + "\n[[grid]]\nname = 'more'\nboundary = 'neumann'\n" + keys;
  };
  write_file(work / "long.dat", repeated("1 2\n", 1000001));
  write_file(work / "wide.dat", repeated(repeated("1 ", 4000) + "\n", 1300));
  write_file(work / "boast.xyz", "1\n2000000 2000000 2000\n0 1 2");
  write_file(work / "large.dat", "");
  std::filesystem::resize_file(work / "large.dat", std::uintmax_t{3} << 30U);
  const std::vector<std::pair<std::string, std::string>> examples{
      {repeated("#", 5 << 20), "limit is 4 MiB"},
      {"a = " + repeated("[", 100000), "nested"},
      {hole + "\n[initial]\nu = '" + repeated("x+", 6000) + "x'", "characters"},
      {hole + "\n[initial]\nu = '" + repeated("(", 200) + "x" + repeated(")", 200) + "'", "deep"},
      {with_grid("type = 'annulus'\nradius = [1, 2]\ncopies = { count = [100000, 100000], step = "
                 "[1, 1] }"),
       "the limit is 100000"},
      {with_grid("type = 'annulus'\nradius = [1, 2]\ncells = [10000, 10000]"), "of memory"},
      {with_grid("type = 'curve'\nfile = 'long.dat'"), "more than 1000000 lines"},
      {with_grid("type = 'curve'\nfile = 'wide.dat'"), "5000000 cells"},
      {with_grid("type = 'curve'\nfile = 'large.dat'"), "limit is 64 MiB"},
      {with_grid("type = 'plot3d'\nfile = 'large.dat'"), "limit is 2048 MiB"},
      {with_grid("type = 'plot3d'\nfile = 'boast.xyz'"), "truncated"}};
  Launch capped;
  capped.memory_limit = std::uint64_t{1} << 30U;
  for (const auto& [contents, words] : examples) {
    if (!can_limit_memory && words == "of memory") continue;
    write_file(work / "huge.toml", contents);
    EXPECT_THAT(expect(2, "run huge.toml", capped).err, HasSubstr(words));
  }
}

TEST_F(Failures, NamesThatCouldBreakAResultFileAreRefused) {
  for (const std::string name : {"a/b", "a<b", "a&b", "a,b", "a\"b", "a:b", "=a", ".."}) {
    const Outcome outcome = expect(2, "grid string.toml --set grid.string.name='" + name + "'");
    EXPECT_THAT(outcome.err, AllOf(HasSubstr(name), HasSubstr("cannot be used in the result")));
  }
}

TEST_F(Failures, BlowUpLeavesItsEarlierSnapshots) {
  for (const int ranks : {1, 2}) {
    const Outcome outcome = expect(
        1, "run string.toml -o a --set time.cfl=1.2 --set time.end=60 --set output.snapshots=400",
        {ranks});
    EXPECT_THAT(outcome.err,
                ContainsRegex(R"(blew up at t = [0-9].* at .*[0-9].* in grid "string")"));
    EXPECT_EQ(summary_text("a", "/status"), "failed");
    EXPECT_EQ(summary_text("a", "/max_abs"), "absent");
    const std::size_t count = dataset("a/solution.h5", "/time").size();
    ASSERT_GT(count, 1);
    EXPECT_EQ(members("a/solution.h5", "/grids/string/u").size(), count);
    EXPECT_EQ(occurrences(text("a/solution.xdmf"), "<Time "), count);
    for (const double u :
         dataset("a/solution.h5", "/grids/string/u/" + std::to_string(count - 1))) {
      ASSERT_TRUE(std::isfinite(u));
    }
  }
}

class FullDisk : public ProgramTest {
 protected:
  static std::string command(const std::string& folder) {
    return "run hole.toml --set output.snapshots=32 --set output.checkpoint_every=4 -o " + folder;
  }

  void expect_readable_snapshots(const std::string& folder) const {
    EXPECT_EQ(summary_text(folder, "/status"), "failed");
    const std::string file = folder + "/solution.h5";
    EXPECT_EQ(members(file, "/grids/hole/u").size(), dataset(file, "/time").size());
    EXPECT_FALSE(exists(folder + "/checkpoint.h5.partial"));
  }
};

TEST_F(FullDisk, LimitOnFileSizeLeavesAGoodCheckpoint) {
  expect(0, command("whole"));
  EXPECT_THAT(expect(1, command("a"), {1, 300000}).err, HasSubstr("File too large"));
  expect_readable_snapshots("a");
  expect(0, command("a") + " --restart");
  EXPECT_GT(summary_number("a", "/restart_step"), 0);
  expect_same_results("a", "whole");
}

TEST_F(FullDisk, SmallFileSystemLeavesAGoodCheckpoint) {
  const std::string disk = work / "disk";
  std::filesystem::create_directory(disk);
  // In a namespace of its own, the mount goes with this process.
  if (unshare(CLONE_NEWNS) != 0 ||
      mount(nullptr, "/", nullptr, MS_REC | MS_PRIVATE, nullptr) != 0 ||
      mount("tmpfs", disk.c_str(), "tmpfs", 0, "size=600k") != 0) {
    GTEST_SKIP() << "this user may not mount a file system";
  }
  for (const int ranks : {1, 2}) {
    expect(0, command("whole") + " --overwrite", {ranks});
    EXPECT_THAT(expect(1, command("disk/a"), {ranks}).err, HasSubstr("No space left"));
    expect_readable_snapshots("disk/a");
    std::filesystem::remove_all(work / "a");
    std::filesystem::copy(work / "disk/a", work / "a");
    std::filesystem::remove_all(work / "disk/a");
    expect(0, command("a") + " --restart", {ranks});
    expect_same_results("a", "whole");
  }
  umount(disk.c_str());
}

}  // namespace
}  // namespace overwave
