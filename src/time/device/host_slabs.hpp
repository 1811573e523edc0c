// Host code at the nodes of a time level, for functions that no kernel can evaluate.
#pragma once

#include <algorithm>
#include <vector>

#include "discrete/device/device_grid.hpp"
#include "kernels/measures.hpp"

namespace overwave {

/// The largest `magnitude` of visit(node) over these spans, from all of the host's threads.
template <class Visit>
double largest_in_threads(const Span* first, const Span* last, const Visit& visit) {
  double largest = 0;
#pragma omp parallel for reduction(max : largest) schedule(dynamic, 4) if (last - first > 16)
  for (const Span* span = first; span < last; ++span) {
    const Span row = *span;
    for (int i = row.begin; i < row.end; ++i) {
      const double size = magnitude(visit(Index3{i, row.j, row.k}));
      largest = size > largest ? size : largest;
    }
  }
  return largest;
}

template <class Visit>
double largest_in_threads(const IndexSet& set, const Visit& visit) {
  return largest_in_threads(set.spans().data(), set.spans().data() + set.spans().size(), visit);
}

enum class FieldAccess { read, write };

/// The largest `magnitude` of visit(patch, node, u), where u is the field's value at the node. A
/// CPU works in place. From a GPU, slabs of a few megabytes come to the host, and go back if they
/// were written.
template <class Visit>
double largest_on_host(const DeviceGrid& grid, const Region& nodes, const AnyField& field,
                       FieldAccess access, const Visit& visit) {
  constexpr int slab_slots = 1 << 19;
  return with_values(field, [&](auto values) {
    using Real = typename decltype(values)::value_type;
    std::vector<Real> slab;
    double largest = 0;
    for (std::size_t n = 0; n < nodes.sets.size(); ++n) {
      const StoredPatch& patch = grid.layout.patches()[n];
      const Span* const end = nodes.sets[n].spans().data() + nodes.sets[n].spans().size();
      for (const Span *first = nodes.sets[n].spans().data(), *last = end; first != end;
           first = last) {
        const int start = patch.slot(first->first());
        last = runs_on_host ? end : std::partition_point(first, end, [&](const Span& span) {
          return patch.slot(span.first()) < start + slab_slots;
        });
        const auto part =
            slice(values, start, patch.slot(last[-1].first()) + last[-1].length() - start);
        slab.resize(runs_on_host ? 0 : part.size());
        const HostValues<Real> copy(slab.data(), slab.size());
        if (!runs_on_host) Kokkos::deep_copy(copy, part);
        Real* const u = runs_on_host ? part.data() : slab.data();
        largest = std::max(largest, largest_in_threads(first, last, [&](const Index3& node) {
                             return visit(patch, node, u[patch.slot(node) - start]);
                           }));
        if (!runs_on_host && access == FieldAccess::write) Kokkos::deep_copy(part, copy);
      }
    }
    return largest;
  });
}

}  // namespace overwave
