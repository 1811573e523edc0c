#pragma once

// What takes energy from the waves at the nodes themselves: the medium's loss, and impedance walls.
// Both are implicit in time, so neither shortens the step or can give energy.

#include <array>
#include <map>
#include <tuple>
#include <vector>

#include "core/loss_step.hpp"
#include "core/sparse_rows.hpp"
#include "discrete/discretisation.hpp"
#include "discrete/operator_rows.hpp"

namespace overwave {

/// When a grid has its lossless U(n+1). An implicit grid has its losses in its matrix.
enum class LossStage { one_pass, two_passes, implicit };
inline constexpr std::array loss_stages{LossStage::one_pass, LossStage::two_passes,
                                        LossStage::implicit};

inline LossStage loss_stage(const Discretisation& discrete, int grid) {
  return discrete.plan.implicit[grid]      ? LossStage::implicit
         : discrete.takes_two_passes(grid) ? LossStage::two_passes
                                           : LossStage::one_pass;
}

/// An admittance in a step. With x the field at a port and W = x(n+1) - x(n-1), its flux is
///   f = resistance W + the filters of W + mass d2x + spring (d2x + 4 x(n)).
struct WallLaw {
  double resistance = 0, mass = 0, spring = 0;
  std::vector<Biquad> filters;

  /// The weight in f of W as it comes in, and of x(n+1).
  double direct() const;
  double inertia() const { return direct() + mass + spring; }
};

/// A grid, a node, and its place among the mask's extras or -1.
using PortNode = std::tuple<int, Index3, int>;

/// The impedance walls of one stage. A *port* reads the field at one place on a wall, and its flux
/// acts on the nodes round that place. Every rank holds all of them.
struct WallPorts {
  int count() const { return reading.rows(); }

  std::vector<WallLaw> laws;
  std::vector<int> law_of;  ///< by port
  std::vector<PortNode> nodes;
  std::map<PortNode, int> numbers;  ///< of those
  SparseRows reading;               ///< by port, over nodes
  SparseRows forcing;               ///< by node, over ports: what their fluxes take from d2U
  std::vector<double> yielding;  ///< by node: the part of a force that the medium's loss lets act
  /// On explicit grids, (1 + inertia coupling) f = what the lossless step would give. Sweeps of
  /// Jacobi's method solve that, with divisors so large that any number of them is passive.
  SparseRows coupling;
  std::vector<double> divisors;
  int sweeps = 0;
};

struct Losses {
  LossStep<double> step;
  std::array<WallPorts, loss_stages.size()> walls;

  const WallPorts& ports(LossStage stage) const { return walls[static_cast<int>(stage)]; }
};

/// Fits the medium's loss, and sets how it stiffens each grid. Throws InputError.
void fit_losses(Discretisation& discrete);
/// Sets `discrete.losses`, once the step is planned. Throws InputError.
void plan_losses(Discretisation& discrete);
WallPorts wall_ports(const Discretisation& discrete, const LossStep<double>& loss, LossStage stage);

/// The level of the medium's loss.
inline double loss_level(const DiscreteGrid& grid, const Index3& node) {
  return grid.survey.loss > 0 ? grid.medium->at(node).loss : 0;
}

/// Adds the losses' share to a row of the implicit matrix.
void add_losses(const Discretisation& discrete, int grid, const Index3& node, Stencil& row);

}  // namespace overwave
