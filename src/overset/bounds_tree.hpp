#pragma once

#include <utility>
#include <vector>

#include "overset/bounds.hpp"

namespace overwave {

/// A binary tree over boxes in space, so that a search near a point costs the logarithm of their
/// number. Safe to query from many threads at once.
class BoundsTree {
 public:
  BoundsTree() = default;
  explicit BoundsTree(const std::vector<Bounds>& boxes);

  /// Calls `visit` with the number of each box within `reach` of x, roughly the nearest first.
  /// It returns the reach for the rest of the search, so a negative one ends it.
  template <class Visit>
  void search(const Vec3& x, double reach, const Visit& visit) const {
    if (!nodes_.empty() && nodes_[0].bounds.distance(x) <= reach) descend(0, x, reach, visit);
  }

  /// Whether `accept` is true for the number of some box that meets a region. It stops at the
  /// first.
  template <class Accept>
  bool any_meeting(const Bounds& region, const Accept& accept) const {
    return first_meeting(region, accept) < nodes_.size();
  }

  /// Whether some box meets a region. `hint` may be any number. A search leaves in it where it
  /// succeeded, and the next one tries there first.
  bool meets(const Bounds& region, std::size_t& hint) const {
    if (hint < nodes_.size() && nodes_[hint].box >= 0 && meet(nodes_[hint].bounds, region))
      return true;
    const std::size_t found = first_meeting(region, [](int /*box*/) { return true; });
    if (found < nodes_.size()) hint = found;
    return found < nodes_.size();
  }

  /// Of all the boxes, of which there must be one.
  const Bounds& bounds() const { return nodes_.front().bounds; }

 private:
  struct Node {
    Bounds bounds;
    int box;    ///< of a leaf, else negative
    int after;  ///< the node after its descendants; its first child is the next node
  };

  static bool meet(const Bounds& a, const Bounds& b) {
    return a.min[0] <= b.max[0] && b.min[0] <= a.max[0] && a.min[1] <= b.max[1] &&
           b.min[1] <= a.max[1] && a.min[2] <= b.max[2] && b.min[2] <= a.max[2];
  }

  /// The leaf of that box, or the number of nodes if there is none.
  template <class Accept>
  std::size_t first_meeting(const Bounds& region, const Accept& accept) const {
    std::size_t number = 0;
    while (number < nodes_.size()) {
      const Node& node = nodes_[number];
      const bool met = meet(node.bounds, region);
      if (met && node.box >= 0 && accept(node.box)) break;
      number = met ? number + 1 : node.after;
    }
    return number;
  }

  void add_node(const std::vector<Bounds>& boxes, int* first, int* last);

  template <class Visit>
  void descend(int number, const Vec3& x, double& reach, const Visit& visit) const {
    const Node& node = nodes_[number];
    if (node.box >= 0) {
      reach = visit(node.box);
      return;
    }
    std::pair near(nodes_[number + 1].bounds.distance(x), number + 1);
    const int second = nodes_[number + 1].after;
    std::pair far(nodes_[second].bounds.distance(x), second);
    if (far < near) std::swap(near, far);
    if (near.first <= reach) descend(near.second, x, reach, visit);
    if (far.first <= reach) descend(far.second, x, reach, visit);
  }

  std::vector<Node> nodes_;
};

}  // namespace overwave
