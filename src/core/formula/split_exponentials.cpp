#include "core/formula/split_exponentials.hpp"

#include <utility>

namespace overwave {
namespace {

constexpr unsigned along_rows = 1U << Variable::x;
constexpr unsigned across_rows = 1U << Variable::y | 1U << Variable::z;

/// 1 if it is never negative, -1 if it is never positive, and 0 if its form does not tell.
int sign_by_form(const Formula& f) {
  if (f->op == Op::constant) return f->number < 0 ? -1 : 1;
  if (f->op == Op::square || f->op == Op::abs || f->op == Op::exp || f->op == Op::sqrt) return 1;
  if (f->op == Op::negate) return -sign_by_form(f->operands[0]);
  const bool is_sum = f->op == Op::add || f->op == Op::subtract;
  if (!is_sum && f->op != Op::multiply && f->op != Op::divide) return 0;
  const int a = sign_by_form(f->operands[0]);
  const int b = (f->op == Op::subtract ? -1 : 1) * sign_by_form(f->operands[1]);
  return !is_sum ? a * b : a == b ? a : 0;
}

/// The terms that are free of y and z, and then the others, which must be free of x.
using RowTerms = std::array<std::optional<Formula>, 2>;

std::optional<RowTerms> row_terms(const Formula& f) {
  if ((f->variables & across_rows) == 0) return RowTerms{f, {}};
  if ((f->variables & along_rows) == 0) return RowTerms{std::nullopt, f};
  if (f->op == Op::add || f->op == Op::subtract) {
    std::optional<RowTerms> a = sign_by_form(f) != 0 ? row_terms(f->operands[0]) : std::nullopt;
    const auto b = a ? row_terms(f->operands[1]) : std::nullopt;
    if (!b) return std::nullopt;
    for (const int n : {0, 1}) {
      if ((*b)[n]) (*a)[n] = Formula(f->op, (*a)[n].value_or(0), *(*b)[n]);
    }
    return a;
  }
  if (f->op != Op::negate && f->op != Op::multiply && f->op != Op::divide) return std::nullopt;
  // A factor that is the same everywhere goes to both terms.
  const auto is_uniform = [](const Formula& g) {
    return (g->variables & (along_rows | across_rows)) == 0;
  };
  const int sum = f->op == Op::multiply && is_uniform(f->operands[0]) ? 1 : 0;
  if (f->op != Op::negate && !is_uniform(f->operands[1 - sum])) return std::nullopt;
  std::optional<RowTerms> terms = row_terms(f->operands[sum]);
  for (int n = 0; terms && n < 2; ++n) {
    std::vector<Formula> operands = f->operands;
    operands[sum] = (*terms)[n].value_or(0);
    (*terms)[n] = f.with_operands(std::move(operands));
  }
  return terms;
}

}  // namespace

Formula split_exponentials(const Formula& formula) {
  const FormulaParts parts(formula);
  std::vector<Formula> made;
  for (int n = 0; n < parts.size(); ++n) {
    std::vector<Formula> operands;
    for (const int operand : parts[n].operands) operands.push_back(made[operand]);
    const auto terms = parts[n].formula->op == Op::exp ? row_terms(operands[0]) : std::nullopt;
    made.push_back(terms && (*terms)[0] && (*terms)[1]
                       ? Formula(Op::exp, *(*terms)[0]) * Formula(Op::exp, *(*terms)[1])
                       : parts[n].formula.with_operands(std::move(operands)));
  }
  return made.back();
}

}  // namespace overwave
