// Programs against muparser, which reads the same texts.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <random>

#include "case/expression.hpp"
#include "core/formula/split_exponentials.hpp"
#include "discrete/device/formulas/listed_formulas.hpp"
#include "physics/function_formulas.hpp"

namespace overwave {
namespace {

Expression expression(const std::string& text) {
  return {text, "test", {{"p", 0.7}}, Variables::wall};
}

class RandomTexts {
 public:
  explicit RandomTexts(unsigned seed) : random_(seed) {}

  /// With all the functions and operators, but for Bessel's.
  std::string text(int depth) {
    if (depth == 0 || below(8) == 0)
      return pick({"x", "y", "z", "t", "x", "y", "t", "nx", "ny", "nz", "p", "pi", "0", "1", "2",
                   "3", "0.37", "-1.5"});
    std::string a = text(depth - 1);
    const std::string b = text(depth - 1);
    switch (below(10)) {
      case 0:
      case 1:
      case 2:
        return fmt::format(
            "{}({})",
            pick({"sin",   "cos",   "tan",   "asin", "acos",  "atan", "sinh", "cosh",  "tanh",
                  "asinh", "acosh", "atanh", "exp",  "log",   "ln",   "log2", "log10", "sqrt",
                  "abs",   "sign",  "floor", "ceil", "round", "rint", "erf",  "erfc"}),
            a);
      case 3:
        return fmt::format("{}({}, {})", pick({"atan2", "pow", "hypot", "mod", "min", "max"}), a,
                           b);
      case 4:
        if (below(2) == 0) return fmt::format("({} ? {} : {})", a, b, text(depth - 1));
        return fmt::format("{}({}, x, {})", pick({"min", "max", "sum", "avg"}), a, b);
      case 5:
        return fmt::format("({} {} {})", a, pick({"<", "<=", ">", ">=", "==", "!=", "&&", "||"}),
                           b);
      case 6:
        return fmt::format("({}({})^{})", pick({"-", "+", ""}), a,
                           pick({"2", "3", "4", "7", "0.5", "(-2)", "y"}));
      default:
        return fmt::format("({} {} ({}))", a, pick({"+", "-", "*", "/"}), b);
    }
  }

  double number() { return static_cast<double>(random_() % 4000001) / 1e6 - 2; }

  /// Some coordinates are whole, so that comparisons tie and functions meet their poles.
  VariableValues point(double time) {
    VariableValues values{};
    for (double& value : values) value = below(6) == 0 ? below(3) - 1 : number();
    values[Variable::t] = time;
    return values;
  }

 private:
  int below(std::size_t count) { return static_cast<int>(random_() % count); }
  std::string pick(std::initializer_list<const char*> words) {
    return words.begin()[below(words.size())];
  }

  std::mt19937 random_;
};

double by_muparser(const Expression& f, const VariableValues& v) {
  return f({v[0], v[1], v[2], v[3], v[4], v[5], v[6]});
}

/// How far the value moves when the variables move by some hundred units of rounding.
double rounding_of(const Expression& f, const VariableValues& point) {
  const double value = by_muparser(f, point);
  double spread = 1e-13 * (1 + std::abs(value));
  for (int n = 0; n < 14; ++n) {
    VariableValues moved = point;
    moved[n / 2] *= n % 2 == 0 ? 1 + 1e-13 : 1 - 1e-13;
    // A jump at a tie is no rounding error: it must come out the same.
    if (std::abs(moved[n / 2]) > 0.999 && std::abs(moved[n / 2]) < 1.001) continue;
    spread += std::abs(by_muparser(f, moved) - value);
  }
  return std::isfinite(spread) ? spread : 1e-13 * (1 + std::abs(value));
}

struct Keep {
  double* values;
  KOKKOS_INLINE_FUNCTION void operator()(int point, double value) const { values[point] = value; }
};

std::vector<double> by_kernel(const Formula& formula, const std::vector<VariableValues>& points,
                              bool in_chunks) {
  FormulaCompiler compiler;
  std::vector<ListedFormulas::Group> groups{{compiler.compile(formula).value(), {}}};
  for (const VariableValues& point : points) groups[0].points.push_back({point, {}});
  const ListedFormulas listed(groups, in_chunks);
  const Array<double> values = uninitialised<double>("values", points.size());
  const Uniforms uniforms = compiler.uniforms(points[0][Variable::t]);
  for_each_value("test", Space(), listed.views(), uniforms, uniforms, Keep{values.data()});
  return download(values);
}

/// Returns how many of the values are not finite.
int expect_as_muparser(const std::string& text, const std::vector<VariableValues>& points) {
  const Expression f = expression(text);
  int not_finite = 0;
  for (const bool in_chunks : {false, !has_gpu}) {
    const std::vector<double> values = by_kernel(f.formula(), points, in_chunks);
    for (std::size_t n = 0; n < points.size(); ++n) {
      const double wanted = by_muparser(f, points[n]);
      not_finite += std::isfinite(wanted) ? 0 : 1;
      const bool same =
          values[n] == wanted || (std::isnan(values[n]) && std::isnan(wanted)) ||
          (std::isfinite(wanted) && std::abs(values[n] - wanted) <= rounding_of(f, points[n]));
      if (same) continue;
      ADD_FAILURE() << fmt::format("{} at {} is {}, not {}; in chunks: {}", text,
                                   fmt::join(points[n], ", "), values[n], wanted, in_chunks);
      return not_finite;
    }
  }
  return not_finite;
}

std::vector<VariableValues> random_points(RandomTexts& random, int count) {
  const double time = random.number();
  std::vector<VariableValues> points(count);
  for (VariableValues& point : points) point = random.point(time);
  return points;
}

TEST(Programs, GiveTheValuesOfMuparser) {
  RandomTexts random(1);
  int not_finite = 0;
  for (int n = 0; n < 1500; ++n)
    not_finite +=
        expect_as_muparser(random.text(1 + n % 4), random_points(random, n % 50 == 0 ? 300 : 21));
  EXPECT_GT(not_finite, 1000);
}

TEST(Programs, TakeInfinityAndNaNAsMuparserDoes) {
  RandomTexts random(2);
  std::vector<VariableValues> points;
  for (const double x : {HUGE_VAL, -HUGE_VAL, std::nan(""), 0.0, -0.0, 1.0, -800.0, 800.0}) {
    for (const double y : {HUGE_VAL, std::nan(""), 0.0, -1.0})
      points.push_back({x, y, x, 1, y, x, y});
  }
  for (int n = 0; n < 1000; ++n) expect_as_muparser(random.text(1), points);
}

TEST(Programs, LeaveBesselFunctionsOfPlaceOrOfTimeToTheHost) {
  RandomTexts random(3);
  expect_as_muparser("besselj(0.5, 3 * hypot(x, y)) * cos(t) + bessely(2, 3 + t) * nx",
                     random_points(random, 40));
  EXPECT_FALSE(FormulaCompiler().compile(expression("besselj(0, x - t)").formula()));
}

TEST(Programs, ShareEqualPartsAndHoistThoseInTime) {
  FormulaCompiler compiler;
  const Program program =
      compiler
          .compile(expression("sin(x - exp(2 * p) * cos(t)) / (2 + sin(x - exp(2 * p) * cos(t)))")
                       .formula())
          .value();
  std::map<Op, int> counts;
  for (const Instruction& step : program.compact.instructions) ++counts[step.op];
  EXPECT_EQ(counts[Op::sin], 1);
  EXPECT_EQ(counts[Op::cos] + counts[Op::exp], 0);
  EXPECT_LE(program.compact.registers, 3);
}

TEST(Programs, HaveRoomForLongFormulasAndRefuseDeeperOnes) {
  RandomTexts random(4);
  std::string sum = "0";
  for (int n = 1; n <= 200; ++n) sum += fmt::format(" + sin({} * x) * cos({} * t)", n, n);
  expect_as_muparser(sum, random_points(random, 10));
  const auto nested = [](int depth) {
    std::string text = "t";
    for (int n = 1; n <= depth; ++n) text = fmt::format("sin(x + {}) * ({})", n, text);
    return text;
  };
  expect_as_muparser(nested(most_registers - 4), random_points(random, 10));
  EXPECT_FALSE(FormulaCompiler().compile(expression(nested(most_registers + 4)).formula()));
}

TEST(Programs, SplitExponentialsOnlyOfTermsWithOneSign) {
  RandomTexts random(7);
  for (const auto& [text, factors] :
       std::map<std::string, int>{{"exp(-((x - t)^2 + y^2 + (z + t)^2) / p)", 2},
                                  {"3 * exp(-2 * abs(y) - (x - t)^2 / (1 + t^2) - 1)", 2},
                                  {"exp(sin(t) * (y^2 + x^4))", 2},
                                  {"exp(x^2 - y^2)", 1},
                                  {"exp(-(x + y))", 1},
                                  {"exp(-(x - y)^2 - z^2)", 1},
                                  {"exp(t / (x^2 + y^2 + 1))", 1}}) {
    const Expression f = expression(text);
    const FormulaParts parts(split_exponentials(f.formula()));
    int count = 0;
    for (int n = 0; n < parts.size(); ++n) count += parts[n].formula->op == Op::exp ? 1 : 0;
    EXPECT_EQ(count, factors) << text;
    for (const VariableValues& point : random_points(random, 20))
      EXPECT_NEAR(parts.values(point).back() / by_muparser(f, point), 1, 1e-13) << text;
  }
}

TEST(Intervals, HoldEveryValue) {
  RandomTexts random(5);
  int known = 0;
  for (int n = 0; n < 6000; ++n) {
    const std::string text = random.text(1 + n % 3);
    const Formula f = expression(text).formula().where(
        {{Variable::nx, 0.5}, {Variable::ny, Formula::variable(Variable::x)}, {Variable::nz, -2}});
    FormulaCompiler compiler;
    const Program program = compiler.compile(f).value();
    const Uniforms uniforms = compiler.uniforms(random.number());
    const VariableValues low = random.point(0);
    const double width = n % 2 == 0 ? 1 : 0.1;
    const Interval range = interpret<Interval>(program.compact.code(), uniforms, [&](int m) {
      return Interval{low[m], low[m] + width};
    });
    if (!range.known()) continue;
    ++known;
    for (int trial = 0; trial < 30; ++trial) {
      const VariableValues part = random.point(0);
      const double value = interpret<double>(program.compact.code(), uniforms, [&](int m) {
        return low[m] + width * std::clamp(part[m], 0.0, 1.0);
      });
      const double slack = 1e-14 * range.size();
      ASSERT_TRUE(value >= range.low - slack && value <= range.high + slack)
          << text << " is " << value << ", outside " << range.low << " to " << range.high;
    }
  }
  EXPECT_GT(known, 3000);
}

TEST(Derivatives, AgreeWithDifferences) {
  RandomTexts random(6);
  int compared = 0;
  for (int n = 0; n < 3600; ++n) {
    const std::string text = random.text(1 + n % 3);
    const Expression f = expression(text);
    const FormulaParts slope(
        derivative(f.formula(), {{Variable::x, 0.6}, {Variable::t, -0.8}}, 1e-9).value());
    VariableValues point{};
    for (double& value : point) value = random.number();
    const auto difference = [&](double h) {
      VariableValues ahead = point, behind = point;
      ahead[Variable::x] += 0.6 * h, behind[Variable::x] -= 0.6 * h;
      ahead[Variable::t] -= 0.8 * h, behind[Variable::t] += 0.8 * h;
      return (by_muparser(f, ahead) - by_muparser(f, behind)) / (2 * h);
    };
    const double wanted = difference(1e-5);
    const double scale = 1 + std::abs(wanted) + std::abs(by_muparser(f, point));
    if (!(std::abs(difference(2e-5) - wanted) < 1e-7 * scale)) continue;  // near a jump or a pole
    const std::vector<double> parts = FormulaParts(f.formula()).values(point);
    if (!std::all_of(parts.begin(), parts.end(), is_finite)) continue;
    compared += wanted != 0 ? 1 : 0;
    EXPECT_NEAR(slope.values(point).back(), wanted, 1e-6 * scale) << text;
  }
  EXPECT_GT(compared, 800);
}

TEST(Derivatives, AreTheMeanOfBothSidesAtAKink) {
  for (const char* text : {"max(x - t, 0)", "x > t ? x - t : 0", "(x > t) * (x - t)",
                           "(x - t + sqrt((x - t)^2)) / 2", "(x > t) * (3 + x - t)"}) {
    const FunctionPtr rate = time_derivative(expression_function(expression(text), "test"), 0.1);
    EXPECT_NEAR(FormulaParts(formula_of(rate)).values({}).back(), -0.5, 1e-9) << text;
    EXPECT_NEAR(rate->value({}, {}, 0), -0.5, 1e-6) << text;
  }
}

}  // namespace
}  // namespace overwave
