#include <gtest/gtest.h>

#include <fstream>
#include <iterator>
#include <random>
#include <sstream>

#include "sample_case.hpp"

namespace overwave {
namespace {

void expect_says(const std::string& message, const std::string& part) {
  EXPECT_NE(message.find(part), std::string::npos) << message << "\nshould say: " << part;
}

std::string repeated(const std::string& piece, int count) {
  std::string text;
  for (int i = 0; i < count; ++i) text += piece;
  return text;
}

TEST(Refusals, NameTheLineAndTheNearestWord) {
  const auto says = [](const std::string& more, const std::string& part) {
    expect_says(refusal([&] { sample({}, more); }), part);
  };
  says(
      "wall_spaceing = 0.1",
      "case.toml:18: unknown key \"wall_spaceing\" in grid.hole\n  Did you mean \"wall_spacing\"?");
  says("[schem]", "case.toml:18: unknown key \"schem\"\n  Did you mean \"scheme\"?");
  says("[scheme]\nstepping = 'implict'",
       ":19: scheme.stepping has the unknown value \"implict\"\n  Did you mean \"implicit\"?");
  says("[solver]\ntol = 1e-3", "Did you mean \"tolerance\"?");
  says("[[grid]]\ntpye = 'box'", ":19: unknown key \"tpye\" in grid\n  Did you mean \"type\"?");
  says("[[grid]]\nname = 'hole'", ":19: grid.name \"hole\" is already used, at dir/case.toml:14");
  says("[[grid]]\nname = 'b'\ntype = 'sphere'\nradius = [1, 2]", ":18: grid.b is 3D, but");
  says("\nstepping = implicit", ":19: bad TOML in \"stepping = implicit\"");
  says("stepping = \u201Cimplicit\u201D", ":18: a character beyond ASCII");
  says("[[source]]", ":18: source.position is missing");
  says(repeated("a.", 100000) + "a = 1", ":18: a key has more than 16 parts");
  says("a = " + repeated("[", 100000), ":18: bad TOML");
  says(repeated(" ", 5 << 20), "larger than 4 MiB");
  expect_says(refusal([] { parse_case(""); }), "at least one [[grid]]");
}

TEST(Refusals, NameTheOverrideAndTheCause) {
  const std::vector<std::pair<std::string, std::string>> trials{
      {"jj=2", "no parameter \"jj\"\n  Did you mean \"j\"?"},
      {"j", "there is no value"},
      {"scheme..order=2", "is not a key"},
      {"scheme.ordre=2", "Did you mean \"order\"?"},
      {"shceme.order=2", "Did you mean \"scheme\"?"},
      {"scheme.order=3", "The orders are 2, 4 and 8"},
      {"scheme.upwind.reach=al", "Did you mean \"all\"?"},
      {"scheme.upwind.corrections=j/3",
       "whole number, but is 1.33333333333, from \"j/3\" with j = 4"},
      {"output.snapshots=1e300", "out of range"},
      {"output.pictures=1", "true or false"},
      {"time.end=0", "must be positive"},
      {"time.end=nan", "finite"},
      {"time.end=1/0", "finite"},
      {"time.end=x", "cannot depend on position"},
      {"time.dt=-1", "must not be negative"},
      {"time.end.x=1", "is not a table"},
      {"j=2*j", "depends on itself: j -> j"},
      {"parameters={j='a', a='b', b='a + 1'}", "a -> b -> a"},
      {"parameters={j='widht', width=1}", "Did you mean \"width\"?"},
      {"parameters.t=1", "Rename the parameter"},
      {"grid.hoel.stepping=explicit", "Did you mean \"hole\"?"},
      {"grid.hole.type=anulus", "Did you mean \"annulus\"?"},
      {"grid.hole.radius=[-0.1,0.4]", "must be positive, but is -0.1"},
      {"grid.hole.radius=[0.4,0.1]", "must increase"},
      {"grid.hole.radius=0.4", "[inner, outer]"},
      {"grid.hole.radius=[0.1,", "bad TOML"},
      {"grid.hole.center=[0,0,0]", "needs 2"},
      {"grid.hole.cells=[10]", "[around, across]"},
      {"grid.hole.name=a/b", "\"a/b\" cannot be used"},
      {"grid.hole.name=<b>&", "cannot be used"},
      {"grid.hole.name==1+1", "cannot be used"},
      {"grid.hole.name=.", "cannot be used"},
      {"grid.hole.boundary.iner=neumann", "no side \"iner\"\n  Did you mean \"inner\"?"},
      {"grid.hole.boundary.zmin=neumann", "no side \"zmin\""},
      {"grid.hole.boundary.inner=neuman", "Did you mean \"neumann\"?"},
      {"grid.hole.boundary.inner=robin", "needs its coefficients"},
      {"grid.hole.boundary.inner=exact", "no exact solution"},
      {"grid.hole.copies={count=[100000,100000],step=[1,1]}", "the limit is 100000"},
      {"grid.hole.copies={count=[2,2],step=[1,0]}", "two copies at the offset (-0.5, 0)"},
      {"grid.hole.copies=[1,0]", "a list of offsets"},
      {"grid.box.min=[2,-2]", "along x, min is 2 and max is 2"},
      {"grid.box.periodic=['z']", "unknown value \"z\""},
      {"grid=[{name='a',type='box',min=[0,0,0],max=[1,1,1],rotate=30}]", "only for 2D"},
      {"grid=[{name='a',type='box',min=0,max=1,periodic='x',boundary={xmin='neumann'}}]",
       "periodic side"},
      {"grid=[{name='a',type='plot3d',file='a',cells=[2,2]}]", "does not apply"},
      {"grid=[{name='a',type='curve'}]", "has no outline"},
      {"boundary.w={type='robin',a=0,b=0}", "no condition"},
      {"boundary.w={type='neumann',value='exact'}", "no exact solution"},
      {"boundary.w={type='neumann',a=1}", "unknown key \"a\""},
      {"exact.type=sphere-mode", "is a 3D solution"},
      {"exact={type='disk-mode',u='x'}", "both type and u"},
      {"exact={type='cylinder-scattering',k=1e9}", "k * radius"},
      {"exact={type='plane-wave',k=1,direction=[0,0]}", "no usable length"},
      {"initial.u=nx", "Only a boundary's value"},
      {"initial.seed=1", "only for random data"},
      {"domain.wave_speed=1+t", "depends on t"},
      {"forcing.g=1", "unknown key"},
      {"helmholtz.omega=0", "must be positive"},
      {"grid.box.boundary={xmin={type='absorbing',width=0}}", "width"}};
  for (const auto& trial : trials) {
    const std::string message = refusal([&] { sample({trial.first}); });
    expect_says(message, "--set " + trial.first.substr(0, 60));
    expect_says(message, trial.second);
  }
}

TEST(Refusals, ShowTheParameterBehindABadValue) {
  expect_says(refusal([] { sample({"j=0"}); }),
              ":4: domain.spacing is inf, from \"0.1 / j\" with j = 0");
  expect_says(refusal([] { sample({"domain={}"}); }), ":7: grid.box has no cell size");
  expect_says(refusal([] { sample({"time={}"}); }), "time.end is missing");
}

TEST(Refusals, DamagedCasesGiveOnlyInputErrors) {
  const std::string text =
      sample_text +
      "copies = {count = [2, 2], step = [1, 1]}\n[exact]\nu = 'x < 0 ? sin(x - t)^2 : min(y, j)'";
  const std::string alphabet = "[]{}()\"'=.,#\\\n -+*^?:019ejxt\x80\xE2";
  std::mt19937 random(7);
  int refused = 0;
  for (int trial = 0; trial < 1500; ++trial) {
    std::string damaged = text;
    for (auto edits = 1 + random() % 2; edits > 0; --edits) {
      const std::size_t at = random() % damaged.size();
      const std::size_t removed = random() % 3;
      const std::size_t added = random() % 3;
      damaged.replace(at, removed, added, alphabet[random() % alphabet.size()]);
    }
    const std::string message = refusal([&] { parse_case(damaged); });
    if (message == "accepted") continue;
    ++refused;
    EXPECT_EQ(message.rfind("case.toml", 0), 0) << message;
  }
  EXPECT_GT(refused, 1000);
}

// A refusal lists what is valid in its place, so the parser itself says what the manual must cover.
TEST(Manual, NamesEveryKeyAndValue) {
  std::ifstream file(OVERWAVE_SOURCE_DIR "/docs/case-file.md");
  const std::string manual(std::istreambuf_iterator<char>(file), {});
  Overrides probes{"q.q=1",
                   "grid=[{q=1}]",
                   "grid=[{type='q'}]",
                   "grid.hole.copies.q=1",
                   "boundary.w.q=1",
                   "boundary.w.type=q",
                   "initial.u=q(x)",
                   "source=[{q=1}]",
                   "receiver=[{q=1}]",
                   "incident.q=1",
                   "helmholtz.q=1"};
  for (const std::string key :
       {"domain.q", "scheme.q", "scheme.stepping", "scheme.upwind.q", "scheme.upwind.type",
        "scheme.upwind.coefficient", "time.q", "solver.q", "solver.method", "solver.preconditioner",
        "output.q", "initial.q", "exact.q", "exact.type"}) {
    probes.push_back(key + "=q");
  }
  for (const std::string& probe : probes) {
    const std::string message = refusal([&] { sample({probe}); });
    const std::string lead = "Valid here: ";
    ASSERT_NE(message.find(lead), std::string::npos) << message;
    std::istringstream words(message.substr(message.find(lead) + lead.size()));
    for (std::string word; words >> word;) {
      word.pop_back();
      bool named = false;
      for (const std::string& form : {"`" + word + "`", "\"" + word + "\"", "[" + word + "]",
                                      "[" + word + ".", "`" + word + "("}) {
        named = named || manual.find(form) != std::string::npos;
      }
      EXPECT_TRUE(named) << word << " from " << probe;
    }
  }
}

}  // namespace
}  // namespace overwave
