// Entry as numbers and functions, any of which may be written as an expression.
#include <fmt/format.h>

#include <cmath>

#include "case/entry.hpp"

namespace overwave {

std::string Entry::shown(double value) const {
  std::string result = std::isnan(value) ? "nan" : fmt::format("{:.12g}", value);
  if (!is(Node::Kind::text)) return result;
  result += ", from " + in_quotes(text());
  const char* joiner = " with ";
  for (const std::string& name : scan_expression(text(), origin()).values) {
    const auto parameter = parameters_->find(name);
    if (parameter == parameters_->end()) continue;
    result += fmt::format("{}{} = {:.12g}", std::exchange(joiner, ", "), name, parameter->second);
  }
  return result;
}

double Entry::number() const {
  if (is(Node::Kind::integer)) return static_cast<double>(node().integer);
  expect(is(Node::Kind::real) || is(Node::Kind::text), "a number",
         "Give one number, or an expression in quotes.");
  const double value = is(Node::Kind::real) ? node().real : expression(Variables::none)();
  if (!std::isfinite(value)) fail("is " + shown(value), "It must be a finite number.");
  return value;
}

double Entry::positive() const {
  const double value = number();
  if (value <= 0) fail("must be positive, but is " + shown(value), "Give a number above 0.");
  return value;
}

double Entry::non_negative() const {
  const double value = number();
  if (value < 0) fail("must not be negative, but is " + shown(value), "Give 0 or more.");
  return value;
}

std::int64_t Entry::whole(std::int64_t least, std::int64_t most) const {
  const std::string remedy = fmt::format("Give a whole number from {} to {}.", least, most);
  const double value = number();
  const double nearest = std::round(value);
  // Only rounding may part an expression such as 0.3 / 0.1 from its integer.
  if (std::abs(value - nearest) > 1e-13 * std::abs(value)) {
    fail("must be a whole number, but is " + shown(value),
         remedy + " An expression can use round(...).");
  }
  if (is(Node::Kind::integer) || std::abs(nearest) < 0x1p63) {
    const auto result =
        is(Node::Kind::integer) ? node().integer : static_cast<std::int64_t>(nearest);
    if (least <= result && result <= most) return result;
  }
  fail("is out of range: it is " + shown(value), remedy);
}

Vec3 Entry::point(int dimension) const {
  constexpr std::array forms{"[x, y] or [x, y, z]", "[x]", "[x, y]", "[x, y, z]"};
  const std::vector<Entry> coordinates =
      items(dimension == 0 ? 1 : dimension, dimension == 0 ? 3 : dimension, forms[dimension]);
  Vec3 x;
  for (std::size_t axis = 0; axis < coordinates.size(); ++axis)
    x[axis] = coordinates[axis].number();
  return x;
}

std::array<double, 2> Entry::interval() const {
  const std::vector<Entry> ends = items(2, 2, "[low, high]");
  const double low = ends[0].number();
  const double high = ends[1].number();
  if (low >= high) {
    fail(fmt::format("must increase, but goes from {} to {}", ends[0].shown(low),
                     ends[1].shown(high)),
         "Give the smaller value first.");
  }
  return {low, high};
}

Expression Entry::expression(Variables variables) const {
  return {is(Node::Kind::text) ? text() : fmt::format("{}", number()), origin(), *parameters_,
          variables};
}

FunctionPtr Entry::function(Variables variables) const {
  if (!*this) return nullptr;
  Expression formula = expression(variables);
  if (formula.is_constant() && number() == 0) return nullptr;
  return expression_function(std::move(formula), origin());
}

}  // namespace overwave
