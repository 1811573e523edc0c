#include <gtest/gtest.h>

#include "physics/excitation.hpp"
#include "sample_case.hpp"

namespace overwave {
namespace {

TEST(ReadCase, FillsTheDefaults) {
  const CaseSpec spec = sample();
  EXPECT_EQ(spec.name, "case");
  EXPECT_EQ(spec.domain.dimension, 2);
  EXPECT_EQ(spec.domain.spacing, 0.025);
  EXPECT_EQ(spec.scheme.order, 4);
  EXPECT_EQ(spec.time.cfl, 0.9);
  EXPECT_FALSE(spec.exact || spec.initial.u || spec.initial.ut || spec.initial.random_seed);
  ASSERT_EQ(spec.domain.grids.size(), 2);
  EXPECT_EQ(spec.domain.grids[1].origin, "dir/case.toml:13");
  EXPECT_EQ(spec.boundary(*spec.domain.grids[0].every_side).type, BoundaryType::dirichlet);
  EXPECT_EQ(spec.boundary(spec.domain.grids[1].walls.at("inner")).b, 1);
  EXPECT_EQ(spec.domain.grids[1].walls.count("outer"), 0);
}

TEST(ReadCase, ReadsEverySetting) {
  const CaseSpec spec =
      sample({"time.dt=0.04/j", "time.wall_limit=60", "domain.wave_speed=j/2"}, R"(
[scheme]
order = "j / 2"
stepping = "Implicit"
alpha2 = "1/2"
alpha4 = 0.2
upwind = { type = "MONOLITHIC", corrections = 3, safety = 0.5, coefficient = "grid", reach = "all" }
[solver]
method = "gmres"
preconditioner = "jacobi"
tolerance = 1e-8
max_iterations = 1e3
[output]
snapshots = "0.3 / 0.1"
pictures = false
checkpoint_every = 50
[initial]
type = "random"
seed = 9007199254740993
)");
  EXPECT_EQ(spec.medium.speed, 2);
  EXPECT_EQ(spec.time.dt, 0.01);
  EXPECT_EQ(spec.time.wall_limit, 60);
  EXPECT_EQ(spec.scheme.order, 2);
  EXPECT_EQ(spec.scheme.stepping, Stepping::implicit_steps);
  EXPECT_EQ(spec.scheme.alpha2, 0.5);
  EXPECT_EQ(spec.scheme.alpha4, 0.2);
  EXPECT_EQ(spec.scheme.upwind.type, UpwindType::monolithic);
  EXPECT_EQ(spec.scheme.upwind.corrections, 3);
  EXPECT_EQ(spec.scheme.upwind.safety, 0.5);
  EXPECT_EQ(spec.scheme.upwind.coefficient, UpwindCoefficient::grid);
  EXPECT_FALSE(spec.scheme.upwind.reach);
  EXPECT_EQ(spec.solver.method, SolverMethod::gmres);
  EXPECT_EQ(spec.solver.preconditioner, PreconditionerType::jacobi);
  EXPECT_EQ(spec.solver.tolerance, 1e-8);
  EXPECT_EQ(spec.solver.max_iterations, 1000);
  EXPECT_EQ(spec.output.snapshots, 3);
  EXPECT_FALSE(spec.output.pictures);
  EXPECT_EQ(spec.output.checkpoint_every, 50);
  EXPECT_EQ(spec.initial.random_seed, 9007199254740993U);
  EXPECT_FALSE(sample({"time.dt=0"}).time.dt);
}

TEST(ReadCase, ReadsCurveAndPlot3dGridsWithFilesBesideTheCase) {
  const CaseSpec spec = sample({}, R"(
[[grid]]
name = "wing"
type = "curve"
file = "wing.dat"
scale = 2
rotate = -5
center = [1, "1 / j"]
domain = "inside"
closed = true
width = 0.2
corner_radius = 0.01
cells = [100, "2 * j"]
[[grid]]
name = "block"
type = "Plot3D"
file = "/grids/o.xyz"
block = 2
periodic = ["j"]
boundary = { imin = "dirichlet" }
)");
  const auto& curve = std::get<CurveSpec>(spec.domain.grids[2].shape);
  EXPECT_EQ(curve.file, "dir/wing.dat");
  EXPECT_EQ(curve.center, Vec3(1, 0.25));
  EXPECT_TRUE(curve.scale == 2 && curve.rotate == -5 && curve.inside && curve.closed == true);
  EXPECT_TRUE(curve.width == 0.2 && curve.corner_radius == 0.01);
  EXPECT_EQ(spec.domain.grids[2].cells, (std::vector{100, 8}));
  const auto& plot3d = std::get<Plot3dSpec>(spec.domain.grids[3].shape);
  EXPECT_EQ(plot3d.file, "/grids/o.xyz");
  EXPECT_EQ(plot3d.block, 2);
  EXPECT_EQ(plot3d.periodic, (std::array{false, true, false}));
}

TEST(ReadCase, TakesTheDimensionFromTheGrids) {
  const auto dimension = [](const std::string& grid) {
    return sample({"grid=[{name='g', " + grid + "}]"}).domain.dimension;
  };
  EXPECT_EQ(dimension("type='box', min=0, max=[1], cells=10"), 1);
  EXPECT_EQ(dimension("type='annulus', radius=[1, 2], z=[0, 1], boundary={zmin='neumann'}"), 3);
  EXPECT_EQ(dimension("type='sphere', radius=[1, 2], center=[1, 2, 3]"), 3);
  EXPECT_EQ(dimension("type='curve', points=[[0, 0], [1, 0], [0, 1]]"), 2);
  EXPECT_EQ(dimension("type='plot3d', file='a.xyz'"), 0);
}

TEST(ReadCase, CentresAnArrayOfCopies) {
  EXPECT_EQ(
      sample({"grid.hole.copies={count=[3,2], step=[1,0.5]}"}).domain.grids[1].copies,
      (std::vector<Vec3>{{-1, -0.25}, {0, -0.25}, {1, -0.25}, {-1, 0.25}, {0, 0.25}, {1, 0.25}}));
  EXPECT_EQ(sample({"grid.hole.copies=[[0,0],['j',1]]"}).domain.grids[1].copies,
            (std::vector<Vec3>{{0, 0}, {4, 1}}));
}

TEST(ReadCase, ParametersReferToEachOtherInAnyOrder) {
  const CaseSpec spec = sample({"parameters={j='nx / gamma', gamma='nx / 4', nx='2^3'}", "nx=16"});
  EXPECT_EQ(spec.parameters, (std::map<std::string, double>{{"j", 4}, {"gamma", 4}, {"nx", 16}}));
}

TEST(ReadCase, OverridingOneSideKeepsTheOthers) {
  const CaseSpec spec =
      sample({"grid.box.boundary.ymin=neumann", "grid.hole.boundary.outer=dirichlet",
              "scheme.upwind=none", "scheme.upwind.reach=j"});
  EXPECT_EQ(spec.boundary(spec.domain.grids[0].walls.at("ymin")).type, BoundaryType::neumann);
  EXPECT_EQ(spec.boundary(*spec.domain.grids[0].every_side).type, BoundaryType::dirichlet);
  EXPECT_EQ(spec.domain.grids[1].walls.size(), 2);
  EXPECT_EQ(spec.scheme.upwind.type, UpwindType::none);
  EXPECT_EQ(spec.scheme.upwind.reach, 4);
}

TEST(ReadCase, OverridesReachSourcesAndReceivers) {
  const CaseSpec spec = sample(
      {"source=[{position=[1,1],omega=2},{position=[0,1],omega=3}]", "source.2.position=[0,-1]",
       "receiver=[{name='ear',position=[1,0]}]", "receiver.ear.position=[-1,0]"});
  EXPECT_EQ(spec.excitation->sources.at(0).position, Vec3(1, 1));
  EXPECT_EQ(spec.excitation->sources.at(1).position, Vec3(0, -1));
  EXPECT_EQ(spec.receivers->points.at(0).position, Vec3(-1, 0));
  EXPECT_NE(refusal([] {
              sample({"source=[{}]", "source.2.omega=1"});
            }).find("no source named"),
            std::string::npos);
}

TEST(ReadCase, TheResolvedCaseHoldsTheOverrides) {
  const CaseSpec spec = sample({"j=8", "time.end=0.7", "time.cfl=1.0", R"(title="a \"b\" \\ \n é")",
                                "grid.hole.name=a.b c", R"(grid."a.b c".stepping=implicit)"});
  const CaseSpec again = parse_case(spec.resolved);
  EXPECT_EQ(again.resolved, spec.resolved);
  EXPECT_EQ(again.title, "a \"b\" \\ \n é");
  EXPECT_EQ(again.domain.spacing, 0.0125);
  EXPECT_EQ(again.scheme.implicit_grids.at(1), true);
  EXPECT_NE(spec.resolved.find("end = 0.7\n"), std::string::npos);
}

TEST(ReadCase, RobinWithoutASlopeIsDirichlet) {
  const CaseSpec spec = sample(
      {"grid.hole.boundary.inner=w", "boundary.w={type='robin', a=4, b=0, value='x + nx * t'}"});
  const Boundary& wall = spec.boundary(spec.domain.grids[1].walls.at("inner"));
  EXPECT_TRUE(wall.type == BoundaryType::dirichlet && wall.a == 1 && wall.b == 0);
  EXPECT_EQ(wall.data->value({2, 0}, {-1, 0}, 3), -0.25);
}

TEST(ReadCase, ZeroDataIsNullButAZeroExactSolutionIsKnown) {
  const CaseSpec spec = sample(
      {"grid.box.boundary={others={type='neumann', value='j - 4'}}", "exact.u=0", "initial.u=0.0"});
  EXPECT_FALSE(spec.boundary(*spec.domain.grids[0].every_side).data || spec.initial.u ||
               spec.initial.ut);
  EXPECT_TRUE(spec.exact);
}

TEST(ReadCase, InitialDataWinOverTheExactSolution) {
  const CaseSpec spec = sample({"exact.u=sin(x - t)", "initial.ut=y"});
  EXPECT_FALSE(spec.initial.u);
  EXPECT_EQ(spec.initial.ut->value({0, 3}, {}, 0), 3);
  EXPECT_EQ(spec.initial.ut->frequency(), 0);
  EXPECT_FALSE(sample({"initial.u=x"}).initial.ut);
}

TEST(ReadCase, WarnsJustOutsideTheStabilityTheorems) {
  const std::vector<std::pair<Overrides, std::size_t>> trials{
      {{"scheme.order=2", "scheme.alpha2=0.249"}, 1},
      {{"scheme.alpha4=1/24"}, 0},
      {{"scheme.alpha4=0.041"}, 1},
      {{"scheme.alpha2=1/12", "scheme.alpha4=2/81"}, 0},
      {{"scheme.alpha2=1/12", "scheme.alpha4=0.024"}, 1},
      {{"scheme.alpha2=0.08"}, 1},
      {{"scheme.alpha2=0", "scheme.stepping=explicit"}, 0},
      {{"scheme.upwind.safety=1.9"}, 0},
      {{"scheme.upwind.safety=1", "scheme.upwind.corrections=1"}, 1},
      {{"scheme.upwind.safety=5", "scheme.upwind.type=monolithic"}, 0},
      {{"scheme.stepping=explicit", "grid.hole.stepping=implicit"}, 1}};
  for (const auto& [overrides, count] : trials) {
    EXPECT_EQ(sample(overrides).warnings.size(), count) << overrides.back();
  }
}

}  // namespace
}  // namespace overwave
