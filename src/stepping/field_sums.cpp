#include "stepping/field_sums.hpp"

#include "kernels/combine.hpp"
#include "kernels/measures.hpp"

namespace overwave {

void set_zero(const Runs& runs, const AnyField& result) {
  with_values(result, [&](auto values) { set_zero(Space(), runs, values); });
}

void copy_points(const Runs& runs, const AnyField& u, const AnyField& result) {
  with_values(u, [&](auto from) {
    with_values(result, [&](auto to) { copy_points(Space(), runs, from, to); });
  });
}

void combine(const Runs& runs, double a, const AnyField& u, double b, const AnyField& v,
             const AnyField& result) {
  with_precision(result.single(), [&](auto real) {
    using Real = decltype(real);
    combine(Space(), runs, static_cast<Real>(a), u.as(real), static_cast<Real>(b), v.as(real),
            result.as(real));
  });
}

double max_abs(const Runs& runs, const AnyField& u) {
  return with_values(u, [&](auto values) { return max_abs(Space(), runs, values); });
}

double max_difference(const Runs& runs, const AnyField& u, double a, const AnyField& v, double b,
                      const AnyField& w) {
  return with_precision(u.single(), [&](auto real) {
    return max_difference(Space(), runs, u.as(real), a, v.as(real), b, w.as(real));
  });
}

}  // namespace overwave
