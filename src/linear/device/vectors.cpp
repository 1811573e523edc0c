#include "linear/device/vectors.hpp"

#include <KokkosBlas1_axpby.hpp>
#include <KokkosBlas1_dot.hpp>

namespace overwave {

double dot(const Space& space, ConstField a, ConstField b) {
  return on_instance(space,
                     [&](const auto&... instance) { return KokkosBlas::dot(instance..., a, b); });
}

double dot(const Space& space, ConstField a, ConstField b, const Communicator& world) {
  return world.sum(dot(space, a, b));
}

void axpby(const Space& space, double a, ConstField x, double b, Field y) {
  on_instance(space, [&](const auto&... instance) { KokkosBlas::axpby(instance..., a, x, b, y); });
}

}  // namespace overwave
