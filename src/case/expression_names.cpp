#include "case/expression.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <string_view>
#include <vector>

#include "core/limits.hpp"
#include "overwave/error.hpp"

namespace overwave {
namespace {

constexpr const char* spaces = " \t\n\r";

bool starts_name(unsigned char c) { return std::isalpha(c) != 0 || c == '_'; }
bool continues_name(unsigned char c) { return std::isalnum(c) != 0 || c == '_'; }
bool starts_number(unsigned char c) { return std::isdigit(c) != 0 || c == '.'; }

/// Reads an expression from left to right, a token at a time.
class Scanner {
 public:
  Scanner(const std::string& text, const std::string& origin) : text_(text), origin_(origin) {}

  ExpressionNames scan() {
    while (at_ < text_.size()) {
      if (starts_name(peek())) {
        name();
      } else if (starts_number(peek())) {
        number();
      } else {
        symbol();
      }
    }
    return result_;
  }

 private:
  char peek(std::size_t ahead = 0) const {
    return at_ + ahead < text_.size() ? text_[at_ + ahead] : '\0';
  }

  void take() { result_.text += text_[at_++]; }

  [[noreturn]] void fail(const std::string& cause, const std::string& remedy) const {
    throw InputError(origin_, fmt::format("bad expression {}: {}", in_quotes(text_), cause),
                     remedy);
  }

  void open_bracket(bool is_call) {
    brackets_.push_back(is_call);
    if (brackets_.size() > limits::expression_depth) {
      fail(fmt::format("brackets nest more than {} deep", limits::expression_depth),
           "Move parts of it into [parameters].");
    }
    take();
  }

  void name() {
    const std::size_t start = at_;
    while (continues_name(peek())) take();
    const std::string word = text_.substr(start, at_ - start);
    const std::size_t next = text_.find_first_not_of(spaces, at_);
    const bool is_call = next != std::string::npos && text_[next] == '(';
    Names& names = is_call ? result_.functions : result_.values;
    if (!contains(names, word)) names.push_back(word);
    if (is_call) {
      at_ = next;
      open_bracket(true);
    }
  }

  void number() {
    while (starts_number(peek())) take();
    const bool signed_exponent = peek(1) == '+' || peek(1) == '-';
    if ((peek() == 'e' || peek() == 'E') && starts_number(peek(signed_exponent ? 2 : 1))) {
      take();
      take();
      while (starts_number(peek())) take();
    }
    if (starts_name(peek())) fail("a name follows a number", "Write products with *, as in 2*pi.");
  }

  void symbol() {
    const char c = peek();
    if (c == '(') return open_bracket(false);
    if (c == ')' && !brackets_.empty()) brackets_.pop_back();
    if (c == ',' && (brackets_.empty() || !brackets_.back())) {
      fail("a comma is outside a function's arguments", "Write decimals with a point, as in 0.5.");
    }
    if (c == '*' && peek(1) == '*') fail("** is not an operator", "Write powers with ^.");
    if (peek(1) == '=' && std::string_view("<>=!").find(c) != std::string_view::npos) {
      take();
    } else if (c == '=') {
      fail("= is not an operator", "Give the right-hand side alone. Compare with ==.");
    } else if (std::string_view("+-*/^),<>?:&| \t\n\r").find(c) == std::string_view::npos) {
      fail("it cannot be read from " + in_quotes(text_.substr(at_)),
           "The operators are + - * / ^, comparisons, && || and ?:, with round brackets.");
    }
    take();
  }

  const std::string& text_;
  const std::string& origin_;
  std::size_t at_ = 0;
  std::vector<bool> brackets_;  ///< the open ones; true where it belongs to a call
  ExpressionNames result_;
};

}  // namespace

ExpressionNames scan_expression(const std::string& text, const std::string& origin) {
  if (text.size() > limits::expression_length) {
    throw InputError(origin,
                     fmt::format("the expression has {} characters, and the limit is {}",
                                 text.size(), limits::expression_length),
                     "Move parts of it into [parameters].");
  }
  if (text.find_first_not_of(spaces) == std::string::npos) {
    throw InputError(origin, "the expression is empty", "Give a number or a formula.");
  }
  return Scanner(text, origin).scan();
}

bool is_identifier(const std::string& name) {
  return !name.empty() && starts_name(name.front()) &&
         std::all_of(name.begin(), name.end(), continues_name);
}

}  // namespace overwave
