// Difference operators at one node, as lists of weights. The kernels apply the same formulas.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <unordered_map>
#include <vector>

#include "geometry/component_grid.hpp"

namespace overwave {

struct NodeHash {
  std::size_t operator()(const Index3& node) const {
    return static_cast<std::size_t>(node[0] +
                                    1000003 * (node[1] + std::int64_t{1000003} * node[2]));
  }
};

/// The Laplacian in grid indices: the sum over axes of second d_kk + first d_k, and over pairs of
/// axes of cross d_kl. All include `squared_speed`, and so do the Laplacians of `Differences`.
struct LaplacianCoefficients {
  Vec3 second, first;
  Vec3 cross;                ///< for the axes (0, 1), (0, 2) and (1, 2); zero on an orthogonal grid
  double volume = 0;         ///< of a cell
  double squared_speed = 1;  ///< over that of the case's `wave_speed`

  /// The weight of a node in the inner product that makes the operator symmetric.
  double mass() const { return volume / squared_speed; }
};

LaplacianCoefficients laplacian_coefficients(const ComponentGrid& grid, const Index3& node);

/// Those of the grid's mapping alone, without a layer or a varying speed.
LaplacianCoefficients mapped_coefficients(const ComponentGrid& grid, const Index3& node);

/// Whether a box has its one plain stencil at a node, as it has in a uniform medium off its layers.
bool is_plain(const ComponentGrid& grid, const Index3& node);

/// The inverse of the longest stable explicit step, if the case's `wave_speed` is 1.
double stiffness(const ComponentGrid& grid, const Index3& node);

struct Weight {
  Index3 node;
  double value;
};
using Stencil = std::vector<Weight>;

/// Adds `scale` times `more`, merging the weights of equal nodes.
void add(Stencil& stencil, const Stencil& more, double scale = 1);

/// The operators of one grid. It keeps the coefficients that it has computed.
class Differences {
 public:
  explicit Differences(const ComponentGrid& grid) : grid_(grid) {}

  const LaplacianCoefficients& coefficients(const Index3& node);

  /// The lines between the nodes of a Laplacian or a wall condition, along each axis.
  const Index3& stride() const { return stride_; }
  void set_stride(const Index3& stride) { stride_ = stride; }

  Stencil laplacian(const Index3& node, int order);

  /// `outer` applied to the second-order Laplacian.
  Stencil of_laplacian(const Stencil& outer);

  /// a u + b du/dn at a node of a wall.
  Stencil wall_condition(const Index3& node, int axis, int side, int order) const;

  /// The sum over axes of weight (-D+ D-)^(order/2 + 1).
  Stencil upwind(const Index3& node, const Vec3& weight, int order) const;

 private:
  const ComponentGrid& grid_;
  Index3 stride_{1, 1, 1};
  std::optional<LaplacianCoefficients> plain_;
  std::unordered_map<Index3, LaplacianCoefficients, NodeHash> known_;
};

/// The weights of the values at 0, 1, ..., width - 1 in their polynomial's value at `at`.
std::array<double, 5> lagrange_weights(int width, double at);

}  // namespace overwave
