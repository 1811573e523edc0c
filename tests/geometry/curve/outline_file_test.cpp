#include "geometry/outline/place_outline.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <random>

#include "geometry/outline/polyline.hpp"
#include "overwave/error.hpp"

namespace overwave::curve {
namespace {

using testing::HasSubstr;

Points read(const std::string& text) {
  std::vector<std::string> warnings;
  return without_repeats(parse_outline(text, "wing.dat", warnings));
}

std::string refusal(const std::string& text) {
  try {
    read(text);
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

const Points section{{1, 0.01}, {0.5, 0.1}, {0, 0}, {0.5, -0.05}, {1, -0.01}};

TEST(OutlineFile, EveryWayToWriteOneSectionGivesTheSamePoints) {
  for (const char* text : {
           "1 0.01\n0.5 0.1\n0 0\n0.5 -0.05\n1 -0.01",
           "NACA 2412\nmodel 2, as built\n\n 1.\t.01\n+.5\t1e-1\n0\t0\n0\t0\n.5\t-5D-2\n1\t-.01\n",
           "2412\n-2 3 -2.5 3.5\n1 0.01\n0.5 0.1\n0 0\n0.5 -0.05\n1 -0.01\n\nDrawn in 1998\n",
           "4412 wing\n5\n1 0.01 # tail\n.5 .1\n# nose\n0 0\n.5 -.05\n1 -.01\nhttp://a.b/c.html",
           "x/c,y/c\n1,0.01\n0.5, 0.1\n,\n0,0\n0.5 ,-0.05\n1,-0.01,\n",
           "Wing;\nx;y\n1;0,01\n0,5;0,1\n;\n0;0\n0,5;-0,05\n1;-0,01\n",
           "1\t0,01\n0,5\t0,1\n0\t0\n0,5\t-0,05\n1\t-0,01\n",
           R"("x","y"
"1","0,01"
"0,5","0,1"
"0","0"
"0,5","-0,05"
"1","-0,01")",
           "1 0.01 0\n0.5 0.1 0\n0 0 0\n0.5 -0.05 0\n1 -0.01 0\n",
           "1 1 0.01\n2 0.5 0.1\n3 0 0\n4 0.5 -0.05\n5 1 -0.01\n",
           "Y (m),cp,X (m)\n0.01,3,1\n0.1,1,0.5\n0,4,0\n-0.05,1,0.5\n-0.01,5,1\n",
           "Wing\n3. 3.\n\n0 0\n0.5 0.1\n1 0.01\n\n0 0\n0.5 -0.05\n1 -0.01\n",
           "3 3\n0 0\n0.5 0.1\n1 0.01\n0 0\n0.5 -0.05\n1 -0.01\n",
           "63 415 section\n1 0.01 tail\n0.5 0.1\n0 0 the nose\n0.5 -0.05\n1 -0.01\n",
           "name,x,y,note\nA,1,0.01,ok\nB,0.5,0.1,ok\nC,0,0,\nD,0.5,-0.05,ok\nE,1,-0.01,ok\n",
           "upper\n0 0\n0.5 0.1\n1 0.01\nlower\n0 0\n0.5 -0.05\n1 -0.01\n",
       }) {
    EXPECT_EQ(read(text), section) << text;
  }
}

TEST(OutlineFile, WrongCountsGiveWayToThePointsWithAWarning) {
  std::vector<std::string> warnings;
  const Points points =
      parse_outline("3 4\n\n0 0\n.2 .1\n.6 .1\n1 0\n\n0 0\n.5 -.1\n1 0\n", "w", warnings);
  EXPECT_EQ(points.front(), Point(1, 0));
  EXPECT_EQ(points[3], Point(0, 0));
  EXPECT_THAT(warnings, testing::ElementsAre(HasSubstr("surfaces have 4 and 3")));
}

TEST(OutlineFile, AFirstPointOfWholeNumbersIsNotTakenForCounts) {
  EXPECT_EQ(read("100 0\n50 10\n0 0\n50 -5\n").size(), 4U);
  EXPECT_EQ(read("2 2\n0 2\n0 0\n1 -1\n2 0\n").size(), 5U);
}

TEST(OutlineFile, DamageIsRefusedWithItsLine) {
  EXPECT_THAT(refusal("1 0\n0.5 O.1\n0 0\n0.5 -0.1\n"), HasSubstr("wing.dat:2: \"O.1\" is not"));
  EXPECT_THAT(refusal("1 0\n0.5 0.1\nnan nan\n0 0\n0.5 -0.1\n"), HasSubstr("wing.dat:3"));
  EXPECT_THAT(refusal("1.0 inf\n0.5 0.1\n0 0\n0.5 -0.1\n"), HasSubstr("wing.dat:1"));
  EXPECT_THAT(refusal("1 0\n0.5 0.1\n0 0\n0.5"), HasSubstr("wing.dat:4: the other points have 2"));
  EXPECT_THAT(refusal("1 0 0\n0.5 0.1 1\n0 0 0\n"), HasSubstr("which of the 3 columns"));
  EXPECT_THAT(refusal("just words\n"), HasSubstr("no points"));
}

TEST(OutlineFile, ADamagedCellIsNeverTakenForARemark) {
  for (const std::string cell : {"NaN", "n/a", "", "#DIV/0!", "about 1.0", "Infinity"}) {
    const std::string row = cell + ",0.01\n";
    EXPECT_THAT(refusal("x,y\n" + row + "0.5,0.1\n0,0\n0.5,-0.1\n"), HasSubstr("wing.dat:2"));
    EXPECT_THAT(refusal("0.5,0.1\n0,0\n" + row + "0.5,-0.1\n"), HasSubstr("wing.dat:3"));
  }
}

TEST(OutlineFile, AccountantsNegativesAreNeverTakenForRemarks) {
  EXPECT_THAT(refusal("1,0\n.7,.2\n0,.4\n(.7),.2\n(1),0\n0,(.4)\n"), HasSubstr("wing.dat:4"));
  EXPECT_THAT(refusal("1-,0\n1-,1\n0,2\n1,1\n1,0\n"), HasSubstr("wing.dat:1"));
}

TEST(OutlineFile, MutatedTextIsReadOrRefused) {
  const std::string clean = "Wing\n3. 3.\n\n0 0\n0.5 0.1\n1 0.01\n\n0 0\n0.5 -0.05\n1 -0.01\n";
  const std::string alphabet = "0123.,; \t\n\"'-+eD#x(";
  std::mt19937 random(3);
  int accepted = 0;
  for (int trial = 0; trial < 5000; ++trial) {
    std::string text = clean.substr(0, 1 + random() % (2 * clean.size()));
    for (int edit = 0; edit < trial % 5; ++edit) {
      text[random() % text.size()] = alphabet[random() % alphabet.size()];
    }
    if (refusal(text) != "accepted") continue;
    ++accepted;
    for (const Point z : read(text)) ASSERT_TRUE(std::isfinite(std::abs(z))) << text;
  }
  EXPECT_GT(accepted, 1000);
}

}  // namespace
}  // namespace overwave::curve
