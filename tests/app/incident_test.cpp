#include <cmath>

#include "tests/app/harmonic_test.hpp"

namespace overwave {
namespace {

using testing::HasSubstr;

using Incident = HarmonicTest;

double pulse(double t) { return std::exp(-25 * (t - 1) * (t - 1)); }

TEST_F(Incident, APulseIsReflectedAtFullOrder) {
  expect(0, "run channel.toml -o coarse");
  expect(0, "run channel.toml -o fine --set n=80");
  EXPECT_LT(summary_number("fine", "/max_error"), 2e-5);
  EXPECT_GT(summary_number("coarse", "/max_error"), 12 * summary_number("fine", "/max_error"));
}

TEST_F(Incident, ResultsHoldTheTotalOrTheScatteredField) {
  for (const bool total : {true, false}) {
    expect(0,
           std::string("run channel.toml -o out --set incident.output=") +
               (total ? "total" : "scattered"),
           {total ? 2 : 1});
    const std::vector<double> u = dataset("out/solution.h5", "/grids/box/u/1");
    double error = 0, peak = 0;
    for_each_box_node("out", [&](double x, double /*y*/, std::size_t n) {
      error = std::max(error, std::abs(u[n] + pulse(x - 0.8) - (total ? pulse(3.2 - x) : 0)));
      peak = std::max(peak, std::abs(u[n]));
    });
    EXPECT_LT(error, 3e-4) << total;
    EXPECT_NEAR(summary_number("out", "/max_abs"), peak, 1e-12) << total;
  }
}

TEST_F(Incident, AHarmonicWaveFromRestSettlesToTheSeries) {
  expect(0, "run cylinder.toml -o out --set n=20 --set time.end=16 --set initial.u=0");
  EXPECT_LT(summary_number("out", "/max_error"), 5e-3);
}

// The speed is that of a Poeschl-Teller well, k^2 / c^2 = k^2 + 2 a^2 sech^2(a x), which reflects
// nothing: u = (k + i a tanh(a x)) / (k - i a) e^{ikx}, here with k = 3 and a = 4.
TEST_F(Incident, AVaryingSpeedScattersIt) {
  write_file(work / "well.toml", R"toml(
    domain = { spacing = 0.02, wave_speed = "3 / sqrt(9 + 32 / cosh(4 * x)^2)" }
    grid = [{ name = "line", type = "box", min = [-3], max = [3], boundary = "absorbing" }]
    incident = {}
    helmholtz.omega = 3
    exact.u = """((9 - 16 * tanh(4 * x)) * cos(3 * (x - t)) -
      12 * (1 + tanh(4 * x)) * sin(3 * (x - t))) / 25"""
    output.pictures = false)toml");
  expect(0, "helmholtz well.toml -o out");
  EXPECT_LT(summary_number("out", "/max_error"), 1e-3);
}

TEST_F(Incident, NeedsOpenSpace) {
  EXPECT_THAT(expect(2, "run string.toml --set incident.omega=3").err, HasSubstr("open domain"));
  EXPECT_THAT(expect(0, "grid channel.toml --set incident.direction=[1,1]").err,
              HasSubstr("will diffract"));
}

}  // namespace
}  // namespace overwave
