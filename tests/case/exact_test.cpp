#include <gtest/gtest.h>

#include <cmath>
#include <random>

#include "sample_case.hpp"

namespace overwave {
namespace {

const Vec3 center(0.3, -0.2, 0);

/// A 3D case with c = 2, whose every side has the slope of this exact solution as its data.
CaseSpec with_exact(const std::string& keys) {
  return sample({"grid=[{name='g', type='sphere', radius=[1,2], boundary='slope'}]",
                 "domain.wave_speed=2", "boundary.slope={type='neumann', value='exact'}",
                 "exact={" + keys + "}"});
}

struct Trial {
  std::string keys;
  double radius;
  bool spherical;
};

const std::vector<Trial> trials{{"type='disk-mode'", 1, false},
                                {"type='disk-mode', m_theta=0, m_r=1", 0.7, false},
                                {"type='disk-mode', m_theta=9, m_r=4", 2, false},
                                {"type='pipe-mode', m_z=2, z=[-1, 2]", 0.5, false},
                                {"type='sphere-mode'", 1, true},
                                {"type='sphere-mode', m_phi=0", 1, true},
                                {"type='sphere-mode', m_phi=12, m_theta=2, m_r=3", 1.5, true},
                                {"type='cylinder-scattering', k=2", 0.5, false},
                                {"type='cylinder-scattering', k=10", 0.001, false},
                                {"type='cylinder-scattering', k=100", 2, false},
                                {"type='sphere-scattering', k=2", 0.5, true},
                                {"type='sphere-scattering', k=10", 0.001, true},
                                {"type='sphere-scattering', k=100", 2, true}};

/// Calls check(case, trial, is_neumann, direction) for every solution, wall type and 20 directions.
template <class Check>
void for_each_solution(const Check& check) {
  std::mt19937 random(1);
  std::normal_distribution<double> gauss;
  for (const Trial& trial : trials) {
    for (const std::string wall : {"dirichlet", "neumann"}) {
      const std::string keys = trial.keys + ", center=[0.3, -0.2, 0], wall='" + wall +
                               "', radius=" + std::to_string(trial.radius);
      SCOPED_TRACE(keys);
      const CaseSpec spec = with_exact(keys);
      for (int i = 0; i < 20; ++i) {
        const Vec3 v{gauss(random), gauss(random), trial.spherical ? gauss(random) : 0};
        check(spec, trial, wall == "neumann", (1 / norm(v)) * v);
      }
    }
  }
}

TEST(BuiltInSolutions, SatisfyHelmholtzOnBothSidesOfTheWall) {
  for_each_solution([](const CaseSpec& spec, const Trial& trial, bool, const Vec3& direction) {
    const double k = *spec.exact->frequency() / 2;
    const auto u = [&](const Vec3& x) { return spec.exact->amplitude(x, {}); };
    const double scale = std::min(1 / k, trial.radius);
    const double h = 0.005 * scale;
    for (const double r : {trial.radius - 0.2 * scale, 0.99 * trial.radius, 3 * trial.radius}) {
      const Vec3 x = center + r * direction;
      std::complex<double> laplacian = 0;
      double size = 1;
      for (const Vec3& e : {Vec3(h, 0, 0), Vec3(0, h, 0), Vec3(0, 0, h)}) {
        laplacian += (16.0 * (u(x + e) + u(x - e)) - u(x + 2 * e) - u(x - 2 * e) - 30.0 * u(x)) /
                     (12 * h * h);
        size = std::max(size, std::abs(u(x + e)));
      }
      EXPECT_LT(std::abs(laplacian + k * k * u(x)) * scale * scale, 1e-6 * size) << r;
    }
  });
}

TEST(BuiltInSolutions, SatisfyTheirWallCondition) {
  for_each_solution([](const CaseSpec& spec, const Trial& trial, bool neumann, const Vec3& normal) {
    const Vec3 x = center + trial.radius * normal;
    const double k = *spec.exact->frequency() / 2;
    const double value = std::abs(spec.exact->amplitude(x, normal));
    const double slope =
        std::abs(spec.boundary(*spec.domain.grids[0].every_side).data->amplitude(x, normal)) / k;
    const double rounding = 1 + k * trial.radius / 50;  // it grows with the length of a series
    EXPECT_LT(neumann ? slope : value,
              (neumann ? 2e-10 : 1e-12) * rounding * std::max(1.0, value + slope));
    EXPECT_GT(value + slope, 1e-9);
  });
}

// There the field is what is left of a long series, and far noisier than its size suggests.
TEST(BuiltInSolutions, KeepTheirSlopeAccurateInADeepShadow) {
  const CaseSpec spec = with_exact("type='cylinder-scattering', k=100, radius=2, wall='neumann'");
  for (int i = 0; i < 200; ++i) {
    const Vec3 normal(std::cos(0.004 * i), std::sin(0.004 * i), 0);
    EXPECT_LT(
        std::abs(
            spec.boundary(*spec.domain.grids[0].every_side).data->amplitude(2 * normal, normal)),
        5e-9)
        << i;
  }
}

TEST(BuiltInSolutions, DefaultToThePapersModes) {
  const double r = 0.7;
  const double t = 0.3;
  const double theta = 0.4;
  const double phi = 1.1;
  const Vec3 flat(r * std::cos(theta), r * std::sin(theta), 0.2);
  for (const auto& [wall, k] : {std::pair{"dirichlet", 8.41724414}, {"neumann", 6.70613319}}) {
    EXPECT_NEAR(
        with_exact(std::string("type='disk-mode', wall='") + wall + "'").exact->value(flat, {}, t),
        ::jn(2, k * r) * std::cos(2 * theta) * std::cos(2 * k * t), 1e-8);
  }
  const double k = 7.01558667 / 0.5;
  EXPECT_NEAR(
      with_exact("type='pipe-mode'").exact->value(flat, {}, t),
      ::j1(k * r) * std::cos(theta) * std::sin(0.2 * pi) * std::cos(2 * std::hypot(k, pi) * t),
      1e-8);
  const double lambda = 5.76345919689455;
  const double s = lambda * r;
  const double j_five_halves =
      std::sqrt(2 / (pi * s)) * ((3 / (s * s) - 1) * std::sin(s) - 3 * std::cos(s) / s);
  const Vec3 round(flat[0] * std::sin(phi), flat[1] * std::sin(phi), r * std::cos(phi));
  EXPECT_NEAR(with_exact("type='sphere-mode'").exact->value(round, {}, t),
              std::sqrt(pi / (2 * r)) * j_five_halves * 3 * std::cos(phi) * std::sin(phi) *
                  std::cos(theta) * std::cos(2 * lambda * t),
              1e-13);
}

TEST(BuiltInSolutions, AreContinuousAtTheCentre) {
  for (const Trial& trial : trials) {
    const FunctionPtr u = with_exact(trial.keys).exact;
    EXPECT_NEAR(u->value({}, {}, 0), u->value({1e-15, 1e-15, 1e-15}, {}, 0), 1e-9) << trial.keys;
  }
  EXPECT_EQ(with_exact("type='disk-mode', m_theta=0").exact->value({}, {}, 0), 1);
}

TEST(BuiltInSolutions, ScatteredWavesTravelOutwards) {
  for (const std::string type : {"cylinder-scattering", "sphere-scattering"}) {
    const FunctionPtr u = with_exact("k=2, type='" + type + "'").exact;
    const auto scattered = [&](double y) { return u->amplitude({0, y}, {}) - 1.0; };
    EXPECT_NEAR(std::arg(scattered(1000.25) / scattered(1000)), 0.5, 1e-5) << type;
  }
}

TEST(BuiltInSolutions, StandingWaveIsAProductOfSines) {
  const CaseSpec spec = with_exact("type='standing-wave', k=[1, 2, 2]");
  EXPECT_NEAR(spec.exact->value({0.1, 0.2, 0.3}, {}, 0.4),
              std::sin(0.1) * std::sin(0.4) * std::sin(0.6) * std::cos(6 * 0.4), 1e-14);
}

TEST(BuiltInSolutions, GiveExactInitialAndWallData) {
  const CaseSpec spec = with_exact("type='plane-wave', k=5, direction=[3, 0, 4]");
  const Vec3 x(0.1, 0.2, 0.3);
  EXPECT_NEAR(spec.exact->value(x, {}, 0.4), std::cos(1.5 - 4), 1e-14);
  EXPECT_NEAR(spec.initial.ut->value(x, {}, 0), 10 * std::sin(1.5), 1e-14);
  const FunctionPtr slope = spec.boundary(*spec.domain.grids[0].every_side).data;
  EXPECT_EQ(slope->frequency(), 10);
  EXPECT_NEAR(slope->value(x, {0, 0, -1}, 0.4), 4 * std::sin(1.5 - 4), 1e-11);
}

}  // namespace
}  // namespace overwave
