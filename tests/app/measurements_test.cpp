// Spectra, peak fields, transducers, sound, modes and Bloch phases, through the program.
#include <cmath>
#include <fstream>
#include <sstream>

#include "core/files/sound_file.hpp"
#include "tests/app/harmonic_test.hpp"

namespace overwave {
namespace {

using testing::DoubleNear;
using testing::HasSubstr;
using testing::Pointwise;

class Measuring : public HarmonicTest {
 protected:
  Measuring() {
    std::filesystem::copy(OVERWAVE_SOURCE_DIR "/tests/app/cases/measure", work / "measure");
  }

  /// The amplitudes in a CSV file whose rows end with real, imag, abs and `more` numbers.
  std::vector<Complex> amplitudes(const std::string& file, int more = 0) const {
    std::istringstream lines(text(file));
    std::vector<Complex> values;
    std::string line;
    for (std::getline(lines, line); std::getline(lines, line);) {
      const auto take_last = [&] {
        const double value = std::stod(line.substr(line.rfind(',') + 1));
        line.resize(line.rfind(','));
        return value;
      };
      for (int n = 0; n <= more; ++n) take_last();
      const double imaginary = take_last();
      values.emplace_back(take_last(), imaginary);
    }
    return values;
  }

  std::vector<double> column(const std::string& file, int number) const {
    std::vector<double> values;
    for (const std::vector<double>& row : rows(file)) values.push_back(row.at(number));
    return values;
  }
};

Complex hankel(int order, double x) {
  return {std::cyl_bessel_j(order, x), std::cyl_neumann(order, x)};
}

/// The sum of term(m) times the soft rod's coefficients.
template <class Term>
Complex rod_series(double k, const Term& term) {
  Complex sum = 0;
  for (int m = 0; m < 20; ++m)
    sum -= (m == 0 ? 1.0 : 2.0) * std::cyl_bessel_j(m, 0.3 * k) / hankel(m, 0.3 * k) * term(m);
  return sum;
}

TEST_F(Measuring, OnePulseGivesTheSeriesAtEachFrequency) {
  expect(0, "run measure/rod.toml -o a --set output.pictures=true");
  for (int n = 0; n < 3; ++n) {
    const double k = M_PI * (n + 1);
    const Complex scattered = rod_series(k, [&](int m) {
      return std::pow(Complex(0, 1), m) * hankel(m, k * std::hypot(0.6, 0.2)) *
             std::cos(m * std::atan2(0.2, 0.6));
    });
    const Complex exact = std::polar(1.0, k) * (std::polar(1.0, 0.6 * k) + scattered);
    EXPECT_LT(std::abs(amplitudes("a/spectra.csv")[n] - exact), 2e-3) << n;
    // The receiver lies on node (40, 30).
    const auto part = [&](const char* name) {
      return dataset("a/spectra.h5", "/grids/box/u_" + (name + std::to_string(n)))[30 * 51 + 40];
    };
    EXPECT_LT(std::abs(Complex(part("real_"), part("imag_")) - exact), 2e-3) << n;
    const Complex echo =
        std::sqrt(2 / (M_PI * k)) * rod_series(k, [](int m) { return std::pow(-1.0, m); });
    EXPECT_NEAR(rows("a/target_strength.csv")[n][1], 20 * std::log10(std::abs(echo)), 0.03) << n;
  }
  for (const char* picture :
       {"a/spectra.png", "a/far_field.png", "a/target_strength.png", "a/peak.png"})
    EXPECT_TRUE(exists(picture));
}

TEST_F(Measuring, PeakAndRmsAreThoseOfATrace) {
  for (const std::string more :
       {"", " --set time.end=3.02 --set output.snapshots=0 --set scheme.precision=single",
        " --set incident={omega=5} --set time.end=4"}) {
    expect(0, "run measure/rod.toml -o a --overwrite" + more);
    double peak = 0, sum = 0;
    const std::vector<double> trace = column("a/receivers.csv", 1);
    for (const double value : trace) {
      peak = std::max(peak, std::abs(value));
      sum += value * value;
    }
    EXPECT_NEAR(dataset("a/solution.h5", "/grids/box/peak")[30 * 51 + 40] / peak, 1, 1e-5) << more;
    EXPECT_NEAR(dataset("a/solution.h5", "/grids/box/rms")[30 * 51 + 40] /
                    std::sqrt(sum / static_cast<double>(trace.size())),
                1, 1e-5)
        << more;
  }
}

TEST_F(Measuring, EveryKernelRaisesThePeaksOfItsSnapshots) {
  const std::string pulse =
      "run measure/duct.toml -o a --overwrite --set body=[] --set receiver=[] --set source=[] "
      "--set domain.spacing=0.1 --set time.end=0.6 --set initial.u=1e-25*exp(-9*(x-0.2)^2-9*y^2) "
      "--set output={peak=true,snapshots=99,pictures=false} --set grid.box.boundary=absorbing ";
  const std::string solid =
      "--set grid=[{name='box',type='box',min=[-1,-1,0],max=[1,1,0.9],boundary='neumann'}]";
  const std::string ringed =
      "--set grid=[{name='box',type='box',min=[-1.8,-1.2],max=[1.8,1.2],boundary='neumann'},"
      "{name='ring',type='annulus',radius=[0.05,0.4],boundary={inner='dirichlet'}}]";
  for (const std::string& more : std::vector<std::string>{
           "", "--set scheme.order=8", "--set domain.wave_speed=2+x/4", solid,
           solid + " --set domain.density=2+y", "--set scheme.precision=single", ringed}) {
    expect(0, pulse + more, {more == solid ? 2 : 1});
    const std::vector<double> peak = dataset("a/solution.h5", "/grids/box/peak"),
                              rms = dataset("a/solution.h5", "/grids/box/rms");
    const std::size_t levels = dataset("a/solution.h5", "/time").size();
    ASSERT_GT(levels, 8);
    std::vector<double> largest(peak.size()), roots(peak.size());
    for (std::size_t level = 0; level < levels; ++level) {
      const std::vector<double> u =
          dataset("a/solution.h5", "/grids/box/u/" + std::to_string(level));
      for (std::size_t n = 0; n < u.size(); ++n) {
        largest[n] = std::max(largest[n], std::abs(u[n]));
        roots[n] = std::hypot(roots[n], u[n] / std::sqrt(levels));
      }
    }
    EXPECT_THAT(peak, Pointwise(DoubleNear(1e-31), largest)) << more;
    EXPECT_THAT(rms, Pointwise(DoubleNear(1e-31), roots)) << more;
  }
}

TEST_F(Measuring, SumsRestartOnOtherRanks) {
  expect(0, "run measure/rod.toml -o whole");
  const std::string half =
      "run measure/rod.toml -o a --set time.end=6 --set output.snapshots=1 --set "
      "output.checkpoint_every=999";
  expect(0, half, {3});
  EXPECT_THAT(expect(2, "run measure/rod.toml -o a --restart --set output.peak=false").err,
              HasSubstr("output.peak"));
  expect(0, "run measure/rod.toml -o a --restart", {2});
  for (const char* name : {"/grids/box/peak", "/grids/box/rms"})
    EXPECT_THAT(dataset("a/solution.h5", name),
                Pointwise(DoubleNear(1e-6), dataset("whole/solution.h5", name)));
  EXPECT_THAT(dataset("a/spectra.h5", "/grids/box/u_imag_1"),
              Pointwise(DoubleNear(1e-10), dataset("whole/spectra.h5", "/grids/box/u_imag_1")));
  EXPECT_THAT(column("a/far_field.csv", 2),
              Pointwise(DoubleNear(1e-10), column("whole/far_field.csv", 2)));
}

TEST_F(Measuring, DoubtfulSpectraAreWarnedOfOrRefused) {
  EXPECT_THAT(expect(0, "run measure/rod.toml -o a --set time.end=3").err,
              HasSubstr("before the field died away"));
  EXPECT_THAT(expect(0, "run measure/rod.toml -o a --set output.frequencies=[4]").err,
              HasSubstr("too little energy"));
  EXPECT_THAT(expect(2, "run measure/rod.toml -o a --set output.frequencies=[10]").err,
              HasSubstr("cannot carry"));
}

TEST_F(Measuring, ATransducerSendsItsSignalAndWavFilesKeepIt) {
  const auto signal = [](double t) {
    return std::exp(-std::pow((t - 1.2e-5) / 3e-6, 2)) * std::sin(2e6 * t) / 2;
  };
  Sound sound{2000000, 1, {}};
  for (int n = 0; n < 60; ++n) sound.samples.push_back(signal(n / 2e6));
  write_wav(work / "measure/burst.wav", sound);
  expect(0,
         "run measure/line.toml -o a --set output.audio_rate=3000000 --set "
         "source=[{shape='disc',position=[0.00007],direction=[1],diameter=1,file='burst.wav',delay="
         "2e-6,amplitude=4}]");
  const double lag = 2e-6 + 0.01493 / 1500;
  for (const std::vector<double>& row : rows("a/receivers.csv"))
    ASSERT_NEAR(row[1], 4 * signal(row[0] - lag), 2e-3) << row[0];
  const Sound heard = read_wav(work / "a/receivers.wav", "");
  ASSERT_EQ(heard.samples.size(), 121);
  const std::string summary = text("a/summary.json"), before = "receivers.wav is u = ";
  const double scale = std::stod(summary.substr(summary.find(before) + before.size()));
  for (int n = 0; n < 121; ++n)
    ASSERT_NEAR(scale * heard.samples[n], 4 * signal(n / 3e6 - lag), 2e-3) << n;
  std::filesystem::resize_file(work / "measure/burst.wav", 200);
  EXPECT_THAT(expect(2, "run measure/line.toml --set source=[{position=[0],file='burst.wav'}]").err,
              HasSubstr("cut short"));
}

TEST_F(Measuring, ATiltedPistonAndBowlHaveTheirFieldsOnTheAxis) {
  const std::string start =
      "helmholtz measure/piston.toml -o a --overwrite --set output={pictures=false,snapshots=0} "
      "--set helmholtz={omega=2e6,tolerance=1e-4} "
      "--set half=0.007 --set length=0.008 --set domain.spacing=0.0007 --set "
      "receiver=[{position=[0.0068,0.0036,0]}] "
      "--set source=[{position=[0.002,0,0],direction=[4,3,0],diameter=0.008,";
  const double k = 2e6 / 1500;
  expect(0, start + "shape='disc'}]");
  EXPECT_LT(std::abs(amplitudes("a/amplitudes.csv")[0] -
                     (std::polar(1.0, k * 0.006) - std::polar(1.0, k * std::hypot(0.006, 0.004)))),
            0.01);
  // At its focus a bowl gives k times its depth.
  expect(0, start + "shape='bowl',curvature_radius=0.006}]");
  EXPECT_NEAR(std::abs(amplitudes("a/amplitudes.csv")[0]) / (k * (0.006 - std::sqrt(20e-6))), 1,
              0.005);
  EXPECT_THAT(expect(2, start + "shape='bowl',curvature_radius=0.003}]").err,
              HasSubstr("curvature_radius"));
  EXPECT_THAT(expect(2, start + "shape='disc'}] --set half=0.002").err,
              HasSubstr("transducer reaches outside the domain"));
}

TEST_F(Measuring, AStripMaySpanADuctOrLieOnItsWall) {
  const auto signal = [](double t) { return std::exp(-std::pow((t - 0.4) / 0.1, 2)); };
  const auto error = [&](const std::string& more, double at, int ranks) {
    expect(0, "run measure/duct.toml -o a --set at=" + std::to_string(at) + more, {ranks});
    double worst = 0;
    for (const std::vector<double>& row : rows("a/receivers.csv")) {
      const double exact =
          signal(row[0] - std::abs(at - 0.5) / 2) + signal(row[0] - (2.5 - at) / 2);
      for (int n = 1; n <= 3; ++n) worst = std::max(worst, std::abs(row[n] - exact));
    }
    return worst;
  };
  const double coarse = error(" --set domain.spacing=0.05", 0, 1), fine = error("", 0, 1);
  EXPECT_LT(fine, 1e-3);
  EXPECT_GT(coarse / fine, 8);
  EXPECT_LT(error(" --set scheme.order=8", 0, 2), 1e-3);
  EXPECT_LT(error("", 1.5, 1), 2e-3);

  // Between the ends a wave of unit amplitude each way sums to this.
  const double k = 2.6;
  expect(0, "helmholtz measure/duct.toml -o h --set source.1.signal=1 --set helmholtz.omega=5.2");
  for (const Complex value : amplitudes("h/amplitudes.csv"))
    EXPECT_LT(std::abs(value - Complex(0, std::cos(k) / std::sin(1.5 * k))), 1e-3);
  EXPECT_THAT(expect(2, "run measure/duct.toml -o a --set source.1.diameter=1.1").err,
              HasSubstr("transducer reaches into a body"));
}

TEST_F(Measuring, ModesOfASquareComeWithTheirRepeats) {
  std::ofstream(work / "square.toml") << "domain = { spacing = 0.025, wave_speed = 3 }\n"
                                         "grid = [{ name = 'box', type = 'box', min = [0, 0], max "
                                         "= [1, 1], boundary = 'neumann' }]\n";
  const auto omegas = [](std::vector<double> squares) {
    for (double& value : squares) value = 3 * M_PI * std::sqrt(value);
    return squares;
  };
  expect(0, "modes square.toml -o a --count 7", {3});
  EXPECT_THAT(column("a/eigenvalues.csv", 0),
              Pointwise(DoubleNear(2e-4), omegas({1, 1, 2, 4, 4, 5, 5})));
  EXPECT_THAT(column("a/eigenvalues.csv", 1), testing::Each(testing::Lt(1e-6)));
  const std::vector<double> shape = dataset("a/modes.h5", "/grids/box/mode_2");
  EXPECT_NEAR(shape[0] * shape[10 * 41 + 10], 0.5, 1e-6);
  EXPECT_TRUE(exists("a/modes.png"));
  expect(0, "modes square.toml -o a --count 6 --near 47.3 --set output.pictures=false");
  EXPECT_THAT(column("a/eigenvalues.csv", 0),
              Pointwise(DoubleNear(0.01), omegas({25, 25, 25, 25, 26, 26})));
  EXPECT_THAT(expect(2, "modes square.toml --set grid.box.boundary=absorbing").err,
              HasSubstr("absorbing side"));
  EXPECT_THAT(expect(2, "modes square.toml --near 1000").err, HasSubstr("cannot carry"));
}

TEST_F(Measuring, ModesRoundACornerAndOnOversetGrids) {
  expect(0, "modes measure/ell.toml -o a --count 3 --set output.pictures=false");
  EXPECT_THAT(column("a/eigenvalues.csv", 0),
              Pointwise(DoubleNear(3e-3),
                        {std::sqrt(9.6397238), std::sqrt(15.1972519), M_PI * std::sqrt(2)}));
  for (const std::string stepping : {"explicit", "implicit"}) {
    expect(0,
           "modes " OVERWAVE_SOURCE_DIR
           "/cases/disk.toml -o a --count 3 --set j=2 --set output.pictures=false --set "
           "grid.ring.stepping=" +
               stepping,
           {2});
    EXPECT_THAT(column("a/eigenvalues.csv", 0),
                Pointwise(DoubleNear(1e-4), {2.4048256, 3.8317060, 3.8317060}));
  }
}

TEST_F(Measuring, ASlantedWaveCrossesAPeriodicSlab) {
  const double across = 2 * M_PI * std::cos(35 * M_PI / 180),
               along = 2 * M_PI * std::sin(35 * M_PI / 180);
  const Complex through = std::polar(1.0, -0.3 * across) /
                          Complex(std::cos(0.3 * across), -1.25 * std::sin(0.3 * across));
  expect(0, "helmholtz measure/slab.toml -o a", {2});
  EXPECT_LT(std::abs(amplitudes("a/amplitudes.csv")[0] -
                     through * std::polar(1.0, 0.6 * across + 0.44 * along)),
            3e-3);
  const std::vector<Complex> u = amplitude("a", "box");
  EXPECT_LT(std::abs(u[36 * 61 + 5] - u[5] * std::polar(1.0, 0.9 * along)), 1e-9);
  EXPECT_LT(summary_number("a", "/residual"), 1e-4);
  EXPECT_THAT(expect(2, "run measure/slab.toml --set time.end=1").err,
              HasSubstr("does not repeat"));
  EXPECT_THAT(expect(2, "helmholtz measure/slab.toml --set grid.box.boundary.xmax=neumann").err,
              HasSubstr("crosses the seam"));
}

TEST_F(Measuring, UpwindingLeavesABlochWaveAlone) {
  std::ofstream(work / "measure/slab.toml", std::ios::app)
      << "[[grid]]\nname = 'ring'\ntype = 'annulus'\nradius = [0.1, 0.25]\nboundary = { inner = "
         "'neumann' }\n";
  expect(0, "helmholtz measure/slab.toml -o a --set domain.density=1");
  EXPECT_LT(summary_number("a", "/residual"), 1e-5);
}

TEST_F(Measuring, TheOrdersOfAGratingKeepThePowerWhereverTheSeamIs) {
  std::vector<std::vector<Complex>> orders;
  for (const std::string y : {"0", "0.15"}) {
    expect(0,
           "helmholtz measure/slab.toml -o a --set domain.density=1 --set "
           "body=[{name='b',shape='ellipsoid',radii=[0.2,0.15],boundary='neumann',center=[0," +
               y + "]}]");
    orders.push_back(amplitudes("a/orders.csv", 1));
    ASSERT_EQ(orders.back().size(), 4);
  }
  const double sine = std::sin(35 * M_PI / 180),
               steep = std::sqrt((1 - std::pow(sine - 1 / 0.9, 2)) / (1 - sine * sine));
  double power = 0;
  for (int n = 0; n < 4; ++n) {
    power += std::norm(orders[0][n]) * (n % 2 == 0 ? steep : 1);
    EXPECT_NEAR(std::abs(orders[0][n]), std::abs(orders[1][n]), 1e-4);
  }
  EXPECT_NEAR(power, 1, 1e-3);
}

}  // namespace
}  // namespace overwave
