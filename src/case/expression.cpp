#include "case/expression.hpp"

#include <fmt/format.h>
#include <muParser.h>

#include <algorithm>
#include <cmath>

#include "case/bytecode.hpp"
#include "overwave/error.hpp"
#include "physics/exact/bessel.hpp"
#include "physics/function_formulas.hpp"

namespace overwave {

struct Expression::Source {
  std::string text;
  Parameters constants;                          ///< those that it uses
  std::map<std::string, std::size_t> variables;  ///< likewise, with their places in Arguments
};

namespace {

using BoundText = Expression::Source;

const Names& variable_names() {
  static const Names names{"x", "y", "z", "t", "nx", "ny", "nz"};
  return names;
}

double modulo(double x, double y) { return x - y * std::floor(x / y); }

/// Squares are the usual power, and `pow` takes as long as all the rest of a Gaussian.
double power(double x, double y) { return y == 2 ? x * x : std::pow(x, y); }

/// muparser's own ^ cannot be replaced, so it is written ^^ to reach `power`.
std::string with_own_power(const std::string& text) {
  std::string result;
  for (const char letter : text) result.append(letter == '^' ? 2 : 1, letter);
  return result;
}

/// Adds to muparser's own functions. It has `log` and `asinh`, but its `log` has base 10 in some
/// releases, and its `asinh` loses all digits at large negative arguments.
void define_functions(mu::Parser& parser) {
  static const std::map<std::string, double (*)(double)> unary{
      {"log", ::log},     {"asinh", ::asinh}, {"floor", ::floor}, {"ceil", ::ceil},
      {"round", ::round}, {"erf", ::erf},     {"erfc", ::erfc}};
  static const std::map<std::string, double (*)(double, double)> binary{{"pow", ::pow},
                                                                        {"hypot", ::hypot},
                                                                        {"mod", modulo},
                                                                        {"besselj", bessel_j},
                                                                        {"bessely", bessel_y}};
  for (const auto& [name, function] : unary) parser.DefineFun(name, function);
  for (const auto& [name, function] : binary) parser.DefineFun(name, function);
}

const Names& function_names() {
  static const Names names = [] {
    mu::Parser parser;
    define_functions(parser);
    Names defined;
    for (const auto& function : parser.GetFunDef()) defined.push_back(function.first);
    // Later releases have a random function, which would differ from rank to rank.
    defined.erase(std::remove(defined.begin(), defined.end(), "rnd"), defined.end());
    return defined;
  }();
  return names;
}

/// A muparser reads its variables from fixed addresses and keeps a stack, so it serves one thread.
struct Compiled {
  explicit Compiled(const std::shared_ptr<const BoundText>& source, bool as_written = false)
      : formula(source) {
    parser.ClearConst();
    define_functions(parser);
    for (const auto& [name, value] : source->constants) parser.DefineConst(name, value);
    for (const auto& [name, place] : source->variables) parser.DefineVar(name, &arguments[place]);
    if (!as_written) parser.DefineOprt("^^", power, mu::prPOW, mu::oaRIGHT, true);
    parser.SetExpr(as_written ? source->text : with_own_power(source->text));
  }

  std::weak_ptr<const BoundText> formula;
  Arguments arguments{};
  mu::Parser parser;
};

Compiled& compiled_for_this_thread(const std::shared_ptr<const BoundText>& formula) {
  thread_local std::vector<std::unique_ptr<Compiled>> cache;
  for (const auto& entry : cache) {
    // Comparing owners touches no reference count, and a weak pointer keeps its owner's address.
    const bool same =
        !entry->formula.owner_before(formula) && !formula.owner_before(entry->formula);
    if (same) return *entry;
  }
  const auto expired = [](const auto& entry) { return entry->formula.expired(); };
  cache.erase(std::remove_if(cache.begin(), cache.end(), expired), cache.end());
  return *cache.emplace_back(std::make_unique<Compiled>(formula));
}

std::string remedy_for_unknown(const std::string& name, Names known, const Parameters& parameters) {
  if (contains(variable_names(), name)) {
    return known.empty() ? "This value is one number: it cannot depend on position or time."
                         : "Only a boundary's value can depend on the normal.";
  }
  if (contains(function_names(), name)) return fmt::format("Write {}(...).", name);
  if (name == "e") return "Write exp(...), or define e in [parameters].";
  for (const auto& parameter : parameters) known.push_back(parameter.first);
  known.emplace_back("pi");
  return suggest(name, known);
}

BoundText bind_names(const std::string& text, const std::string& origin,
                     const Parameters& parameters, Variables variables) {
  const ExpressionNames names = scan_expression(text, origin);
  const auto unknown = [&](const char* kind, const std::string& name, const std::string& remedy) {
    return InputError(
        origin,
        fmt::format("unknown {} {} in the expression {}", kind, in_quotes(name), in_quotes(text)),
        remedy);
  };
  const Names allowed(variable_names().begin(),
                      variable_names().begin() + static_cast<int>(variables));
  for (const std::string& name : names.functions) {
    if (contains(function_names(), name)) continue;
    const bool is_value = parameters.count(name) != 0 || contains(allowed, name) || name == "pi";
    throw unknown("function", name,
                  is_value ? fmt::format("Write a product as {}*(...).", name)
                           : suggest(name, function_names()));
  }
  BoundText formula{names.text, {}, {}};
  for (const std::string& name : names.values) {
    const auto variable = std::find(allowed.begin(), allowed.end(), name);
    const auto parameter = parameters.find(name);
    if (variable != allowed.end() && parameter != parameters.end()) {
      throw InputError(origin, in_quotes(name) + " is both a parameter and a part of the normal",
                       "Rename the parameter.");
    }
    if (variable != allowed.end()) {
      formula.variables[name] = variable - allowed.begin();
    } else if (parameter != parameters.end()) {
      formula.constants.insert(*parameter);
    } else if (name == "pi") {
      formula.constants[name] = pi;
    } else {
      throw unknown("name", name, remedy_for_unknown(name, allowed, parameters));
    }
  }
  return formula;
}

}  // namespace

Expression::Expression(const std::string& text, const std::string& origin,
                       const Parameters& parameters, Variables variables)
    : source_(std::make_shared<Source>(bind_names(text, origin, parameters, variables))) {
  try {
    // muparser parses on the first evaluation. Its messages should quote what the user wrote.
    for (const bool as_written : {true, false}) Compiled(source_, as_written).parser.Eval();
  } catch (const mu::ParserError& error) {
    throw InputError(origin, fmt::format("bad expression {}: {}", in_quotes(text), error.GetMsg()),
                     "Check its brackets, operators and arguments.");
  }
}

double Expression::operator()(const Arguments& arguments) const {
  Compiled& compiled = compiled_for_this_thread(source_);
  compiled.arguments = arguments;
  return compiled.parser.Eval();
}

Formula Expression::formula() const {
  Compiled compiled(source_);
  compiled.parser.Eval();
  return formula_from_bytecode(compiled.parser, compiled.arguments.data(), power);
}

bool Expression::is_constant() const { return source_->variables.empty(); }

bool Expression::depends_on_time() const { return source_->variables.count("t") != 0; }

FunctionPtr expression_function(Expression expression, std::string origin) {
  const bool moves = expression.depends_on_time();
  const Formula formula = expression.formula();
  auto value = [f = std::move(expression)](const Vec3& x, const Vec3& n, double t = 0) {
    return f({x[0], x[1], x[2], t, n[0], n[1], n[2]});
  };
  return with_formula(moves ? moving_function(std::move(value), std::move(origin))
                            : harmonic_function(std::move(value), 0, std::move(origin)),
                      formula);
}

}  // namespace overwave
