#include "discrete/device/field_sums.hpp"

#include "kernels/combine.hpp"
#include "kernels/measures.hpp"

namespace overwave {

void set_zero(const Space& space, const IterationSpace& nodes, const AnyField& result) {
  with_values(result, [&](auto values) { set_zero(space, nodes, values); });
}

void copy_points(const Space& space, const IterationSpace& nodes, const AnyField& u,
                 const AnyField& result) {
  with_precision(u.single(), [&](auto from) {
    with_precision(result.single(), [&](auto to) {
      for_each_point("overwave::copy_points", space, nodes,
                     Copy<decltype(from), decltype(to)>{u.as(from), result.as(to)});
    });
  });
}

void combine(const Space& space, const IterationSpace& nodes, double a, const AnyField& u, double b,
             const AnyField& v, const AnyField& result) {
  with_precision(result.single(), [&](auto real) {
    using Real = decltype(real);
    combine(space, nodes, static_cast<Real>(a), u.as(real), static_cast<Real>(b), v.as(real),
            result.as(real));
  });
}

double max_abs(const Space& space, const IterationSpace& nodes, const AnyField& u) {
  return with_values(u, [&](auto values) { return max_abs(space, nodes, values); });
}

}  // namespace overwave
