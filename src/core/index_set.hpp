#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "core/index_box.hpp"

namespace overwave {

/// The nodes begin <= i < end of the row (j, k).
struct Span {
  int k, j, begin, end;

  Index3 first() const { return {begin, j, k}; }
  int length() const { return end - begin; }
};

/// A set of nodes held as sorted spans, so its memory follows its surface and not its volume.
class IndexSet {
 public:
  IndexSet() = default;
  explicit IndexSet(const IndexBox& box);
  /// The spans may come in any order, and may overlap.
  explicit IndexSet(std::vector<Span> spans);
  explicit IndexSet(const std::vector<Index3>& nodes);

  const std::vector<Span>& spans() const { return spans_; }
  bool empty() const { return spans_.empty(); }
  std::int64_t size() const;
  bool contains(const Index3& node) const;
  /// The smallest box that holds the set; empty if the set is.
  IndexBox bounds() const;

  IndexSet shifted(const Index3& by) const;
  IndexSet clipped(const IndexBox& box) const;
  /// The union of the set's shifts by `from` to `to` nodes along one axis.
  IndexSet swept(int axis, int from, int to) const;

  friend IndexSet operator|(const IndexSet& a, const IndexSet& b);
  friend IndexSet operator&(const IndexSet& a, const IndexSet& b);
  friend IndexSet operator-(const IndexSet& a, const IndexSet& b);

 private:
  void append(const Span& span);

  std::vector<Span> spans_;
};

/// Visits the nodes in storage order.
template <class Visit>
void for_each_node(const IndexSet& set, Visit&& visit) {
  for (const Span& span : set.spans()) {
    for (int i = span.begin; i < span.end; ++i) visit(Index3{i, span.j, span.k});
  }
}

/// The same in no order, from all of the host's threads if the set is large. `visit` must not
/// throw.
void for_each_node_in_threads(const IndexSet& set, const std::function<void(const Index3&)>& visit);

}  // namespace overwave
