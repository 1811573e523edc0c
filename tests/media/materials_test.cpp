// Density, jumps, loss and impedance walls, against exact solutions.
#include <gmock/gmock.h>

#include <complex>

#include "physics/media/admittance.hpp"
#include "studies/growth.hpp"
#include "tests/media/media_case.hpp"

namespace overwave {
namespace {

using Complex = std::complex<double>;
using testing::HasSubstr;

const std::string plain_box = "{name='box', type='box', min=[-1,-1], max=[1,1], boundary='wall'}";
const std::string torus =
    "grid=[{name='box', type='box', min=[-1,-1], max=[1,1], periodic=['x','y']}]";
const std::string ringed =
    "grid=[" + plain_box +
    ", {name='ring', type='annulus', radius=[0.2,0.5], boundary={inner='wall'}}]";
const std::string oval = "body=[{name='b', shape='ellipsoid', radii=[0.3,0.4], boundary='wall'}]";

std::function<double(const Settings&)> error_of(const std::string& name, const Settings& own) {
  return [=](const Settings& more) { return Trial(media_case(name, own + more)).error(); };
}

std::string refusal(const std::string& name, const Settings& settings) {
  try {
    const Trial trial(media_case(name, settings));
  } catch (const InputError& error) {
    return error.what();
  }
  return "none";
}

TEST(Density, ConvergesAtFullOrderOnBoxesAndRings) {
  for (const Settings& own :
       std::vector<Settings>{{},
                             {"boundary.wall.type=neumann"},
                             {"scheme.stepping=implicit"},
                             {ringed},
                             {ringed, "boundary.wall.type=neumann", "grid.ring.stepping=implicit",
                              "scheme.operator=self-adjoint"}}) {
    SCOPED_TRACE(testing::PrintToString(own));
    expect_order(error_of("smooth", own), 4, 4, 2e-6);
  }
  expect_order(error_of("smooth", {torus}), 2, 2, 3e-3);
}

TEST(Density, GainsFromOrderEight) {
  const auto error = error_of("smooth", {torus, "scheme.order=8", "time.dt=0.05 / j^2"});
  const double fine = error({"j=4"});
  EXPECT_LT(fine, 1e-7);
  EXPECT_GT(std::log2(error({"j=2"}) / fine), 5.6);
}

TEST(Density, ConvergesRoundABody) {
  const auto error = error_of("smooth", {torus, oval});
  const double fine = error({"j=8"});
  EXPECT_LT(fine, 2e-5);
  EXPECT_GT(error({"j=2"}) / fine, 16);
}

TEST(Density, ThatIsConstantChangesNoBit) {
  EXPECT_EQ(largest_difference(Trial(media_case("wall")),
                               Trial(media_case("wall", {"domain.density=1000"}))),
            0);
}

TEST(Density, TakesTheSameStepByKernelsAndByRowsIn3D) {
  const Settings cube{
      "grid=[{name='box', type='box', min=[-1,-1,-1], max=[1,1,1], boundary='wall'}]", "j=1",
      "time.end=0.2", "time.dt=0.002"};
  const Trial by_kernels(media_case("smooth", cube));
  EXPECT_LT(by_kernels.error(), 1e-3);
  EXPECT_LT(largest_difference(
                by_kernels, Trial(media_case("smooth", cube + Settings{"scheme.stepping=implicit",
                                                                       "solver.method=gmres"}))),
            1e-6);
}

Growth growth_of(const Settings& settings) {
  const Discretisation discrete =
      homogeneous(discretise(media_case("smooth", settings), Communicator()));
  Stepper stepper(discrete, Communicator());
  StepOperator step(discrete, stepper, Communicator());
  return find_growth(step, 20000, [] {});
}

Settings two_media(const std::string& where, double density, double speed) {
  return {"domain.density=" + where + " ? " + std::to_string(density) + " : 1",
          "domain.wave_speed=" + where + " ? " + std::to_string(speed) + " : 1"};
}

TEST(Jumps, OfAirInWaterAndSteelInAirAreProvedStable) {
  for (const auto& [density, speed] : {std::pair{1 / 830.0, 0.23}, {6500.0, 17.0}}) {
    for (const std::string where : {"x > 0.313", "x + 0.6 * y > 0.41"}) {
      for (const Settings& walls : std::vector<Settings>{
               {}, {"boundary.wall.type=neumann"}, {"boundary.wall.type=neumann", oval}})
        EXPECT_TRUE(growth_of(two_media(where, density, speed) + walls).proved)
            << density << where << walls.size();
    }
  }
}

TEST(Jumps, OfHighContrastAreRefusedInAnOverlap) {
  EXPECT_THAT(refusal("smooth", two_media("x > 0.113", 830, 4) + Settings{ringed}),
              HasSubstr("density jumps"));
  EXPECT_EQ(refusal("smooth", two_media("x > 0.113", 1.9, 1.9) + Settings{ringed}), "none");
  EXPECT_EQ(refusal("smooth", two_media("x > 0.913", 830, 4) + Settings{ringed}), "none");
}

/// The second receiver's spectrum over the first's.
Complex transfer(const Traces& traces, double frequency) {
  Complex sums[2];
  for (std::size_t n = 0; n < traces.values.size(); ++n)
    sums[n % 2] += traces.values[n] * std::polar(1.0, 2 * pi * frequency * traces.times[n / 2]);
  return sums[1] / sums[0];
}

TEST(Loss, FollowsItsPowerLawOverADecade) {
  for (const double power : {0.5, 1.0, 1.5, 2.0}) {
    const Traces traces(
        media_case("tissue", {"domain.attenuation_power=" + std::to_string(power)}));
    for (const double megahertz : {0.32, 0.6, 1.0, 2.0, 3.1}) {
      const double decibels = -20 * std::log10(std::abs(transfer(traces, 1e6 * megahertz)));
      EXPECT_NEAR(decibels / (2 * std::pow(megahertz, power)), 1, 0.03)
          << power << " " << megahertz;
    }
  }
}

TEST(Loss, HasTheDispersionThatCausalityAsks) {
  for (const std::string stepping : {"explicit", "implicit"}) {
    const Traces traces(media_case("tissue", {"scheme.stepping=" + stepping, "time.dt=5e-9"}));
    const double nepers = 100 * std::log(10) / 20;
    for (const double megahertz : {0.5, 1.0, 2.0}) {
      // Kramers and Kronig's relation, for a loss in proportion to the frequency.
      const double k =
          2e6 * pi * megahertz / 1500 - 2 / pi * nepers * megahertz * std::log(megahertz);
      EXPECT_NEAR(std::arg(transfer(traces, 1e6 * megahertz) * std::polar(1.0, -0.02 * k)), 0, 0.01)
          << stepping << megahertz;
    }
  }
}

TEST(Impedance, ReflectsAsTheFormulaSays) {
  for (const Settings& own : std::vector<Settings>{{},
                                                   {"angle=60"},
                                                   {"zeta=1", "angle=30"},
                                                   {"zeta=0.1"},
                                                   {"scheme.order=8", "angle=30"}}) {
    const auto error = error_of("wall", own);
    const double coarse = error({"j=4"});
    EXPECT_LT(coarse, 5e-4) << testing::PrintToString(own);
    EXPECT_GT(error({"j=8"}) / error({"j=16"}), 3) << testing::PrintToString(own);
  }
}

TEST(Impedance, ConvergesOnRingsAndBodies) {
  const std::string wall = "boundary.wall={type='impedance', impedance=2, value='exact'}";
  for (const Settings& own : {Settings{wall, ringed}, Settings{wall, torus, oval}}) {
    const auto error = error_of("smooth", own);
    const double fine = error({"j=8"});
    EXPECT_LT(fine, 1e-4);
    EXPECT_GT(error({"j=2"}) / fine, 8);
  }
}

TEST(Impedance, DampsTheModeOfARoomAsTheorySays) {
  // To first order in 1 / zeta, each pair of walls gives the amplitude the rate 2 c / (zeta L).
  const Trial trial(media_case("room", {"zeta=200"}));
  const double rate = std::log(trial.start.energy / trial.end.energy) / (2 * trial.end.time);
  EXPECT_NEAR(rate / (2 * 343.0 / 200 * (1 / 5.0 + 1 / 4.0)), 1, 0.01);
}

TEST(Impedance, FromATableIsPassiveAndNearIt) {
  const std::vector<double> bands{125, 250, 500, 1000, 2000, 4000};
  for (const std::vector<double>& table :
       {std::vector{0.02, 0.06, 0.14, 0.37, 0.6, 0.65}, {0.28, 0.22, 0.17, 0.09, 0.1, 0.11}}) {
    const Admittance fit = fit_admittance(bands, table);
    for (std::size_t n = 0; n < bands.size(); ++n)
      EXPECT_NEAR(absorption_of(fit.at(2 * pi * bands[n])), table[n], 0.015);
    for (int n = 0; n < 200; ++n) EXPECT_GE(fit.at(std::pow(1.1, n)).real(), 0);
  }
}

TEST(Passive, WallsAndMediaLoseEnergyFromRandomData) {
  const std::string carpet =
      "boundary.wall={type='impedance', absorption={frequencies=[50,100,200,400], "
      "values=[0.05,0.3,0.8,0.4]}}";
  const Settings noise{"domain.spacing=0.2", "time.end=1",
                       "initial.u=sin(977 * x * x + 631 * y * y)"};
  const Settings loss{"domain.attenuation=x > 2.03 ? 1 : 0", "domain.attenuation_frequency=200"};
  const std::string desk =
      "body=[{name='b', shape='box', size=[1.1,0.7], center=[2,2], rotate=20, boundary='wall'}]";
  for (const Settings& own :
       {Settings{carpet}, Settings{carpet, desk}, Settings{"zeta=0.01", desk},
        loss + Settings{"boundary.wall={type='dirichlet'}", "domain.density=x + y > 4.1 ? 830 : 1"},
        loss + Settings{carpet, "scheme.stepping=implicit"},
        loss + Settings{carpet, desk, "scheme.precision=single"}}) {
    const Trial trial(media_case("room", noise + own));
    EXPECT_LT(trial.half_way.energy, trial.start.energy) << testing::PrintToString(own);
    EXPECT_LT(trial.end.energy, trial.half_way.energy) << testing::PrintToString(own);
  }
}

TEST(Materials, BeyondTheManualsLimitsAreRefusedByName) {
  const std::string skewed = "grid=[{name='s', type='plot3d', file='" OVERWAVE_SOURCE_DIR
                             "/tests/media/cases/skewed.xyz', boundary='wall'}]";
  const std::string body = "body=[{name='b', shape='box', material={density=2}, ";
  for (const auto& [settings, words] : std::vector<std::pair<Settings, std::string>>{
           {{skewed}, "none"},
           {{skewed, "scheme.operator=paper"}, "skewed and has a density"},
           {{skewed, "scheme.operator=paper", "domain.density=1",
             "boundary.wall={type='impedance', impedance=2}"},
            "skewed and has an impedance wall"},
           {{"scheme.stepping=implicit", "solver.method=lines"}, "has a varying density"},
           {{body + "size=[0.5,0.01]}]"}, "thick"},
           {{body + "size=[0.5,0.5], domain='inside'}]"}, "has a material"}})
    EXPECT_THAT(refusal("smooth", settings), HasSubstr(words));
}

TEST(Materials, ThatCannotBeAreRefusedByKey) {
  for (const auto& [setting, key] : std::vector<std::pair<std::string, std::string>>{
           {"domain.density=0", "domain.density"},
           {"domain.density=x - 1", "domain.density"},
           {"domain.attenuation=-1", "domain.attenuation"},
           {"domain.attenuation=1", "attenuation_frequency"},
           {"domain.attenuation_power=3", "attenuation_power"},
           {"zeta=-1", "impedance"},
           {"boundary.wall={type='impedance', absorption=1.2}", "absorption"},
           {"boundary.wall={type='impedance', absorption={frequencies=[1,2], values=[0.1,-0.1]}}",
            "absorption"}})
    EXPECT_THAT(refusal("room", {setting}), HasSubstr(key)) << setting;
}

}  // namespace
}  // namespace overwave
