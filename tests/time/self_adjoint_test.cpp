// The self-adjoint operator: its symmetry, its energy, its order, and the grids that take it.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <map>

#include "discrete/dissipation.hpp"
#include "discrete/node_roles.hpp"
#include "discrete/self_adjoint/choice.hpp"
#include "tests/discrete/skewed_ring.hpp"
#include "tests/time/warped_grid.hpp"

namespace overwave {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::HasSubstr;

const Settings mixed_walls{
    "grid.box.boundary={xmin = 'dirichlet', ymax = 'spring', others = 'neumann'}",
    "domain.wave_speed=1 + 0.3 * x * y", "initial.type=random"};

std::string order_of(int order) { return fmt::format("scheme.order={}", order); }

/// Of the masses times these rows on the advanced nodes, over their largest entry.
double asymmetry(const Discretisation& discrete,
                 const std::function<Stencil(OperatorRows&, const Index3&)>& row_at) {
  const DiscreteGrid& grid = discrete.grids[0];
  const IndexSet advanced = advanced_nodes(grid, discrete.overset.masks[0]);
  OperatorRows rows(grid);
  std::map<std::pair<Index3, Index3>, double> differences;
  double largest = 0, worst = 0;
  for_each_node(advanced, [&](const Index3& node) {
    const double mass = rows.coefficients(node).mass() * quadrature_weight(grid, node);
    for (const auto& [other, value] : row_at(rows, node)) {
      largest = std::max(largest, std::abs(mass * value));
      if (other == node || !advanced.contains(other)) continue;
      differences[std::minmax(node, other)] += (node < other ? 1 : -1) * mass * value;
    }
  });
  for (const auto& [pair, difference] : differences) worst = std::max(worst, std::abs(difference));
  return worst / largest;
}

TEST(SelfAdjoint, EveryMatrixOfAStepIsSymmetricToRounding) {
  for (const int dimension : {2, 3}) {
    for (const int order : {2, 4}) {
      // With 8 lines the closures of opposite walls overlap.
      for (const char* size : {"j=0.7", "j=1.3"}) {
        const WarpedCase warped(dimension, mixed_walls + Settings{order_of(order), size});
        const Discretisation discrete = discretise(warped.spec, warped.geometry, Communicator());
        const Dissipation dissipation(discrete, 0);
        for (const StepPolynomial& part : {StepPolynomial{0, 1, 0}, StepPolynomial{0, 0, 1}}) {
          EXPECT_LT(asymmetry(discrete,
                              [&](OperatorRows& rows, const Index3& node) {
                                return rows.polynomial(node, part, order, 1);
                              }),
                    1e-14)
              << dimension << order << size;
        }
        EXPECT_LT(
            asymmetry(discrete, [&](OperatorRows& rows,
                                    const Index3& node) { return dissipation.row(rows, node); }),
            1e-14)
            << dimension << order << size;
      }
    }
  }
}

/// The kernel inside the grid is symmetric with the closures' rows only if it has the same weights.
TEST(SelfAdjoint, AGridAloneConservesTheEnergyThatIsReported) {
  for (const int dimension : {2, 3}) {
    for (const int order : {2, 4}) {
      for (const Settings& stepping : {Settings{"scheme.stepping=explicit", "time.end=3", "j=1.6"},
                                       Settings{"scheme.stepping=implicit", "time.cfl=30",
                                                "time.end=30", "solver.method=direct"}}) {
        const Trial trial =
            WarpedCase(dimension, mixed_walls + stepping + Settings{order_of(order)}).run();
        EXPECT_GT(trial.start.energy, 0.1);
        EXPECT_NEAR(trial.half_way.energy / trial.start.energy, 1, 1e-10)
            << dimension << order << stepping[0];
        EXPECT_NEAR(trial.end.energy / trial.start.energy, 1, 1e-10)
            << dimension << order << stepping[0];
        EXPECT_LT(trial.end.max_abs, 10);
      }
    }
  }
}

TEST(SelfAdjoint, TheUpwindKernelAppliesTheSymmetricRows) {
  for (const int order : {2, 4}) {
    const WarpedCase warped(
        2, mixed_walls + Settings{order_of(order), "j=1.5",
                                  "scheme.upwind={reach = 'all', corrections = 1}"});
    const Discretisation discrete = discretise(warped.spec, warped.geometry, Communicator());
    Problem plain = warped.spec;
    plain.scheme.upwind.type = UpwindType::none;
    const Discretisation undamped = discretise(plain, warped.geometry, Communicator());
    const DiscreteGrid& grid = discrete.grids[0];
    const auto after = [&](const Discretisation& which, int steps) {
      Stepper stepper(which, Communicator());
      while (stepper.steps_taken() < steps) stepper.step();
      std::vector<double> values(grid.nodes.size());
      stepper.field(Level::current).read(0, grid.nodes, values.data());
      return values;
    };
    const auto start = after(undamped, 0), predicted = after(undamped, 2),
               corrected = after(discrete, 2);
    OperatorRows rows(grid);
    const Dissipation dissipation(discrete, 0);
    for_each_node(advanced_nodes(grid, discrete.overset.masks[0]), [&](const Index3& node) {
      double loss = 0;
      for (const auto& [other, weight] : dissipation.row(rows, node))
        loss += weight * (predicted[grid.nodes.offset(other)] - start[grid.nodes.offset(other)]);
      EXPECT_NEAR(predicted[grid.nodes.offset(node)] - corrected[grid.nodes.offset(node)], loss,
                  1e-14);
    });
  }
}

TEST(SelfAdjoint, TheConservedEnergyIsTheIntegral) {
  // Half the integral of |grad x|^2 + 2^2 over an annulus.
  const Trial trial(parse_case(R"toml(
    domain.spacing = 0.025
    scheme.operator = "self-adjoint"
    time.end = 0.1
    initial = { u = "x", ut = 2 }
    grid = [{ name = "ring", type = "annulus", radius = [0.5, 1], boundary = "neumann" }]
    )toml"));
  EXPECT_NEAR(trial.start.energy, 2.5 * 0.75 * pi, 0.01);
  EXPECT_NEAR(trial.end.energy, trial.start.energy, 1e-11);
}

/// u = sin(2 x + y + z - 3 t) at a speed that varies, with the forcing that this needs.
Settings forced_wave(int dimension, const std::string& wall) {
  const std::string wave = dimension == 2 ? "sin(2 * x + y - 3 * t)" : "sin(2 * x + y + z - 3 * t)";
  return {"exact.u=" + wave, "domain.wave_speed=1 + 0.2 * x",
          fmt::format("forcing.f=({} * (1 + 0.2 * x)^2 - 9) * {}", dimension + 3, wave),
          fmt::format("boundary.wall={{type = {}, value = 'exact'}}", wall)};
}

class SelfAdjointWalls : public testing::TestWithParam<const char*> {
 protected:
  static auto error_in_ring(const Settings& settings) {
    return [=, forced = forced_wave(2, GetParam())](const Settings& level) {
      const CaseSpec spec = parse_case(R"toml(
        parameters.j = 2
        domain.spacing = "0.1 / j"
        scheme.operator = "self-adjoint"
        time.end = 0.3
        grid = [{ name = "ring", type = "annulus", radius = [0.5, 1], boundary = "wall" }]
        )toml",
                                       "case.toml", forced + settings + level);
      Geometry geometry = build_grids(spec.domain, spec.scheme.order);
      SkewedRing::replace(geometry.grids[0]);
      return Trial(spec, geometry).error();
    };
  }
};
INSTANTIATE_TEST_SUITE_P(Each, SelfAdjointWalls,
                         testing::Values("'dirichlet'", "'neumann'", "'robin', a = 2, b = 0.7"));

TEST_P(SelfAdjointWalls, HaveFullOrderWithDataAndAVaryingSpeed) {
  for (const Settings& stepping : {Settings{"scheme.stepping=explicit"},
                                   Settings{"scheme.stepping=explicit", "scheme.upwind.reach=all"},
                                   Settings{"scheme.stepping=implicit", "time.cfl=2"}}) {
    SCOPED_TRACE(stepping.back());
    expect_order(error_in_ring(stepping), 3, 2, 9e-4);
    expect_order(error_in_ring(stepping), 3, 4, 4e-6);
  }
}

TEST_P(SelfAdjointWalls, HaveFullOrderOnASphere) {
  const auto error = [](const Settings& level) {
    return Trial(parse_case(R"toml(
        parameters.j = 1
        domain.spacing = "0.1 / j"
        scheme = { operator = "self-adjoint", stepping = "explicit" }
        time.end = 0.1
        grid = [{ name = "shell", type = "sphere", radius = [0.5, 0.8], cells = ["56 * j", "28 * j", "8 * j"], boundary = "wall" }]
        )toml",
                            "case.toml", forced_wave(3, GetParam()) + level))
        .error();
  };
  expect_order(error, 1, 4, 5e-6);
}

/// Where a skewed Neumann or Robin wall meets another, the closure of the differences along each
/// spoils the flux through the other.
TEST_P(SelfAdjointWalls, LoseAtMostOneOrderInSkewedCorners) {
  const bool dirichlet = GetParam() == std::string("'dirichlet'");
  for (const int dimension : {2, 3}) {
    const auto error = [&](int j) {
      return WarpedCase(dimension, forced_wave(dimension, GetParam()) +
                                       Settings{"grid.box.boundary=wall", fmt::format("j={}", j)})
          .run()
          .error();
    };
    const double coarse = error(dimension == 2 ? 4 : 1), fine = error(dimension == 2 ? 8 : 2);
    EXPECT_LT(fine, dirichlet ? 1e-4 : 1e-3);
    EXPECT_GT(std::log2(coarse / fine), dirichlet ? 3.6 : 2.6);
  }
}

TEST_P(SelfAdjointWalls, GiveOneAnswerInEachPrecisionAndSolver) {
  const auto implicit = error_in_ring({"scheme.stepping=implicit", "time.cfl=5"});
  const double direct = implicit({"solver.method=direct"});
  EXPECT_NEAR(implicit({"solver.method=gmres"}), direct, 1e-9);
  EXPECT_NEAR(implicit({"scheme.precision=single"}), direct, 5e-6);
  EXPECT_NEAR(error_in_ring({})({"scheme.precision=single"}), error_in_ring({})({}), 1e-5);
}

TEST(SelfAdjoint, GivesThePapersFieldRoundASourceOnAWall) {
  const auto heard = [](const std::string& type) {
    const Trial trial(
        shipped("small-hole-random",
                {"j=6", "scheme.operator=" + type, "initial={u=0}", "time.end=1.3",
                 "grid.background.min=[-1, -1]", "grid.background.max=[1, 1]",
                 "grid.hole.radius=[0.3, 0.5]", "grid.hole.wall_spacing=0.0166",
                 "grid.hole.boundary.inner=neumann",
                 "source=[{position = [0.24, 0.18], wavelet = 'ricker', frequency = 2}]"}));
    PointSampler sampler(trial.stepper, {Vec3{0.6, 0.5}}, Communicator());
    sampler.take();
    return sampler.collect().at(0);
  };
  EXPECT_GT(std::abs(heard("paper")), 0.05);
  EXPECT_NEAR(heard("self-adjoint"), heard("paper"), 2e-4);
}

/// With the paper's operator, its longest mode grows.
TEST(SelfAdjoint, IsTheDefaultOnASkewedRingAndThenDecays) {
  const CaseSpec spec = shipped(
      "small-hole-random",
      {"j=2", "grid.hole.radius=[0.3, 0.7]", "grid.hole.boundary.inner=neumann",
       "grid.background.min=[-1.2, -1.2]", "grid.background.max=[1.2, 1.2]", "time.end=100"});
  Geometry geometry = build_grids(spec.domain, spec.scheme.order);
  EXPECT_FALSE(discretise(spec, geometry, Communicator()).grids[1].self_adjoint());
  SkewedRing::replace(geometry.grids[1]);
  const Trial trial(spec, geometry);
  EXPECT_TRUE(trial.discrete.grids[1].self_adjoint());
  EXPECT_LT(trial.end.energy, trial.half_way.energy);
  const EarlierRun released{{}, {}, GridRules::keep_paper};
  Problem continued = spec;
  continued.domain.rules = released.grid_rules;
  EXPECT_FALSE(discretise(continued, geometry, Communicator(), released).grids[1].self_adjoint());
}

TEST(SelfAdjoint, IsTheDefaultAtADirichletWallOnlyBeyond45Degrees) {
  // The tangent of the ring's skew is 1.1 times the radius.
  for (const double outer : {0.7, 1.1}) {
    const CaseSpec spec =
        shipped("small-hole-random",
                {"j=2", fmt::format("grid.hole.radius=[{}, {}]", outer - 0.4, outer),
                 "grid.hole.boundary.inner=dirichlet", "grid.background.min=[-1.8, -1.8]",
                 "grid.background.max=[1.8, 1.8]"});
    Geometry geometry = build_grids(spec.domain, spec.scheme.order);
    SkewedRing::replace(geometry.grids[1]);
    EXPECT_EQ(discretise(spec, geometry, Communicator()).grids[1].self_adjoint(), outer > 1);
  }
}

TEST(SelfAdjoint, ACoarseGridIsRefusedOrKeepsThePapersOperator) {
  const Settings no_corner{"j=0.6", "scheme.operator=auto",
                           "grid.box.boundary={xmin='neumann', xmax='neumann'}"};
  WarpedCase coarse(2, no_corner);
  EXPECT_THAT(choose_operators(coarse.spec, coarse.geometry.grids),
              Contains(HasSubstr("keeps the paper's operator: it has 7 lines")));
  EXPECT_THAT(
      [] {
        WarpedCase(2, {"j=0.6", "scheme.operator=self-adjoint"}).run();
      },
      testing::ThrowsMessage<InputError>(
          AllOf(HasSubstr("7 lines from its wall xmin"), HasSubstr("order 4 needs 8"))));
  EXPECT_THAT(
      [] {
        WarpedCase(2, {"scheme.alpha4=0.1", "scheme.operator=self-adjoint"}).run();
      },
      testing::ThrowsMessage<InputError>(HasSubstr("no alpha2 or alpha4")));
}

}  // namespace
}  // namespace overwave
