#include "discrete/cut/cut_plan.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "overset/grid_finder.hpp"

namespace overwave {
namespace {

/// One grid's operator, as a rank sees it.
struct CutShare {
  int grid;
  const CutOperator& cut;
  std::vector<int> owners;  ///< by unknown
  std::vector<int> places;  ///< in the rank's array, by column
};

/// Calls visit(row, column) for the unknowns that rows read.
template <class Visit>
void for_each_read(const CutOperator& cut, const Visit& visit) {
  for (const SparseRows* rows : {&cut.laplacian, &cut.remainder}) {
    for_each_entry(*rows, [&](int row, int column, double /*weight*/) {
      if (column < static_cast<int>(cut.unknowns.size())) visit(row, column);
    });
  }
}

/// Unknowns by the rank that they go to or come from. Each is a share's number and a column.
using Traffic = std::map<int, std::set<std::pair<std::size_t, int>>>;

std::vector<Message> messages_of(const Traffic& traffic) {
  std::vector<Message> messages;
  int offset = 0;
  for (const auto& [rank, unknowns] : traffic) {
    messages.push_back({rank, offset, static_cast<int>(unknowns.size())});
    offset += messages.back().count;
  }
  return messages;
}

}  // namespace

std::optional<int> slot_of(const Subdomain& local, int grid, const CutUnknown& unknown) {
  const StoredPatch* patch = local.layout.find(local.discrete.partition.owner(grid, unknown.node));
  if (patch == nullptr) return std::nullopt;
  return unknown.extra < 0 ? patch->slot(unknown.node)
                           : local.layout.slot_of({grid, unknown.extra});
}

CutPlan::CutPlan(const Subdomain& local, int rank) {
  const Discretisation& discrete = local.discrete;
  std::vector<CutShare> shares;
  Traffic outgoing, incoming;
  for (int grid = 0; grid < static_cast<int>(discrete.grids.size()); ++grid) {
    if (!discrete.grids[grid].cut) continue;
    const CutOperator& cut = *discrete.grids[grid].cut;
    CutShare& share = shares.emplace_back(
        CutShare{grid, cut, {}, std::vector<int>(cut.unknowns.size() + cut.data.size(), -1)});
    for (const CutUnknown& unknown : cut.unknowns)
      share.owners.push_back(
          discrete.partition.patches[discrete.partition.owner(grid, unknown.node)].rank);
    if (static_cast<std::size_t>(std::count(share.owners.begin(), share.owners.end(), rank)) ==
        share.owners.size())
      continue;
    for_each_read(cut, [&](int row, int column) {
      const int reader = share.owners[row], holder = share.owners[column];
      if (reader == holder) return;
      if (holder == rank) outgoing[reader].emplace(shares.size() - 1, column);
      if (reader == rank) incoming[holder].emplace(shares.size() - 1, column);
    });
  }
  sends = messages_of(outgoing);
  receives = messages_of(incoming);

  // The stepped unknowns of all grids come first, then those that are passed, and then the rest.
  std::vector<std::pair<CutShare*, int>> order;
  for (int kind = 0; kind < 3; ++kind) {
    for (CutShare& share : shares) {
      const std::array ends{0, share.cut.stepped, share.cut.passed,
                            static_cast<int>(share.owners.size())};
      for (int n = ends[kind]; n < ends[kind + 1]; ++n) {
        if (share.owners[n] != rank) continue;
        share.places[n] = static_cast<int>(order.size());
        order.emplace_back(&share, n);
      }
    }
    if (kind < 2) (kind == 0 ? stepped : passed) = static_cast<int>(order.size());
  }
  for (const auto& message : outgoing) {
    for (const auto& [share, column] : message.second) sent.push_back(shares[share].places[column]);
  }
  first_datum = static_cast<int>(order.size() + sent.size());
  for (const auto& message : incoming) {
    for (const auto& [share, column] : message.second) shares[share].places[column] = first_datum++;
  }

  const auto place_of = [&](CutShare& share, std::size_t column) {
    if (share.places[column] >= 0) return share.places[column];
    data.push_back(share.cut.data[column - share.owners.size()]);
    cells.push_back(cell_size(discrete.grids[share.grid], {}));
    return share.places[column] = first_datum + static_cast<int>(data.size()) - 1;
  };
  const auto add_row = [&](CutShare& share, const SparseRows& from, int row, int power,
                           SparseRows& to) {
    const double factor = std::pow(discrete.plan.dt, power);
    for (auto n = from.starts[row]; n < from.starts[row + 1]; ++n)
      to.add(place_of(share, from.columns[n]), factor * from.weights[n]);
    to.end_row();
  };
  for (const auto& [from, to] :
       {std::pair{&CutOperator::laplacian, &laplacian}, {&CutOperator::remainder, &remainder}}) {
    std::size_t entries = 0;
    for (const auto& [share, n] : order) {
      const SparseRows& rows = share->cut.*from;
      entries += n < rows.rows() ? rows.starts[n + 1] - rows.starts[n] : 0;
    }
    to->columns.reserve(entries);
    to->weights.reserve(entries);
  }
  for (const auto& [share, n] : order) {
    const CutOperator& cut = share->cut;
    const CutUnknown& unknown = cut.unknowns[n];
    own.push_back({*slot_of(local, share->grid, unknown),
                   unknown.wave < 0 ? -1 : place_of(*share, cut.unknowns.size() + unknown.wave),
                   unknown.mass});
    if (n < cut.passed) add_row(*share, cut.laplacian, n, 2, laplacian);
    if (n < cut.stepped) add_row(*share, cut.remainder, n, cut.remainder_power, remainder);
  }
}

}  // namespace overwave
