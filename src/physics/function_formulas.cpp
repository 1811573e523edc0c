#include "physics/function_formulas.hpp"

#include <vector>

namespace overwave {
namespace {

class FunctionWithFormula final : public FormulaFunction {
 public:
  FunctionWithFormula(FunctionPtr function, const Formula& known)
      : FormulaFunction(function->origin(), known), function_(std::move(function)) {}

  double value(const Vec3& x, const Vec3& normal, double t) const override {
    return function_->value(x, normal, t);
  }
  std::optional<double> frequency() const override { return function_->frequency(); }
  std::complex<double> amplitude(const Vec3& x, const Vec3& normal) const override {
    return function_->amplitude(x, normal);
  }

 private:
  FunctionPtr function_;
};

/// f(x, normal, t) as a call, which depends on t only if `time` does.
Formula host_call(const MovingValue& f, const Formula& time) {
  const auto [x, y, z] = vector_variable(Variable::x);
  const auto [nx, ny, nz] = vector_variable(Variable::nx);
  const auto call = [f](const double* a) {
    return f({a[0], a[1], a[2]}, {a[3], a[4], a[5]}, a[6]);
  };
  return {call, std::vector<Formula>{x, y, z, nx, ny, nz, time}};
}

}  // namespace

FunctionPtr with_formula(const FunctionPtr& function, const std::optional<Formula>& formula) {
  return formula ? std::make_shared<FunctionWithFormula>(function, *formula) : function;
}

Formula harmonic_formula(const Formula& real, const Formula& imaginary, double frequency) {
  if (frequency == 0) return real;
  const Formula phase = frequency * Formula::variable(Variable::t);
  return real * Formula(Op::cos, phase) + imaginary * Formula(Op::sin, phase);
}

Formula formula_of(const FunctionPtr& function) {
  if (!function) return 0;
  const std::optional<double> omega = function->frequency();
  const auto* own = dynamic_cast<const FormulaFunction*>(function.get());
  // Two stored numbers a point are as few as a harmonic function with calls can do with.
  if (own != nullptr && own->formula() && !(omega && (*own->formula())->has_calls))
    return *own->formula();
  if (!omega) {
    return host_call(
        [=](const Vec3& x, const Vec3& n, double t) { return function->value(x, n, t); },
        Formula::variable(Variable::t));
  }
  const auto part = [&](bool real) {
    const auto value = [=](const Vec3& x, const Vec3& n, double /*t*/) {
      const std::complex<double> amplitude = function->amplitude(x, n);
      return real ? amplitude.real() : amplitude.imag();
    };
    return host_call(value, 0);
  };
  return harmonic_formula(part(true), part(false), *omega);
}

Formula shape_formula(const FunctionPtr& shape) {
  return formula_of(shape).where({{Variable::t, 0}});
}

Formula signal_formula(const FunctionPtr& signal) {
  std::map<int, Formula> zeros;
  for (int variable = 0; variable < Variable::count; ++variable) {
    if (variable != Variable::t) zeros[variable] = 0;
  }
  return formula_of(signal).where(zeros);
}

}  // namespace overwave
