#include "core/node_lookup.hpp"

#include <numeric>

namespace overwave {

NodeLookup::NodeLookup(const IndexSet& set)
    : bounds_(set.bounds()),
      starts_(static_cast<std::size_t>(bounds_.extent(1)) * bounds_.extent(2) + 1) {
  stretches_.reserve(set.spans().size());
  std::int64_t before = 0;
  for (const Span& span : set.spans()) {
    ++starts_[row_of(span.first()) + 1];
    stretches_.push_back({span.begin, span.end, static_cast<int>(before)});
    before += span.length();
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
}

bool NodeLookup::contains(const IndexBox& box) const {
  for (int k = box.lo[2]; k < box.hi[2]; ++k) {
    for (int j = box.lo[1]; j < box.hi[1]; ++j) {
      if (!contains({box.lo[0], j, k}, box.extent(0))) return false;
    }
  }
  return true;
}

}  // namespace overwave
