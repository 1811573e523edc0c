// The work that a forcing and the data of walls do on the field, summed node by node as a run goes.
#pragma once

#include "kernels/any_field.hpp"
#include "kernels/wall_data.hpp"

namespace overwave {

template <class Body>
struct SumOfIndices {
  Body body;
  KOKKOS_INLINE_FUNCTION void operator()(int n, double& sum) const { sum += body(n); }
};

/// The sum of body(n) for 0 <= n < count.
template <class Body>
double sum_over_indices(const char* label, const Space& space, std::size_t count,
                        const Body& body) {
  double sum = 0;
  if (count > 0)
    Kokkos::parallel_reduce(label, Kokkos::RangePolicy<Space>(space, 0, count),
                            SumOfIndices<Body>{body}, sum);
  return sum;
}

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
void follow_forcing(const Space& space, Values<ForcedNode> nodes, ForcingStage stage,
                    Values<Real> level) {
  for_each_index(
      "overwave::follow_forcing", space, nodes.size(), KOKKOS_LAMBDA(int n) {
        ForcedNode& node = nodes(n);
        const double u = level(node.slot);
        if (stage == ForcingStage::before_terms) node.before = u;
        if (stage == ForcingStage::after_terms) node.term = node.before - u;
        if (stage == ForcingStage::after_step)
          node.work += 0.5 * node.weight * node.term * (u - node.before);
      });
}

/// A node of a wall that has data.
struct DrivenNode {
  int slot;
  int inside;  ///< the slot of the next node inwards
  int point;   ///< of the data; negative where the data gives u itself
  double weight, work;
};

/// Adds the flux c^2 u_t du/dn of a step. Of a Robin wall's du/dn it takes only the part g / b,
/// since the rest is energy that the wall stores. `data` is that of the middle of the step.
template <class Real>
void follow_walls(const Space& space, Values<DrivenNode> nodes, const DataLevels& data,
                  Values<Real> current, Input<Real> previous) {
  for_each_index(
      "overwave::follow_walls", space, nodes.size(), KOKKOS_LAMBDA(int n) {
        DrivenNode& node = nodes(n);
        const double now = current(node.slot);
        const double before = previous(node.slot);
        const double slope =
            node.point >= 0
                ? data.at(node.point, 0)
                : 0.5 * ((now - current(node.inside)) + (before - previous(node.inside)));
        node.work += node.weight * slope * (now - before);
      });
}

/// The sum of the sizes of the nodes' work.
template <class Node>
double total_work(const Space& space, Values<Node> nodes) {
  return sum_over_indices(
      "overwave::total_work", space, nodes.size(),
      KOKKOS_LAMBDA(int n) { return fabs(nodes(n).work); });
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
