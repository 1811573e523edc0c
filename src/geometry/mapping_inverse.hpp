#pragma once

#include <array>
#include <optional>
#include <vector>

#include "core/index_box.hpp"
#include "geometry/mapping.hpp"

namespace overwave {

/// `locate` for a mapping with no analytic inverse: a tree of bounding boxes over tiles of a few
/// cells, then Newton's method within each tile whose box holds the point. Starting from the
/// nearest nodes instead would fail beside a thin body, where they may all lie on its other side.
/// Safe to query from many threads at once.
class MappingInverse {
 public:
  /// Covers `nodes`, which should include the lines that the sides have room for, and one line
  /// further. Calls `mapping.position`; `mapping` must outlive the inverse.
  MappingInverse(const Mapping& mapping, int dimension, const IndexBox& nodes,
                 const std::array<bool, 3>& periodic);

  /// An index within `nodes` if there is one, else the one least far outside, else nothing.
  std::optional<Vec3> locate(const Vec3& x) const;

 private:
  /// Stored depth first, so that a search needs no stack.
  struct Branch {
    Vec3 min, max;
    IndexBox nodes;
    int after = 0;  ///< the first branch that is not part of this one
  };

  void add_branch(const IndexBox& nodes);
  void bound_tile(Branch& tile) const;
  std::optional<Vec3> solve_in_tile(const IndexBox& tile, const Vec3& x) const;
  double distance_outside(const Vec3& index) const;

  const Mapping& mapping_;
  int dimension_;
  IndexBox nodes_;
  std::array<bool, 3> periodic_;
  std::vector<Branch> branches_;
};

}  // namespace overwave
