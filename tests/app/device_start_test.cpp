// A setting that Kokkos refuses shows which commands start it.
#include <cstdlib>

#include "tests/app/program_test.hpp"

namespace overwave {
namespace {

using testing::HasSubstr;

class DeviceStart : public ProgramTest {
 protected:
  static void spoil_kokkos() { setenv("KOKKOS_NUM_THREADS", "abc", 1); }
  void TearDown() override {
    for (const char* name : {"KOKKOS_NUM_THREADS", "OVERWAVE_PLAN_FOR", "OVERWAVE_DEVICE_MEMORY"})
      unsetenv(name);
  }
};

TEST_F(DeviceStart, IsLeftOutByCommandsThatDoNotStep) {
  expect(0, "run hole.toml -o a");
  spoil_kokkos();
  for (const char* command : {"--version", "--help", "info", "grid hole.toml", "plot a"}) {
    expect(0, command);
  }
  expect(0, "grid hole.toml", {2});
  EXPECT_THAT(expect(2, "run hole.toml --set scheme.ordr=2").err, HasSubstr("ordr"));
  EXPECT_THAT(expect(2, "run hole.toml --fast").err, HasSubstr("--fast"));
}

TEST_F(DeviceStart, FailsWithOneMessageAndCostsNoEarlierResults) {
  expect(0, "run hole.toml -o a");
  const std::string summary = text("a/summary.json");
  write_file(work / "tone.toml", R"toml(
    domain.spacing = 0.1
    helmholtz = { omega = 2, f = "x" }
    grid = [{ name = "string", type = "box", min = [0], max = [1], boundary = "dirichlet" }]
  )toml");
  spoil_kokkos();
  for (const std::string command : {"run hole.toml", "converge hole.toml", "stability hole.toml",
                                    "helmholtz tone.toml", "bench"}) {
    EXPECT_THAT(expect(2, command + " -o a").err, HasSubstr("KOKKOS_NUM_THREADS: bad value"));
  }
  EXPECT_THAT(expect(2, "run hole.toml -o a", {2}).err, HasSubstr("leave it unset"));
  EXPECT_EQ(text("a/summary.json"), summary);
}

TEST_F(DeviceStart, RefusesACaseThatWouldNotFit) {
  setenv("OVERWAVE_PLAN_FOR", "a100", 1);
  setenv("OVERWAVE_DEVICE_MEMORY", "1e3", 1);
  for (const int ranks : {1, 2})
    EXPECT_THAT(expect(2, "run hole.toml", {ranks}).err, HasSubstr("of device memory"));
  setenv("OVERWAVE_DEVICE_MEMORY", "8 GB", 1);
  EXPECT_THAT(expect(2, "run hole.toml").err, HasSubstr("is not a positive number"));
  setenv("OVERWAVE_DEVICE_MEMORY", "8e9", 1);
  expect(0, "run hole.toml");
  setenv("OVERWAVE_PLAN_FOR", "a10", 1);
  EXPECT_THAT(expect(2, "run hole.toml").err, HasSubstr("a100"));
}

TEST_F(DeviceStart, IsNotNeededToNameTheBuild) {
  const int named = OVERWAVE_IS_REHEARSAL;
  EXPECT_EQ(occurrences(expect(0, "info").out, "rehearsal"), named);
  EXPECT_EQ(occurrences(expect(0, "run string.toml -o a").out, "rehearsal"), named);
  EXPECT_EQ(occurrences(summary_text("a", "/backend"), "rehearsal"), named);
}

}  // namespace
}  // namespace overwave
