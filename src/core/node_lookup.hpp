#pragma once

#include <algorithm>
#include <stdexcept>
#include <vector>

#include "core/index_set.hpp"

namespace overwave {

/// A copy of an `IndexSet` for testing many nodes: it goes straight to a node's row, where the set
/// would search all of its spans.
class NodeLookup {
 public:
  explicit NodeLookup(const IndexSet& set);

  bool contains(const Index3& node) const { return contains(node, 1); }
  /// Whether it has all the nodes of a box.
  bool contains(const IndexBox& box) const;

  /// The place in storage order of a node of the set.
  int number(const Index3& node) const {
    const Stretch* const found = stretch_of(node);
    if (found == nullptr) throw std::logic_error("a node is missing from a set");
    return found->before + node[0] - found->begin;
  }

 private:
  struct Stretch {
    int begin, end;
    int before;  ///< the nodes of the earlier ones
  };

  bool contains(const Index3& first, int length) const {
    const Stretch* const found = stretch_of(first);
    return found != nullptr && first[0] + length <= found->end;
  }

  const Stretch* stretch_of(const Index3& first) const {
    if (!bounds_.contains(first)) return nullptr;
    const std::size_t row = row_of(first);
    const Stretch* const last = stretches_.data() + starts_[row + 1];
    const Stretch* const found =
        std::partition_point(stretches_.data() + starts_[row], last,
                             [&](const Stretch& s) { return s.end <= first[0]; });
    return found != last && found->begin <= first[0] ? found : nullptr;
  }

  std::size_t row_of(const Index3& node) const {
    return static_cast<std::size_t>(node[2] - bounds_.lo[2]) * bounds_.extent(1) +
           (node[1] - bounds_.lo[1]);
  }

  IndexBox bounds_;
  std::vector<int> starts_;  ///< the first stretch of each row of the bounds, and one past the last
  std::vector<Stretch> stretches_;
};

}  // namespace overwave
