
#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <string_view>

#include "case/expression.hpp"
#include "core/limits.hpp"

namespace overwave {
namespace {

using Terms = std::vector<SeparateTerm>;  ///< empty stands for failure
using Text = std::string_view;

constexpr std::size_t most_terms = 16;

bool uses(Text text, const Names& variables) {
  const Names values = scan_expression(std::string(text), "").values;
  return std::any_of(variables.begin(), variables.end(),
                     [&](const std::string& name) { return contains(values, name); });
}
bool uses_time(Text text) { return uses(text, {"t"}); }
bool uses_space(Text text) { return uses(text, {"x", "y", "z"}); }

Text trimmed(Text text) {
  const std::size_t first = text.find_first_not_of(" \t\r\n");
  return text.substr(first, text.find_last_not_of(" \t\r\n") + 1 - first);
}

/// The places of these binary operators outside all brackets.
std::vector<std::size_t> operators_in(Text text, Text wanted) {
  std::vector<std::size_t> places;
  int depth = 0;
  bool after_value = false;
  bool in_number = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const auto c = static_cast<unsigned char>(text[at]);
    if (std::isspace(c) != 0) continue;
    if (in_number && (c == '+' || c == '-') && std::tolower(text[at - 1]) == 'e') continue;
    const bool in_word = std::isalnum(c) != 0 || c == '_' || c == '.';
    in_number = in_word && (after_value ? in_number : std::isdigit(c) != 0 || c == '.');
    depth += c == '(' ? 1 : c == ')' ? -1 : 0;
    if (depth == 0 && after_value && wanted.find(text[at]) != Text::npos) places.push_back(at);
    after_value = in_word || c == ')';
  }
  return places;
}

std::string times(const std::string& a, const std::string& b) {
  return a == "1" ? b : b == "1" ? a : fmt::format("{}*{}", a, b);
}

/// Terms that share one factor become one term.
Terms sum(Terms terms, const Terms& more) {
  if (terms.empty() || more.empty()) return {};
  for (const SeparateTerm& term : more) {
    const auto alike = std::find_if(terms.begin(), terms.end(), [&](const SeparateTerm& other) {
      return other.time == term.time || other.space == term.space;
    });
    if (alike == terms.end()) {
      terms.push_back(term);
    } else if (alike->time == term.time) {
      alike->space = fmt::format("({}+{})", alike->space, term.space);
    } else {
      alike->time = fmt::format("({}+{})", alike->time, term.time);
    }
  }
  const bool too_long = std::any_of(terms.begin(), terms.end(), [](const SeparateTerm& term) {
    return std::max(term.space.size(), term.time.size()) > limits::expression_length;
  });
  return too_long || terms.size() > most_terms ? Terms() : terms;
}

Terms product(const Terms& a, const Terms& b) {
  Terms all;
  for (const SeparateTerm& left : a) {
    for (const SeparateTerm& right : b) {
      all.push_back({times(left.space, right.space), times(left.time, right.time)});
    }
  }
  return all.size() < 2 ? all : sum({all.front()}, {all.begin() + 1, all.end()});
}

Terms negated(const Terms& terms) { return product({{"(-1)", "1"}}, terms); }

Terms reciprocal(const Terms& terms) {
  if (terms.size() != 1) return {};
  const auto invert = [](const std::string& a) { return a == "1" ? a : "(1/(" + a + "))"; };
  return {{invert(terms[0].space), invert(terms[0].time)}};
}

Terms expand(Text text);

/// Each branch keeps its condition, since it need not be defined where that fails.
Terms expand_choice(Text text, const std::vector<std::size_t>& marks) {
  std::size_t colon = 0;
  for (int open = 0; (open += text[marks[colon]] == '?' ? 1 : -1) > 0;) ++colon;
  const Text condition = text.substr(0, marks[0]);
  const bool in_time = uses_time(condition);
  if (in_time && uses_space(condition)) return {};
  const auto branch = [&](Text formula, bool taken) {
    Terms terms = expand(formula);
    for (SeparateTerm& term : terms) {
      std::string& factor = in_time ? term.time : term.space;
      factor = fmt::format("(({})?{}:{})", condition, taken ? factor : "0", taken ? "0" : factor);
    }
    return terms;
  };
  const Terms first = branch(text.substr(marks[0] + 1, marks[colon] - marks[0] - 1), true);
  const Text other = trimmed(text.substr(marks[colon] + 1));
  return other == "0" ? first : sum(first, branch(other, false));
}

/// A sum or a product, with its operators at `marks`.
Terms expand_chain(Text text, std::vector<std::size_t> marks) {
  Terms terms = expand(text.substr(0, marks[0]));
  marks.push_back(text.size());
  for (std::size_t n = 0; n + 1 < marks.size() && !terms.empty(); ++n) {
    const char sign = text[marks[n]];
    const Terms next = expand(text.substr(marks[n] + 1, marks[n + 1] - marks[n] - 1));
    terms = sign == '+' || sign == '-' ? sum(terms, sign == '+' ? next : negated(next))
                                       : product(terms, sign == '*' ? next : reciprocal(next));
  }
  return terms;
}

Terms expand_power(Text base, Text exponent) {
  if (exponent.size() != 1 || exponent[0] < '1' || exponent[0] > '9') return {};
  const Terms factor = expand(base);
  Terms terms = factor;
  for (char n = '1'; n < exponent[0]; ++n) terms = product(terms, factor);
  return terms;
}

Terms expand_call(Text name, const Terms& argument) {
  std::string a = "0";
  std::string b = "0";
  for (const SeparateTerm& term : argument) {
    if (term.time != "1" && uses_space(term.space)) return {};
    (term.time == "1" ? a : b) += "+" + times(term.space, term.time);
  }
  if (argument.empty()) return {};
  const auto pair = [&](const char* first, const char* second) {
    return Terms{{fmt::format("{}({})", first, a), fmt::format("{}({})", second, b)}};
  };
  if (name == "exp") return pair("exp", "exp");
  if (name == "sin") return sum(pair("sin", "cos"), pair("cos", "sin"));
  return sum(pair("cos", "cos"), negated(pair("sin", "sin")));
}

Terms expand(Text text) {
  text = trimmed(text);
  if (!uses_time(text)) return {{fmt::format("({})", text), "1"}};
  if (!uses_space(text)) return {{"1", fmt::format("({})", text)}};
  if (const auto marks = operators_in(text, "?:"); !marks.empty()) {
    return expand_choice(text, marks);
  }
  if (!operators_in(text, "<>=!&|").empty()) return {};
  for (const Text level : {"+-", "*/"}) {
    if (auto marks = operators_in(text, level); !marks.empty()) return expand_chain(text, marks);
  }
  if (text[0] == '+') return expand(text.substr(1));
  if (text[0] == '-') return negated(expand(text.substr(1)));
  if (const auto marks = operators_in(text, "^"); !marks.empty()) {
    return expand_power(text.substr(0, marks[0]), trimmed(text.substr(marks[0] + 1)));
  }
  const std::size_t open = text.find('(');
  const Text inside = text.substr(open + 1, text.size() - open - 2);
  if (open == 0) return expand(inside);
  const Text name = trimmed(text.substr(0, open));
  return name == "sin" || name == "cos" || name == "exp" ? expand_call(name, expand(inside))
                                                         : Terms();
}

}  // namespace

std::vector<SeparateTerm> separate(const std::string& expression) { return expand(expression); }

}  // namespace overwave
