#include <fmt/format.h>

#include <cmath>
#include <sstream>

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

/// The amplitude at the first receiver.
Complex first_amplitude(const std::string& table) {
  std::istringstream row(table.substr(table.find('\n') + 1));
  std::vector<std::string> cells;
  for (std::string cell; std::getline(row, cell, ',');) cells.push_back(cell);
  return {std::stod(cells.at(4)), std::stod(cells.at(5))};
}

constexpr const char* sea_bed = R"toml(
  domain = { spacing = 0.025, wave_speed = "y < -0.31 ? 1.6 : 1" }
  grid = [{ name = "box", type = "box", min = [-1, -1], max = [1, 1], boundary = "absorbing" }]
  incident.direction = [0.5, -1]
  receiver = [{ position = [0.7, -0.8] }]
  helmholtz = { omega = 6, tolerance = 1e-6 }
  output.pictures = false)toml";

// Fresnel's formula, below and beyond the critical angle.
TEST_F(Incident, AHarmonicWaveCrossesAHalfSpace) {
  write_file(work / "bed.toml", sea_bed);
  for (const double slant : {0.5, 1.0}) {
    const double along = 6 * slant / std::hypot(slant, 1), down = 6 / std::hypot(slant, 1);
    const Complex below = std::sqrt(Complex(std::pow(6 / 1.6, 2) - along * along));
    const Complex i(0, 1);
    const Complex total =
        2 * down / (down + below) * std::exp(i * (0.7 * along + 0.31 * down + 0.49 * below));
    const std::string command =
        fmt::format("helmholtz bed.toml -o out --set incident.direction=[{},-1]", slant);
    EXPECT_EQ(expect(0, command, {2}).err, "");
    EXPECT_LT(std::abs(first_amplitude(text("out/amplitudes.csv")) - total), 1e-5) << slant;
    expect(0, command + " --set incident.output=scattered");
    const Complex plane = std::exp(i * (0.7 * along + 0.8 * down));
    EXPECT_LT(std::abs(first_amplitude(text("out/amplitudes.csv")) + plane - total), 1e-5) << slant;
    expect(0, "run" + command.substr(9) + " --set time.end=0.5 --set incident.ramp=0.25");
    EXPECT_NEAR(rows("out/receivers.csv").back()[1], (total * std::exp(-3.0 * i)).real(), 1e-5);
  }
}

// A line that ends at a wall needs no layers in its incident wave, so it is solved another way.
TEST_F(Incident, AWallScattersALayeredWaveAsItDoesAPlainOne) {
  write_file(work / "line.toml", R"toml(
    grid = [{ name = "box", type = "box", min = [-2], max = [2], boundary = "absorbing" }]
    domain = { spacing = 0.01, wave_speed = "1.25 + 0.25 * tanh(8 * x)" }
    incident = {}
    receiver = [{ position = [-1] }]
    helmholtz.omega = 5
    output.pictures = false)toml");
  const std::string wall = " --set grid.box.boundary.xmax={type='robin',a=2,b=1}";
  expect(0, "helmholtz line.toml -o plain" + wall);
  // Here the wall is the front of a body, behind which the faster medium reaches the side.
  expect(0,
         "helmholtz line.toml -o layered --set "
         "grid=[{name='a',type='box',min=[-2],max=[4],boundary='absorbing'},"
         "{name='b',type='box',min=[1],max=[2],boundary.xmax={type='robin',a=2,b=1}},{name='c',"
         "type='box',min=[2.5],max=[3.2],boundary.xmin='neumann'}]");
  EXPECT_LT(std::abs(first_amplitude(text("plain/amplitudes.csv")) -
                     first_amplitude(text("layered/amplitudes.csv"))),
            1e-4);
}

TEST_F(Incident, OtherMediaThatReachASideAreRefused) {
  write_file(work / "bed.toml", sea_bed);
  for (const std::string command :
       {"helmholtz bed.toml --set domain.wave_speed=y<0.3*x?2:1",
        "helmholtz bed.toml --set incident.direction=[1,0]",
        "run bed.toml --set time.end=1 --set incident.signal=exp(-9*(t-1)^2)"}) {
    EXPECT_THAT(expect(2, command).err, HasSubstr("the medium reaches the absorbing side"))
        << command;
  }
  EXPECT_THAT(expect(0, "grid bed.toml --set domain.wave_speed=1+0.005*exp(-9*(x-1)^2-9*y^2)").err,
              HasSubstr("widen the box"));
}

constexpr const char* sound_line = R"toml(
  domain.wave_speed = 1500
  incident = { wavelet = "ricker", frequency = 1e6, output = "scattered" }
  receiver = [{ position = [0.005] }]
  time.end = 1.4e-5
  output.pictures = false
  [[grid]]
  name = "box"
  type = "box"
  min = [0]
  max = [0.01]
  cells = [500]
  boundary = { xmin = "absorbing", xmax = "neumann" })toml";

TEST_F(Incident, APulseIsResolvedOnAGridWithoutASpacing) {
  write_file(work / "line.toml", sound_line);
  expect(0, "run line.toml -o out");
  EXPECT_NEAR(summary_number("out", "/max_abs"), 1, 5e-3);
}

TEST_F(Incident, APulseThatHasMetAWallAtTheStartGetsAWarning) {
  write_file(work / "line.toml", sound_line);
  EXPECT_EQ(expect(0, "grid line.toml --set incident.origin=[0.009]").err, "");
  EXPECT_THAT(expect(0, "grid line.toml --set incident.origin=[0.013]").err,
              HasSubstr("has reached (0.01) before t = 0"));
}

// The area of a pulse is its longest wave, which a bump in the speed lets through whole.
TEST_F(Incident, APulseWithCornersCrossesAVaryingSpeed) {
  write_file(work / "line.toml", sound_line);
  write_file(work / "peak.csv", "0,0\n1e-6,1\n2e-6,0\n");
  for (const std::string signal : {"file='peak.csv'", "signal='(t<2e-6)*pi/4*sin(pi*t/2e-6)'"}) {
    expect(0, "run line.toml -o out --set incident={" + signal +
                  "} --set grid.box.boundary=absorbing "
                  "--set domain.wave_speed=1500+300*exp(-(x/0.001-3)^2) --set "
                  "receiver=[{position=[0.009]}]");
    double area = 0;
    for (const std::vector<double>& row : rows("out/receivers.csv")) area += row[1];
    EXPECT_NEAR(area * summary_number("out", "/dt"), 1e-6, 1e-8) << signal;
  }
}

TEST_F(Incident, NeedsOpenSpace) {
  EXPECT_THAT(expect(2, "run string.toml --set incident.omega=3").err, HasSubstr("open domain"));
  EXPECT_THAT(expect(0, "grid channel.toml --set incident.direction=[1,1]").err,
              HasSubstr("will diffract"));
}

}  // namespace
}  // namespace overwave
