// Line solves and the polynomial: implicit steps that need no matrix.
#include <gmock/gmock.h>

#include "tests/time/trial.hpp"
#include "time/matrix_free/polynomial.hpp"

namespace overwave {
namespace {

using testing::AllOf;
using testing::HasSubstr;

const Settings lines{"solver.method=lines"}, polynomial{"solver.method=polynomial"};

/// A ring whose cells are 30 times thinner at its wall, in a wave that brings its own wall data.
CaseSpec thin_ring(const Settings& settings) {
  return parse_case(R"toml(
    parameters.j = 3
    domain = { spacing = "0.1 / j", wave_speed = 1.3 }
    time.end = 0.5
    exact.u = "cos(3 * x + 4 * y - 6.5 * t + 0.3) + 0.5 * sin(2.4 * x - 1.8 * y + 3.9 * t)"
    boundary.wall = { type = "dirichlet", value = "exact" }
    [[grid]]
    name = "box"
    type = "box"
    min = [-1, -0.9]
    max = [1.1, 1]
    boundary = "exact"
    [[grid]]
    name = "ring"
    type = "annulus"
    radius = [0.35, 0.6]
    wall_spacing = "0.0033 / j"
    boundary.inner = "wall"
    stepping = "implicit"
    )toml",
                    "case.toml", settings);
}

TEST(MatrixFree, ThePolynomialIsOfOrder4AndStableAtAnyCflNumberInItsRange) {
  for (double cfl = 1; cfl < 60; cfl *= 1.13) {
    const StepSeries series(cfl);
    const auto f = [&](double z) {
      const double angle = std::acos(1 - 2 * z / series.largest);
      double q = 0, j = 0;
      for (const double coefficient : series.coefficients) q += coefficient * std::cos(j++ * angle);
      return z - z * z / 12 + z * z * z * q;
    };
    EXPECT_GT(series.largest, 16.0 / 3 * cfl * cfl);
    EXPECT_NEAR(f(0.1), 2 - 2 * std::cos(std::sqrt(0.1)), 3e-6) << cfl;
    for (double root = 1.5; root * root < series.largest; root += 0.05) {
      ASSERT_GT(f(root * root), 1.5) << cfl << " " << root;
      ASSERT_LT(f(root * root), 3.8) << cfl << " " << root;
    }
  }
}

TEST(MatrixFree, BothHaveFullOrderOnEachWallAndOperator) {
  for (const Settings& solver : {lines, polynomial}) {
    for (const std::string type : {"paper", "self-adjoint"}) {
      if (solver == lines && type == "paper") continue;
      for (const std::string wall : {"'dirichlet'", "'neumann'", "'robin', a = 2, b = 0.7"}) {
        SCOPED_TRACE(testing::Message() << solver[0] << type << wall);
        const auto error = [&](const Settings& level) {
          return Trial(thin_ring(solver + level +
                                 Settings{"scheme.operator=" + type,
                                          "boundary.wall={value = 'exact', type = " + wall + "}"}))
              .error();
        };
        expect_order(error, 3, 2, 8e-3);
        expect_order(error, 3, 4, type == "paper" ? 1e-5 : 2.5e-5);
      }
    }
  }
}

TEST(MatrixFree, RandomDataDecays) {
  for (const Settings& solver : {lines, polynomial}) {
    for (const std::string wall : {"dirichlet", "neumann"}) {
      const Trial trial(thin_ring(solver + Settings{"j=2", "time.end=20", "initial.type=random",
                                                    "grid.box.boundary=dirichlet",
                                                    "grid.ring.boundary.inner=" + wall}));
      EXPECT_LT(trial.end.energy, trial.half_way.energy) << solver[0] << wall;
      EXPECT_LT(trial.end.max_abs, 1) << solver[0] << wall;
    }
  }
}

TEST(MatrixFree, AgreesWithFactorsUnderSourcesForcingMediaAndEachScheme) {
  for (const Settings& feature : std::vector<Settings>{
           {"source=[{position = [0.352, 0.01], wavelet = 'ricker', frequency = 2, amplitude = "
            "10}]",
            "time.end=1.2"},
           {"forcing.f=40 * sin(5 * t) * exp(-20 * (x - 0.3)^2)"},
           {"domain.wave_speed=1 + 0.3 * x * y", "initial.u=exp(-90 * ((x - 0.7)^2 + y^2))"},
           {"scheme.precision=single", "initial.u=exp(-90 * ((x - 0.7)^2 + y^2))"},
           {"scheme.order=8", "initial.u=exp(-90 * ((x - 0.7)^2 + y^2))"}}) {
    const Settings common = Settings{"j=4", "initial={u=0, ut=0}", "grid.box.boundary=absorbing",
                                     "grid.ring.boundary.inner=neumann", "time.dt=0.004"} +
                            feature;
    const Trial direct(thin_ring(common + Settings{"solver.method=direct"}));
    for (const Settings& solver : {lines, polynomial}) {
      // Beside a point source, the nodes hold different samples of a singular field.
      const double most = feature[0].rfind("source", 0) == 0 ? 2e-2 : 1e-3;
      EXPECT_LT(largest_difference(direct, Trial(thin_ring(common + solver))),
                most * direct.end.max_abs)
          << solver[0] << feature[0];
    }
  }
}

TEST(MatrixFree, IsChosenForStiffShellsAtNoMoreThanTwiceTheError) {
  const Settings tight{"j=3", "time.end=0.1", "grid.background.min=[-0.9, -0.9, -0.9]",
                       "grid.background.max=[0.9, 0.9, 0.9]", "grid.shell.stepping=implicit"};
  for (const auto& [method, name, settings] :
       {std::tuple{"lines", "sphere-scattering",
                   Settings{"j=1.5", "time.end=0.15", "grid.shell.wall_spacing=0.002"}},
        std::tuple{"polynomial", "small-sphere", tight}}) {
    const Trial spie(shipped(name, settings));
    EXPECT_EQ(spie.stepper.solver_report().method, method);
    EXPECT_GT(spie.discrete.plan.dt, 8 * spie.discrete.plan.explicit_dt);
    EXPECT_LT(spie.error(),
              2 * Trial(shipped(name, settings + Settings{"scheme.stepping=explicit"})).error());
  }
}

TEST(MatrixFree, IsRefusedByNameOutsideItsRange) {
  const auto message = [](const Settings& settings) {
    return message_of<InputError>(thin_ring(settings));
  };
  EXPECT_THAT(message(lines + Settings{"time.dt=0.03", "grid.box.stepping=explicit"}),
              AllOf(HasSubstr("solver.method"), HasSubstr("stable only for steps up to")));
  EXPECT_THAT(message(polynomial + Settings{"grid.ring.wall_spacing=1e-4"}),
              HasSubstr("steps up to"));
  EXPECT_THAT(message(lines + Settings{"scheme.operator=paper"}),
              HasSubstr("self-adjoint operator"));
  EXPECT_THAT(message(polynomial + Settings{"boundary.wall={type='robin', a=1e4, b=1}",
                                            "scheme.operator=paper"}),
              HasSubstr("Robin wall"));
  EXPECT_THAT(message(lines + Settings{"scheme.stepping=implicit"}),
              HasSubstr("only curved grids"));
  EXPECT_THAT(message(polynomial + Settings{"scheme.upwind=monolithic"}), HasSubstr("monolithic"));
}

}  // namespace
}  // namespace overwave
