#pragma once

// The medium as a grid sees it. Speeds and densities are over the typical ones.

#include <array>
#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

#include "geometry/component_grid.hpp"
#include "physics/chunked_function.hpp"
#include "physics/medium.hpp"

namespace overwave {

struct MediumPoint {
  double speed = 1, density = 1;
  double loss = 0;     ///< its level
  bool usable = true;  ///< otherwise the medium is undefined there, and these values stand in
};

/// What a node stands for. These are the values at the node, unless a cell round it holds a jump.
struct NodeMedium {
  double modulus = 1;  ///< rho c^2, the inverse of the node's mass in a unit of volume
  double density = 1;
  double loss = 0;
  Vec3 resistance{1, 1, 1};  ///< the mean density along the edge ahead, by axis
  bool rough = false;        ///< they are means over a jump
  bool even = false;         ///< it is certain that the medium is the same as far as stencils reach

  double squared_speed() const { return modulus / density; }
};

/// Gives the medium at all nodes of a grid, ghosts and layers included. It keeps only a few tiles
/// of them. Safe to call from many threads at once.
class GridMedium {
 public:
  /// With `mirrored`, ghosts are always images of the nodes inside.
  GridMedium(ComponentGrid geometry, Medium medium, int scheme_order, bool mirrored);

  NodeMedium at(const Index3& node) const;
  /// Calls visit(tile, its nodes in storage order) from many threads, for tiles that cover a box.
  void for_each_tile(
      const IndexBox& nodes,
      const std::function<void(const IndexBox&, const std::vector<NodeMedium>&)>& visit) const;

  /// At a fractional index. A wall is a mirror.
  MediumPoint point(const Vec3& index) const;
  /// The same at the nodes of a box, except that a smooth medium goes on smoothly beyond a wall.
  /// Where the box passes a wall, it must hold five lines inside.
  std::vector<MediumPoint> samples(const IndexBox& nodes) const;

  const ComponentGrid grid;
  const int order;

 private:
  Vec3 folded(Vec3 index) const;
  MediumPoint point_of(double speed, double density, double attenuation) const;
  void continue_beyond(int face, const IndexBox& nodes, std::vector<MediumPoint>& points) const;

  Medium medium_;
  std::array<std::shared_ptr<const ChunkedFunction>, 3> chunked_;  ///< null for a constant
  bool mirrored_;
  std::uint64_t identity_;
};

/// Tiles of the size that one thread takes, which cover a box.
std::vector<IndexBox> medium_tiles(const IndexBox& nodes, int dimension);

/// Where a fractional index takes its medium from. In a supergrid layer that levels off, within
/// about ten cells of the side, since a kink would reflect. A matched layer needs a medium that is
/// constant along its lines. A `part` under 1 goes less far, for a medium that ends.
Vec3 levelled_index(const ComponentGrid& grid, const Vec3& index, double part = 1);

/// Values further than this from the typical one would overflow, or are rounding error about zero.
inline bool is_usable(double relative) { return relative > 1e-9 && relative < 1e9; }

}  // namespace overwave
