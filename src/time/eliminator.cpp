#include "time/eliminator.hpp"

#include <algorithm>
#include <cmath>

#include "discrete/node_roles.hpp"

namespace overwave {
namespace {

/// The one cell of a donor block that holds its point.
Donor donor_cell(Donor donor, const OversetGrid& overset) {
  for (int axis = 0; axis < overset.dimension; ++axis) {
    const int line = std::clamp(static_cast<int>(donor.index[axis]), 0, overset.order - 1);
    donor.corner[axis] += line;
    donor.index[axis] -= line;
  }
  return donor;
}

}  // namespace

void Eliminator::add(Sum& sum, int number, const Index3& unwrapped, double weight) {
  const OversetGrid& overset = discrete_.overset;
  const DiscreteGrid& grid = discrete_.grids[number];
  const GridMask& mask = overset.masks[number];
  const Index3 node = grid.wrapped(unwrapped);
  const Role role = role_of(grid, mask, node);
  if (role == Role::given) {
    sum.has_known_part |= grid.boundary(*giving_face(grid, node))->data != nullptr;
  } else if (role == Role::advanced) {
    sum.unknowns.emplace_back(column_(number, node), weight);
  } else if (role == Role::ghost) {
    const int order = rough_ ? 2 : overset.order;
    auto& walls =
        walls_.try_emplace(number, grid, mask, order, discrete_.problem.medium.speed).first->second;
    for (const Term& term : walls.ghost(node)) {
      sum.has_known_part |= term.source.face != Source::field;
      if (term.source.face == Source::field) {
        add(sum, number, term.source.node, weight * term.weight);
      }
    }
  } else if (const Donor& donor = *mask.donor(node); discrete_.plan.implicit[donor.grid]) {
    for_each_donor_node(discrete_.grids[donor.grid], rough_ ? donor_cell(donor, overset) : donor,
                        rough_ ? 2 : overset.order + 1, [&](const Index3& from, double share) {
                          add(sum, donor.grid, from, weight * share);
                        });
  } else {
    sum.has_known_part = true;
  }
}

}  // namespace overwave
