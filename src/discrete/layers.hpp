// The weights of supergrid layers, and the initial data in layers of either kind.
#pragma once

#include <array>
#include <vector>

#include "discrete/discretisation.hpp"

namespace overwave {

/// What a step applies along one axis on one line of a box with layers, at the case's `wave_speed`.
struct LineWeights {
  double second, first;  ///< of the Laplacian, with (c dt)^2
  /// G, of the velocity's differences from the nodes -2, -1, 1 and 2 lines away.
  std::array<double, 4> damping;
};

/// The weights of the lines `begin` to before `end`.
std::vector<LineWeights> line_weights(const Discretisation& discrete, int grid, int axis, int begin,
                                      int end);

/// The share of the initial data that a node takes. A layer takes all of it, as a larger box would,
/// unless its wide cells would turn the data into noise. Then the data fades out before they do.
class LayerTaper {
 public:
  explicit LayerTaper(const Discretisation& discrete);

  bool has_layers() const { return has_layers_; }

  double operator()(int grid, const Index3& node) const;

 private:
  const OversetGrid& overset_;
  std::vector<std::array<double, 6>> ends_;  ///< by grid and face: the depth at which it is gone
  bool has_layers_ = false;
};

}  // namespace overwave
