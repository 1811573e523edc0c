#include "discrete/subdomain.hpp"

#include <algorithm>

#include "discrete/node_roles.hpp"
#include "geometry/absorbing_layer.hpp"

namespace overwave {
namespace {

template <class Operation>
Region patchwise(const Region& a, const Region& b, const Operation& operation) {
  Region result{std::vector<IndexSet>(a.sets.size())};
  std::transform(a.sets.begin(), a.sets.end(), b.sets.begin(), result.sets.begin(), operation);
  return result;
}

}  // namespace

Region operator|(const Region& a, const Region& b) { return patchwise(a, b, std::bit_or<>()); }
Region operator&(const Region& a, const Region& b) { return patchwise(a, b, std::bit_and<>()); }
Region operator-(const Region& a, const Region& b) { return patchwise(a, b, std::minus<>()); }

Subdomain::Subdomain(const Discretisation& whole, int rank)
    : discrete(whole),
      layout(whole.overset, whole.partition, rank),
      advanced(region([&](const StoredPatch& patch) {
        return advanced_nodes(grid(patch), mask(patch)).clipped(patch.nodes);
      })),
      implicit(select(advanced,
                      [&](int number) {
                        return discrete.plan.implicit[number] && !discrete.is_matrix_free(number);
                      })),
      shown(region([&](const StoredPatch& patch) {
        return (mask(patch).discretisation | mask(patch).fringe).clipped(patch.nodes);
      })),
      cut(region([&](const StoredPatch& patch) { return mask(patch).cut.clipped(patch.nodes); })) {}

Region Subdomain::region(const std::function<IndexSet(const StoredPatch&)>& set_of) const {
  Region result;
  for (const StoredPatch& patch : layout.patches()) result.sets.push_back(set_of(patch));
  return result;
}

Region Subdomain::stated() const {
  return region([&](const StoredPatch& patch) {
    return IndexSet(intersection(patch.nodes, stated_nodes(grid(patch))));
  });
}

Region Subdomain::select(const Region& region, const std::function<bool(int)>& keep) const {
  Region result{std::vector<IndexSet>(region.sets.size())};
  for (std::size_t n = 0; n < region.sets.size(); ++n) {
    if (keep(layout.patches()[n].grid)) result.sets[n] = region.sets[n];
  }
  return result;
}

Region Subdomain::reach(const Region& region,
                        IndexSet (*stencil)(const ComponentGrid&, const IndexSet&, int),
                        int size) const {
  Region result;
  for (std::size_t n = 0; n < region.sets.size(); ++n) {
    result.sets.push_back(stencil(grid(layout.patches()[n]), region.sets[n], size));
  }
  return result;
}

Region Subdomain::reach(const Region& region,
                        IndexSet (*stencil)(const ComponentGrid&, const IndexSet&, int),
                        int (*size_at)(int), int order) const {
  Region result;
  for (std::size_t n = 0; n < region.sets.size(); ++n) {
    const DiscreteGrid& own = grid(layout.patches()[n]);
    result.sets.push_back(stencil(own, region.sets[n], size_at(order_on(own, order))));
  }
  return result;
}

std::vector<int> Subdomain::slots(const Region& region) const {
  std::vector<int> list;
  for (std::size_t n = 0; n < region.sets.size(); ++n) {
    for_each_node(region.sets[n],
                  [&](const Index3& node) { list.push_back(layout.patches()[n].slot(node)); });
  }
  return list;
}

Region Subdomain::columns_of(const SparseRows& rows) const {
  SlotSet read(layout.size());
  for (const int slot : rows.columns) read.add(slot);
  return marked(read);
}

Region Subdomain::marked(const SlotSet& slots) const {
  return region([&](const StoredPatch& patch) {
    std::vector<Span> spans;
    for_each_node(patch.stored.face(0, 0), [&](const Index3& first) {
      const int row = patch.slot(first);
      const int end = row + patch.stored.extent(0);
      for (int begin = slots.find(true, row, end); begin != end;) {
        const int past = slots.find(false, begin, end);
        spans.push_back({first[2], first[1], first[0] + begin - row, first[0] + past - row});
        begin = slots.find(true, past, end);
      }
    });
    return IndexSet(std::move(spans));
  });
}

}  // namespace overwave
