#include "case/expression.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <thread>

#include "sample_case.hpp"

namespace overwave {
namespace {

Expression field(const std::string& text) { return {text, "here", {{"k", 3}}, Variables::field}; }

TEST(Expression, FollowsTheRulesOfMathematics) {
  const std::vector<std::pair<std::string, double>> at_x_2{
      {"-x^2", -4},
      {"-2^2", -4},
      {"-k^2", -9},
      {"x^3^2", 512},
      {"x^-1", 0.5},
      {"2^-x^2", 0.0625},
      {"1 - -x", 3},
      {"12 / x / 3", 2},
      {"1/2", 0.5},
      {"1e-1*x + .5E+1", 5.2},
      {"(-x)^3", -8},
      {"log(exp(x))", 2},
      {"log10(100)", 2},
      {"sin (pi / x)", 1},
      {"atan2(0, -x)", pi},
      {"min(x, k, 5) + max(x, k)", 5},
      {"sign(-x) * floor(2.5) + ceil(0.1)", -1},
      {"mod(-1, k)", 2},
      {"erf(x) + erfc(x)", 1},
      {"x < k ? 10 : 20", 10},
      {"x >= k ? 1 : x == 2 ? 2 : 3", 2},
      {"(x != 2) + (x <= 2 && k > 0)", 1},
      {"max(x > 1 ? 7 : 0, 1)", 7},
      {"x\n+ 1", 3},
      {"(x > 1 ? x : 2 * x) * 3 + 1", 7},
      {"asinh(-1e8)", std::asinh(-1e8)},
      {"besselj(1, x)", 0.5767248077568734},
      {"bessely(0, x)", 0.5103756726497451},
      {"besselj(0.5, x)", std::sin(2) / std::sqrt(pi)},
      {"bessely(0.5, x)", -std::cos(2) / std::sqrt(pi)}};
  for (const auto& [text, value] : at_x_2) EXPECT_NEAR(field(text)({2}), value, 1e-14) << text;
}

TEST(Expression, IsNotFiniteWhereUndefined) {
  for (const char* text : {"sqrt(x)", "log(x)", "besselj(0.5, x)", "bessely(0, x)",
                           "bessely(0.5, x + 1)", "besselj(1e300, x)"}) {
    EXPECT_FALSE(std::isfinite(field(text)({-1}))) << text;
  }
}

TEST(Expression, RefusesWhatIsNotAFormula) {
  const std::vector<std::pair<std::string, std::string>> trials{
      {"x = 1", "Compare with =="},
      {"x += 1", "Compare with =="},
      {"x === 1", "Compare with =="},
      {"1,5", "with a point"},
      {"sin((1, 2))", "comma"},
      {"2pi", "2*pi"},
      {"x**2", "powers with ^"},
      {"k(x)", "k*(...)"},
      {"sinn(x)", "Did you mean \"sin"},
      {"kk", "Did you mean \"k\"?"},
      {"_pi", "Did you mean \"pi\"?"},
      {"sin(x", "bad expression"},
      {"x +", "bad expression"},
      {"x y", "bad expression"},
      {"atan2(x)", "bad expression"},
      {"x ? 1", "bad expression"},
      {"\"a\"", "bad expression"},
      {" ", "empty"},
      {std::string(101, '(') + "1" + std::string(101, ')'), "100 deep"},
      {std::string(10001, '1'), "limit is 10000"}};
  for (const auto& trial : trials) {
    const std::string message = refusal([&] { field(trial.first); });
    EXPECT_NE(message.find(trial.second), std::string::npos) << trial.first << ": " << message;
  }
}

TEST(Expression, ThreadsDoNotDisturbEachOther) {
  const Expression shared = field("k * x + t");
  std::array<int, 4> wrong{};
  std::vector<std::thread> threads;
  for (int id = 0; id < 4; ++id) {
    threads.emplace_back([&, id] {
      for (int i = 0; i < 200000; ++i) {
        if (shared({1.0 * i, 0, 0, 1.0 * id}) != 3 * i + id) ++wrong[id];
        // A new expression may take the address of one just freed, but never its compiled form.
        if (i % 5000 == 0 && field(std::to_string(i))() != i) ++wrong[id];
      }
    });
  }
  for (std::thread& thread : threads) thread.join();
  EXPECT_EQ(wrong, (std::array<int, 4>{}));
}

/// The largest error of the derived u_t along 0 <= x <= 1, relative to the largest u_t.
double rate_error(const std::string& u, const std::string& ut, double w) {
  const CaseSpec spec = sample({"parameters.w=" + std::to_string(w), "initial.u=" + u});
  const Expression expected(ut, "here", spec.parameters, Variables::field);
  double error = 0;
  double scale = 0;
  for (int i = 0; i <= 2000; ++i) {
    const double x = i / 2000.0;
    const double difference = std::abs(spec.initial.ut->value({x}, {}, 0) - expected({x}));
    if (!(difference <= error)) error = difference;
    scale = std::max(scale, std::abs(expected({x})));
  }
  return error / scale;
}

TEST(TimeDerivative, HasTenDigitsFromSlowToFast) {
  for (const double w : {0.01, 1.0, 50.0, 2 * pi / 0.025, 1e3, 1e4, 1e6}) {
    EXPECT_LT(rate_error("sin(20*x - w*t)", "-w*cos(20*x - w*t)", w), 2e-10) << w;
    EXPECT_LT(rate_error("exp(-400*(x - 0.5 - w*t)^2)", "800*w*(x - 0.5)*exp(-400*(x - 0.5)^2)", w),
              2e-10)
        << w;
    EXPECT_LT(rate_error("(x - w*t)*exp(-400*(x - w*t)^2)", "w*(800*x^2 - 1)*exp(-400*x^2)", w),
              2e-10)
        << w;
  }
}

TEST(TimeDerivative, CopesWithAFormulaUndefinedNearby) {
  EXPECT_LT(rate_error("sqrt(x + w + t)", "0.5 / sqrt(x + w)", 0.001), 2e-10);
}

TEST(ExactWallData, FollowASteepSolutionAtATinyHole) {
  const CaseSpec spec =
      sample({"exact.u=bessely(0, 10 * hypot(x, y)) * cos(10 * t)",
              "grid.hole.boundary.inner={type='robin', a=2, b=3, value='exact'}"});
  const Vec3 normal(-0.6, -0.8);
  const double expected = (2 * ::y0(0.01) + 30 * ::y1(0.01)) * std::cos(3);
  EXPECT_NEAR(spec.boundary(spec.domain.grids[1].walls.at("inner"))
                      .data->value(-0.001 * normal, normal, 0.3) /
                  expected,
              1, 1e-10);
}

}  // namespace
}  // namespace overwave
