#include <cmath>

#include "tests/app/harmonic_test.hpp"

namespace overwave {
namespace {

using testing::HasSubstr;
using testing::Not;

constexpr double pi = 3.141592653589793;
constexpr Complex i(0, 1);

Complex hankel(int order, double x) { return {::jn(order, x), ::yn(order, x)}; }

class Helmholtz : public HarmonicTest {
 protected:
  Outcome solve(const std::string& name, const std::string& folder, const std::string& options = "",
                int ranks = 1) const {
    return expect(0, "helmholtz " + name + ".toml -o " + folder + " " + options, {ranks});
  }

  double difference(const std::string& folder, const std::string& other,
                    const std::string& grid) const {
    const std::vector<Complex> a = amplitude(folder, grid), b = amplitude(other, grid);
    double largest = 0;
    for (std::size_t n = 0; n < a.size(); ++n)
      largest = std::max(largest, std::abs(a[n] - b.at(n)));
    return largest;
  }

  /// The largest error relative to the local value, at six deviations or more from the source.
  double hankel_error(const std::string& folder) const {
    const std::vector<Complex> u = amplitude(folder, "box");
    double error = 0;
    for_each_box_node(folder, [&](double x, double y, std::size_t n) {
      if (std::hypot(x - 0.11, y + 0.07) < 0.6) return;
      error = std::max(error, std::abs(u[n] / gaussian_field(x, y) - 1.0));
    });
    return error;
  }

  static Complex gaussian_field(double x, double y) {
    return std::exp(-0.02 * pi * pi) * 0.25 * i *
           hankel(0, 2 * pi * std::hypot(x - 0.11, y + 0.07));
  }

  /// Relative to the pattern's peak. `exact` takes the row's angles in radians.
  double far_field_error(const std::string& folder,
                         const std::function<Complex(double, double)>& exact) const {
    double error = 0, peak = 0;
    for (const std::vector<double>& row : rows(folder + "/far_field.csv")) {
      const Complex wanted = exact(row[0] * pi / 180, row[1] * pi / 180);
      error = std::max(error, std::abs(Complex(row.end()[-3], row.end()[-2]) - wanted));
      peak = std::max(peak, std::abs(wanted));
    }
    return error / peak;
  }
};

TEST_F(Helmholtz, AGaussianSourceGivesTheHankelField) {
  EXPECT_THAT(solve("gaussian", "out", "--set output.pictures=true").err,
              Not(HasSubstr("warning")));
  EXPECT_LT(hankel_error("out"), 3e-3);
  EXPECT_LT(summary_number("out", "/residual"), 1e-7);
  const std::vector<double> probe = rows("out/amplitudes.csv").at(0);
  EXPECT_LT(std::abs(Complex(probe[4], probe[5]) / gaussian_field(1.23, 0.77) - 1.0), 1e-3);
  EXPECT_THAT(files_in("out"),
              testing::ElementsAre("amplitudes.csv", "far_field.csv", "far_field.png", "grid.png",
                                   "solution.h5", "solution.png", "solution.xdmf", "summary.json"));
  EXPECT_THAT(text("out/solution.xdmf"), HasSubstr("solution.h5:/grids/box/u_imag"));
}

TEST_F(Helmholtz, Order8NeedsFarFewerPoints) {
  solve("gaussian", "fourth", "--set n=12");
  solve("gaussian", "eighth", "--set n=12 --set scheme.order=8");
  EXPECT_GT(hankel_error("fourth"), 1e-3);
  EXPECT_LT(hankel_error("eighth"), 5e-5);
  solve("cylinder", "body", "--set n=12 --set scheme.order=8");
  EXPECT_LT(summary_number("body", "/max_error"), 1e-3);
}

TEST_F(Helmholtz, AFewImplicitStepsServeAnOpenDomainToo) {
  solve("gaussian", "out",
        "--set n=16 --set scheme.stepping=implicit --set helmholtz.tolerance=1e-6");
  EXPECT_EQ(summary_number("out", "/planned_steps"), 10);
  EXPECT_LT(hankel_error("out"), 5e-3);
}

TEST_F(Helmholtz, ACylinderAndItsFarFieldMatchTheSeriesInAsManyIterationsOnAnyGrid) {
  const auto series = [](double theta, double /*phi*/) {
    Complex sum = 0;
    for (int n = 0; n < 20; ++n) {
      sum -= (n == 0 ? 1 : 2) * std::cos(n * theta) * ::jn(n, pi) / hankel(n, pi);
    }
    return std::polar(1 / pi, -pi / 4) * sum;
  };
  solve("cylinder", "coarse", "--set n=20");
  solve("cylinder", "fine", "--set n=40");
  EXPECT_LT(summary_number("fine", "/max_error"), 2e-4);
  EXPECT_GT(summary_number("coarse", "/max_error"), 10 * summary_number("fine", "/max_error"));
  EXPECT_LT(far_field_error("fine", series), 2e-4);
  EXPECT_GT(far_field_error("coarse", series), 10 * far_field_error("fine", series));
  EXPECT_LE(summary_number("fine", "/iterations"), summary_number("coarse", "/iterations") + 1);
}

// A mode that grew in the overlaps would make long passes take more iterations, not fewer.
TEST_F(Helmholtz, LongPassesAmongManyHolesNeedFewIterations) {
  const auto iterations = [&](const std::string& periods, const std::string& layer) {
    solve(OVERWAVE_SOURCE_DIR "/cases/holes-harmonic", periods + layer,
          "--set grid.background.min=[-0.4,-0.45] --set grid.background.max=[0.4,0.45] "
          "--set grid.hole.copies.count=[3,4] --set waves=2 --set output.pictures=false "
          "--set helmholtz.periods=" +
              periods + " --set grid.background.boundary={type='absorbing',layer='" + layer + "'}");
    return summary_number(periods + layer, "/iterations");
  };
  EXPECT_LE(iterations("14", "supergrid"), 5);
  // A PML adds slow fields, which passes of any length only halve.
  EXPECT_LE(iterations("14", "pml"), iterations("2", "pml"));
}

TEST_F(Helmholtz, APointSourceIn3DHasAnEvenFarField) {
  solve("point", "out");
  const auto exact = [](double theta, double phi) {
    const double ahead = 0.11 * std::sin(phi) * std::cos(theta) + 0.05 * std::cos(phi);
    return std::polar(1 / (4 * pi), -5 * ahead);
  };
  EXPECT_EQ(rows("out/far_field.csv").size(), 72 * 37);
  EXPECT_LT(far_field_error("out", exact), 5e-3);
}

TEST_F(Helmholtz, APointSourceOnARigidCylinderGivesTheSeriesOnAnyRanks) {
  constexpr double k = 6, radius = 0.3, angle = 0.4;
  Complex exact;
  for (int n = 0; n < 40; ++n) {
    const Complex slope = (hankel(n - 1, k * radius) - hankel(n + 1, k * radius)) / 2.0;
    exact -= (n == 0 ? 1 : 2) * std::cos(n * (pi - angle)) * hankel(n, k * 0.7) / slope;
  }
  exact /= 2 * pi * k * radius;
  const auto heard = [&](int ranks) {
    solve("wall-source", "out", "", ranks);
    const std::vector<double> probe = rows("out/amplitudes.csv").at(0);
    return Complex(probe[4], probe[5]);
  };
  const Complex alone = heard(1);
  EXPECT_LT(std::abs(alone / exact - 1.0), 5e-4);
  EXPECT_LT(std::abs(heard(3) / alone - 1.0), 1e-6);
}

TEST_F(Helmholtz, AClosedRoomConvergesAtFullOrder) {
  for (const int order : {2, 4}) {
    const std::string scheme = " --set scheme.order=" + std::to_string(order);
    solve("room", "coarse", "--set n=20" + scheme);
    solve("room", "fine", "--set n=40" + scheme);
    const double error = summary_number("fine", "/max_error");
    EXPECT_LT(error, order == 2 ? 5e-2 : 5e-4);
    EXPECT_GT(std::log2(summary_number("coarse", "/max_error") / error), order - 0.4);
    EXPECT_LE(summary_number("fine", "/iterations"), summary_number("coarse", "/iterations") + 3);
  }
}

TEST_F(Helmholtz, TheAnswerDependsOnNeitherTheStepsNorTheRanks) {
  const std::string common =
      "--set n=16 --set helmholtz.tolerance=1e-11 --set source=[{position=[0.5,0.1]}] ";
  solve("room", "explicit", common + "--set scheme.stepping=explicit");
  solve("room", "spie", common + "--set grid.ring.stepping=implicit", 3);
  solve("room", "implicit",
        common + "--set scheme.stepping=implicit --set helmholtz.steps_per_period=6");
  for (const char* folder : {"spie", "implicit"}) {
    EXPECT_LT(summary_number(folder, "/residual"), 1e-9) << folder;
    EXPECT_LT(difference(folder, "explicit", "box"), 1e-8) << folder;
    EXPECT_LT(difference(folder, "explicit", "ring"), 1e-8) << folder;
  }
}

TEST_F(Helmholtz, WarnsNearAResonanceOnly) {
  const std::string string = "--set exact.u=0 --set helmholtz.f=x --set helmholtz.omega=";
  EXPECT_THAT(solve("string", "out", string + "2.5*pi").err, Not(HasSubstr("resonance")));
  EXPECT_EQ(occurrences(solve("string", "out", string + "2.002*pi").err, "near a resonance"), 1);
  EXPECT_NEAR(summary_number("out", "/resonance_gap"), 1e-3, 5e-5);
  EXPECT_THAT(solve("string", "out", string + "pi").err, HasSubstr("near a resonance"));
}

TEST_F(Helmholtz, StopsAndRestarts) {
  solve("room", "whole", "--set n=16");
  expect(3, "helmholtz room.toml -o out --set n=16 --set time.wall_limit=0");
  EXPECT_THAT(files_in("out"), testing::ElementsAre("checkpoint.h5", "summary.json"));
  EXPECT_THAT(expect(2, "helmholtz room.toml -o out --set n=16 --set w=6 --restart").err,
              HasSubstr("parameters.w"));
  solve("room", "out", "--set n=16 --restart", 2);
  EXPECT_LT(difference("out", "whole", "box"), 1e-7);
  solve("room", "out", "--set n=16 --restart");
  EXPECT_EQ(summary_number("out", "/iterations"), 0);
}

TEST_F(Helmholtz, SaysWhatIsWrong) {
  const auto refusal = [&](int status, const std::string& arguments) {
    return expect(status, arguments + " -o out").err;
  };
  EXPECT_THAT(refusal(2, "helmholtz string.toml"), HasSubstr("no [helmholtz] table"));
  EXPECT_THAT(refusal(2, "run room.toml"), HasSubstr("overwave helmholtz"));
  EXPECT_THAT(refusal(2, "helmholtz room.toml --set helmholtz.f=t"), HasSubstr("depends on time"));
  EXPECT_THAT(refusal(2, "helmholtz room.toml --set helmholtz.far_field=10"),
              HasSubstr("absorbs on every side"));
  EXPECT_THAT(
      refusal(
          2,
          "helmholtz room.toml --set scheme.stepping=explicit --set helmholtz.steps_per_period=8"),
      HasSubstr("is explicit at CFL"));
  EXPECT_THAT(refusal(1, "helmholtz room.toml --set helmholtz.max_iterations=2"),
              HasSubstr("did not converge"));
  EXPECT_EQ(summary_text("out", "/status"), "failed");
  EXPECT_THAT(refusal(0, "helmholtz string.toml --set exact.u=0 --set helmholtz.omega=2"),
              HasSubstr("nothing drives"));
}

}  // namespace
}  // namespace overwave
