#include "library/kept_results.hpp"
#include "physics/excitation.hpp"

#include <algorithm>

namespace overwave {
namespace {

/// The stored nodes of a grid, from all ranks.
template <class Values>
std::vector<double> whole_grid(int number, const Values& values_of, const Discretisation& discrete,
                               const Communicator& world) {
  constexpr std::size_t most = std::size_t{1} << 27;
  const IndexBox nodes = stored_nodes(discrete.overset.grids[number], Seam::closed);
  std::vector<double> all;
  world.together([&] {
    all.resize(nodes.size());
    for (const int patch : discrete.partition.of_grid[number]) {
      if (discrete.partition.patches[patch].rank != world.rank()) continue;
      for (const Slab& slab : slabs_of(discrete, patch, Seam::closed)) {
        const auto values = values_of(slab);
        for_each_node(slab.nodes.face(0, 0), [&](const Index3& row) {
          std::copy_n(&values[slab.nodes.offset(row)], slab.nodes.extent(0),
                      &all[nodes.offset(row)]);
        });
      }
    }
  });
  for (std::size_t first = 0; first < all.size(); first += most)
    world.sum(&all[first], static_cast<int>(std::min(most, all.size() - first)));
  return all;
}

ResultGrid bare_grid(int number, const Discretisation& discrete, const Communicator& world) {
  const ComponentGrid& grid = discrete.overset.grids[number];
  const IndexBox nodes = stored_nodes(grid, Seam::closed);
  ResultGrid kept;
  kept.name = grid.name;
  kept.dimension = grid.dimension;
  kept.extent = {nodes.extent(0), nodes.extent(1), nodes.extent(2)};
  const std::vector<double> roles = whole_grid(
      number, [&](const Slab& slab) { return mask_values(discrete, slab); }, discrete, world);
  kept.mask.assign(roles.begin(), roles.end());
  if (const std::optional<Lattice> lattice = lattice_of(grid)) {
    kept.origin = lattice->origin;
    kept.spacing = lattice->spacing;
    return kept;
  }
  for_each_node(nodes, [&](const Index3& node) {
    const Vec3 x = grid.position(node);
    kept.points.insert(kept.points.end(), x.begin(), x.end());
  });
  return kept;
}

}  // namespace

void keep_field(Results& results, const std::string& name, const SlabValues& values,
                const Discretisation& discrete, const Communicator& world) {
  for (std::size_t n = 0; n < discrete.grids.size(); ++n) {
    if (results.grids.size() == n)
      results.grids.push_back(bare_grid(static_cast<int>(n), discrete, world));
    results.grids[n].fields[name] = whole_grid(static_cast<int>(n), values, discrete, world);
  }
}

void keep_traces(Results& results, const std::vector<double>& traces,
                 const Discretisation& discrete, const Communicator& world) {
  if (!discrete.problem.receivers) return;
  for (const Receiver& receiver : discrete.problem.receivers->points)
    results.receivers.push_back(receiver.name);
  results.traces = traces;
  share_from_root(results.traces, world);
  results.times.resize(results.traces.size() / results.receivers.size());
  for (std::size_t n = 0; n < results.times.size(); ++n)
    results.times[n] = discrete.time_of_step(static_cast<std::int64_t>(n));
}

}  // namespace overwave
