#pragma once

#include <array>
#include <vector>

#include "discrete/discretisation.hpp"

namespace overwave {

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
