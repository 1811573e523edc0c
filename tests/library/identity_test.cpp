// Which changes to a case a restart notices.
#include "io/checkpoint.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "case/read_case.hpp"
#include "tests/io/scratch.hpp"

namespace overwave {
namespace {

using testing::Contains;
using testing::IsEmpty;
using testing::StartsWith;

class CaseIdentity : public testing::Test {
 protected:
  CaseIdentity() { write_file(scratch / "body.dat", "0 0\n1 0\n0 1\n"); }

  Identity identity(const std::vector<std::string>& overrides = {}) const {
    const CaseSpec spec = parse_case(R"toml(
      parameters = { base = 1, k = "2 * base", duration = 3 }
      domain.spacing = 0.1
      grid = [{ name = "air", type = "box", min = [-2, -2], max = [2, 2], boundary = "driven" },
              { name = "body", type = "curve", file = "body.dat", boundary = { wall = "neumann" } }]
      boundary.driven = { type = "dirichlet", value = "sin(k * t)" }
      time.end = "duration")toml",
                                     scratch / "case.toml", overrides);
    return identity_from_text(to_text(case_identity(spec, Communicator())));
  }

  Scratch scratch;
};

TEST_F(CaseIdentity, NamesEachKeyThatAltersTheSolution) {
  for (const std::string setting :
       {"scheme.stepping=implicit", "scheme.upwind.reach=all", "time.cfl=0.5",
        "domain.wave_speed=2", "grid.air.max=[2, 3]", "grid.body.boundary.wall=dirichlet",
        "boundary.driven.value=t", "initial.u=x", "solver.method=gmres"}) {
    EXPECT_THAT(differences(identity(), identity({setting})),
                Contains(StartsWith(setting.substr(0, setting.find('=')) + " was ")));
  }
  EXPECT_THAT(differences(identity(), identity({"base=2"})),
              Contains("parameters.k was 2 and is now 4"));
}

TEST_F(CaseIdentity, IgnoresTheRest) {
  EXPECT_THAT(differences(identity(), identity({"duration=9", "time.wall_limit=5", "title=again",
                                                "output.snapshots=2", "scheme.order=4", "time.dt=0",
                                                "solver.method=auto", "grid.air.max=[2.0, 2.0]"})),
              IsEmpty());
}

TEST_F(CaseIdentity, KnowsFilesByTheirContents) {
  const Identity before = identity();
  std::filesystem::copy(scratch / "body.dat", scratch / "moved.dat");
  EXPECT_THAT(differences(before, identity({"grid.body.file=moved.dat"})), IsEmpty());
  write_file(scratch / "body.dat", "0 0\n1 0\n0 2\n");
  EXPECT_THAT(differences(before, identity()), Contains(StartsWith("grid.body.file was ")));
}

}  // namespace
}  // namespace overwave
