// Point sources and receivers, against the Green's functions of free space.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "tests/io/scratch.hpp"
#include "tests/time/listen.hpp"
#include "time/discretise.hpp"

namespace overwave {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

double error_in_space(const Settings& settings) {
  return Traces(test_case("point-source", settings)).error([](const Vec3& x, double t) {
    const double r = norm(x - Vec3(0.013, -0.027, 0.031));
    return ricker(1, t - r) / (4 * pi * r);
  });
}

TEST(PointSource, GivesTheSphericalWaveAtFullOrder) {
  const double coarse = error_in_space({"points=7"});
  const double fine = error_in_space({"points=10"});
  EXPECT_LT(fine, 1e-3);
  EXPECT_GT(std::log(coarse / fine) / std::log(10.0 / 7), 3.6) << coarse << " then " << fine;
}

TEST(PointSource, DoesSoInAnOverlapIn3D) {
  EXPECT_LT(
      error_in_space(
          {"grid=[{name = 'box', type = 'box', min = [-1.6, -1.6, -1.6], max = [1.6, 1.6, 1.6], "
           "boundary = 'dirichlet'}, {name = 'patch', type = 'box', min = [0, -0.31, -0.29], "
           "max = [0.5, 0.3, 0.33]}]"}),
      5e-3);
}

/// The integral of s(t - (r / c) cosh a) / (2 pi c^2) over a > 0, for overlap-source.toml.
double cylindrical_wave(double r, double t) {
  constexpr double speed = 1.2, step = 0.02;
  double sum = ricker(1.5, t - r / speed) / 2;
  for (int n = 1; r / speed * std::cosh(n * step) < t; ++n) {
    sum += ricker(1.5, t - r / speed * std::cosh(n * step));
  }
  return sum * step / (2 * pi * speed * speed);
}

TEST(PointSource, HasFullOrderAcrossAnOverlap) {
  for (const std::string stepping : {"explicit", "implicit"}) {
    for (const double x0 : {0.05, 0.3, 0.35}) {
      SCOPED_TRACE(fmt::format("{} at {}", stepping, x0));
      const Settings settings{fmt::format("x0={}", x0), "grid.patch.stepping=" + stepping};
      const auto error = [&](const Settings& level) {
        return Traces(test_case("overlap-source", settings + level))
            .error([&](const Vec3& x, double t) {
              return cylindrical_wave(norm(x - Vec3(x0, 0.011)), t);
            });
      };
      expect_order(error, 3, 4, 1.5e-4);
    }
  }
}

TEST(PointSource, HasAnImageInAWall) {
  for (const double sign : {1, -1}) {
    const Settings settings{
        "grid.box.min=[-2, -0.8]", "y0=-0.787",
        "grid.box.boundary.ymin=" + std::string(sign > 0 ? "neumann" : "dirichlet")};
    const auto error = [&](const Settings& level) {
      return Traces(test_case("overlap-source", settings + level))
          .error([&](const Vec3& x, double t) {
            return cylindrical_wave(norm(x - Vec3(0.3, -0.787)), t) +
                   sign * cylindrical_wave(norm(x - Vec3(0.3, -0.813)), t);
          });
    };
    expect_order(error, 4, 4, 2e-4);
  }
}

Settings source(const std::string& keys) {
  return {"source=[{position = [0.3, 0.011], " + keys + "}]"};
}

TEST(Signals, AFormulaAndAFileAgreeWithTheWavelet) {
  const Scratch folder;
  std::string text = "Time (s);Pressure\r\n";
  for (int n = 0; n <= 160; ++n)
    text += fmt::format("{};{}\r\n", n / 64.0, ricker(1.5, n / 64.0) / 2);
  write_file(folder / "signal.csv", text);
  const auto heard = [](const std::string& keys) {
    return Traces(test_case("overlap-source", source(keys) + Settings{"j=2"}));
  };
  const Traces wavelet = heard("wavelet = 'ricker', frequency = 1.5");
  EXPECT_LT(heard("signal = '(1 - 4.5 * (pi * (t - 1))^2) * exp(-2.25 * (pi * (t - 1))^2)'")
                .difference(wavelet.values),
            1e-12);
  EXPECT_LT(heard("amplitude = 2, file = '" + (folder / "signal.csv").string() + "'")
                .difference(wavelet.values),
            1e-6);
}

TEST(Signals, AreRefusedWithTheirFault) {
  const Scratch folder;
  write_file(folder / "back.txt", "0 0\n0.2 1\n0.1 0\n");
  write_file(folder / "wide.txt", "0 1 2\n0.2 1 3\n0.3 0 4\n");
  const auto file = [&](const char* name) { return "file = '" + (folder / name).string() + "'"; };
  for (const auto& [keys, part] : std::vector<std::pair<std::string, std::string>>{
           {file("back.txt"), "back.txt:3: the time 0.1 does not come after 0.2"},
           {file("wide.txt"), "ambiguous"},
           {file("none.txt"), "none.txt"},
           {"signal = 'x * t'", "depends on x"},
           {"signal = 'sqrt(1 - t)'", "not finite"},
           {"signal = 't', wavelet = 'ricker'", "conflicts with signal"},
           {"wavelet = 'ricker'", "frequency"}}) {
    std::string message = "accepted";
    try {
      const Trial trial(test_case("overlap-source", source(keys) + Settings{"j=2"}));
    } catch (const InputError& error) {
      message = error.what();
    }
    EXPECT_THAT(message, HasSubstr(part));
  }
}

TEST(Signals, WithTooFewPointsPerWavelengthGetAWarning) {
  const auto warnings = [](const Settings& settings) {
    return discretise(test_case("overlap-source", settings), Communicator()).warnings;
  };
  EXPECT_THAT(warnings({}), IsEmpty());
  EXPECT_THAT(warnings(source("wavelet = 'ricker', frequency = 5")),
              ElementsAre(HasSubstr("only 4 points per wavelength")));
  EXPECT_THAT(warnings(source("signal = 'sin(80 * t)'")),
              ElementsAre(HasSubstr("points per wavelength")));
  EXPECT_THAT(warnings({"scheme.order=2"}), ElementsAre(HasSubstr("order 2 needs about 20")));
  EXPECT_THAT(warnings({"scheme.stepping=implicit", "time.dt=0.1"}),
              ElementsAre(HasSubstr("steps per period")));
}

TEST(Receivers, InterpolateAtFullOrderOnWallsAndInOverlaps) {
  const Settings receivers{"time.end=0.1",
                           "receiver=[{center = [0.13, -0.07], radius = 0.05, count = 9}, "
                           "{from = [0.2, -0.07], to = [1.1, 1], count = 101}, {from = [-1, -0.9], "
                           "to = [-1, 1], count = 7}]"};
  const auto error = [&](const Settings& level) {
    const CaseSpec spec = test_case("forced-medium", receivers + level);
    const Traces traces(spec);
    double worst = 0;
    for (std::size_t n = 0; n < traces.values.size(); ++n) {
      const std::size_t step = n / traces.points.size();
      const double exact =
          spec.exact->value(traces.points[n % traces.points.size()], {}, traces.times[step]);
      worst = std::max(worst, std::abs(traces.values[n] - exact));
    }
    return worst;
  };
  expect_order(error, 3, 4, 1e-6);
  expect_order(error, 3, 2, 1e-3);
}

TEST(Receivers, AndSourcesOutsideTheDomainAreRefusedByName) {
  const auto refusal = [](const std::string& setting) {
    return message_of<InputError>(test_case("open-random", {"steps=1", setting}));
  };
  EXPECT_THAT(refusal("receiver=[{name = 'probe', position = [0.17, -0.07]}]"),
              AllOf(HasSubstr(R"(receiver "probe")"), HasSubstr("inside a body")));
  EXPECT_THAT(refusal("receiver=[{name = 'row', from = [0, 0], to = [1.01, 0], count = 3}]"),
              AllOf(HasSubstr(R"(receiver "row_3")"), HasSubstr("outside the domain")));
  EXPECT_THAT(refusal("source=[{position = [0.13, -0.07], signal = 't'}]"),
              HasSubstr("inside a body"));
}

}  // namespace
}  // namespace overwave
