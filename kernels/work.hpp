// The work that a forcing and the data of walls do on the field, summed node by node as a run goes.
#pragma once

#include "kernels/any_field.hpp"
#include "kernels/wall_data.hpp"

namespace overwave {

/// A node at which the work of the forcing is followed.
struct ForcedNode {
  int slot;
  double weight;  ///< its mass over dt^2, times the number of nodes that it stands for
  double before, term,
      work;  ///< U(n-1) and the forcing's term in the step in hand; the work so far
};

enum class ForcingStage { before_terms, after_terms, after_step };

/// A term F adds F (U(n+1) - U(n-1)) / 2 to the energy of a node. F is what the terms take from
/// U(n-1), so `level` is U(n-1) at the first two stages and U(n+1) at the last.
template <class Real>
struct FollowForcing {
  Values<ForcedNode> nodes;
  ForcingStage stage;
  Input<Real> level;

  KOKKOS_INLINE_FUNCTION void operator()(int n) const {
    ForcedNode& node = nodes(n);
    const double u = level(node.slot);
    if (stage == ForcingStage::before_terms) node.before = u;
    if (stage == ForcingStage::after_terms) node.term = node.before - u;
    if (stage == ForcingStage::after_step)
      node.work += 0.5 * node.weight * node.term * (u - node.before);
  }
};

/// A node of a wall that has data.
struct DrivenNode {
  int slot, point;     ///< `point` is that of its data
  int inside, beyond;  ///< the next slot inwards, and the farthest that data gives, or else `slot`
  double stiffness;    ///< c^2 area / cell: twice the energy of a unit difference across a cell
  double inertia;      ///< the same of a unit change in a step, where data gives u; else zero
  double rise;         ///< across a cell for g = 1, where data gives du/dn; else zero
  double crossing;     ///< the square of the time that a wave takes to cross a cell
  double work, onset;
};

/// Adds the flux c^2 u_t du/dn of a step to `work`. Of a Robin wall's du/dn it takes only the part
/// g / b, since the rest is energy that the wall stores. `data` is that of the middle of the step.
///
/// Ghost points follow g_tt and g_tttt, and so move a little before g does. `onset` is the most
/// energy that they, and the node itself, can have held.
template <class Real>
struct FollowWalls {
  Values<DrivenNode> nodes;
  DataLevels data;
  Input<Real> current, previous;

  KOKKOS_INLINE_FUNCTION void operator()(int n) const {
    DrivenNode& node = nodes(n);
    const bool given = node.rise == 0;
    const double now = current(node.slot);
    const double change = now - previous(node.slot);
    const double difference =
        given ? now - 0.5 * (change + current(node.inside) + previous(node.inside))
              : node.rise * data.at(node.point, 0);
    node.work += node.stiffness * difference * change;

    const double curvature = node.crossing * fabs(data.at(node.point, 1));
    const double ghost = given ? curvature +
                                     node.crossing * node.crossing * fabs(data.at(node.point, 2)) +
                                     fabs(current(node.beyond) - now)
                               : fabs(difference) + fabs(node.rise) * curvature;
    node.onset = fmax(node.onset, node.stiffness * ghost * ghost + node.inertia * change * change);
  }
};

/// The sum of the sizes of the nodes' work.
template <class Node>
double total_work(const Space& space, Values<Node> nodes) {
  return sum_over_indices(
      "overwave::total_work", space, nodes.size(),
      KOKKOS_LAMBDA(int n) { return fabs(nodes(n).work); });
}

inline double total_onset(const Space& space, Values<DrivenNode> nodes) {
  return sum_over_indices(
      "overwave::total_onset", space, nodes.size(),
      KOKKOS_LAMBDA(int n) { return nodes(n).onset; });
}

struct WeightedSlot {
  int slot;
  double weight;
};

template <class Real>
double weighted_squares(const Space& space, Values<const WeightedSlot> nodes, Values<Real> u) {
  return sum_over_indices(
      "overwave::weighted_squares", space, nodes.size(), KOKKOS_LAMBDA(int n) {
        const double value = u(nodes(n).slot);
        return nodes(n).weight * value * value;
      });
}

}  // namespace overwave
