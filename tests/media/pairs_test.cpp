// Every two features give the exact solution together, or are refused by name.
#include <gmock/gmock.h>

#include <fstream>

#include "tests/io/scratch.hpp"
#include "tests/media/media_case.hpp"

namespace overwave {
namespace {

struct Feature {
  std::string name;
  Settings settings;
  std::string tables{};
  std::string refused_as{};  ///< the words by which a refusal may name it
  double error = 3e-4;
};

const std::vector<Feature> features{
    {"density", {"a=0.6", "domain.density=exp(a * sin(x + y))"}, "", "density"},
    {"speed", {"b=0.2", "domain.wave_speed=1 + b * cos(pi * x)"}},
    // A loss leaves a field at rest as it is.
    {"loss",
     {"w=0", "domain.attenuation=2 + x", "domain.attenuation_frequency=1"},
     "",
     "attenuation"},
    {"impedance",
     {"grid.box.boundary.xmax={type='impedance', impedance=2, value='exact'}"},
     "",
     "impedance",
     3e-3},
    {"neumann", {"grid.box.boundary.ymax={type='neumann', value='exact'}"}},
    {"open", {"grid.box.boundary.xmin=absorbing"}},
    {"stretched", {"grid.box.wall_spacing=0.015"}, "", "wall_spacing"},
    {"ring",
     {},
     "[[grid]]\nname = 'ring'\ntype = 'annulus'\ncenter = [0.5, 0.5]\nradius = [0.1, "
     "0.3]\nboundary = { inner = 'exact' }\n"},
    {"implicit_ring",
     {},
     "[[grid]]\nname = 'stiff'\ntype = 'annulus'\ncenter = [-0.3, 0.5]\nradius = [0.1, "
     "0.3]\nstepping = 'implicit'\nboundary = { inner = 'exact' }\n"},
    {"body",
     {},
     "[[body]]\nname = 'cut'\nshape = 'ellipsoid'\ncenter = [0.5, -0.55]\nradii = [0.15, "
     "0.1]\nboundary = 'exact'\n",
     "bod",
     1e-3},
    {"material",
     {},
     "[[body]]\nname = 'bone'\nshape = 'ellipsoid'\ncenter = [-0.9, -0.6]\nradii = [0.1, "
     "0.1]\nmaterial = { density = 1.9, wave_speed = 1.5 }\n",
     "density"},
    {"implicit", {"scheme.stepping=implicit"}, "", "implicit"},
    {"order_2", {"scheme.order=2"}, "", "order", 5e-3},
    {"order_8", {"scheme.order=8"}, "", "order"},
    {"single", {"scheme.precision=single"}},
    {"self_adjoint", {"scheme.operator=self-adjoint"}, "", "self-adjoint"},
    {"gmres", {"solver.method=gmres"}},
};

class FeaturePairs : public testing::TestWithParam<std::size_t> {};

TEST_P(FeaturePairs, AreRightOrRefusedByName) {
  const std::string base = contents(OVERWAVE_SOURCE_DIR "/tests/media/cases/bump.toml");
  const Feature& first = features[GetParam()];
  for (std::size_t n = GetParam() + 1; n < features.size(); ++n) {
    const Feature& second = features[n];
    const Scratch folder;
    std::ofstream(folder / "pair.toml") << base << first.tables << second.tables;
    try {
      const Trial trial(read_case(folder / "pair.toml", first.settings + second.settings));
      EXPECT_LT(trial.error(), std::max(first.error, second.error)) << second.name;
    } catch (const InputError& error) {
      for (const Feature* each : {&first, &second}) {
        EXPECT_FALSE(each->refused_as.empty()) << second.name << ": " << error.what();
        EXPECT_THAT(error.what(), testing::HasSubstr(each->refused_as)) << second.name;
      }
    }
  }
}

INSTANTIATE_TEST_SUITE_P(, FeaturePairs, testing::Range(std::size_t{0}, features.size() - 1),
                         [](const auto& test) { return features[test.param].name; });

}  // namespace
}  // namespace overwave
