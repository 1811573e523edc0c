// Closures of a wave, checked against the wave itself. Messages between ranks are included.
#include "bench/samples.hpp"
#include "bench/scenes.hpp"
#include "overset/reach.hpp"
#include "stepping/closure.hpp"
#include "stepping/field_sums.hpp"
#include "stepping/wall_data.hpp"

namespace overwave::benchmarks {
namespace {

BenchRow measure(const Setting& setting, const DeviceGrid& grid, const Region& wanted) {
  const Problem& problem = grid.problem;
  ClosureWorkshop workshop{grid, setting.world, [] { return false; }, {}};
  Closure closure(workshop, wanted);
  const WallData data(problem, workshop.data_points.points(), setting.world);
  const DataLevels start = data.blend({{0}});
  const auto wave = [&](int number, const Index3& node) {
    return problem.spec.exact->value(problem.overset.grids[number].position(node), {}, 0);
  };
  const AnyField u = swept_field("overwave::bench_field", workshop.slots, setting.single);
  grid.fill(wave, "", u);
  set_zero(grid.runs(wanted), u);

  BenchRow row;
  row.seconds = time_calls(setting, [&] { closure.apply(u, start); });
  row.error = sampled_error(
      grid, wanted, u,
      [&](const StoredPatch& patch, const Index3& node) { return wave(patch.grid, node); },
      setting.world);
  row.tolerance = wave_tolerance(setting);
  row.points = count_points(wanted, setting.world);
  row.bytes_per_point =
      2 * setting.word() + setting.world.sum(static_cast<double>(closure.table_bytes())) /
                               static_cast<double>(row.points);
  return row;
}

}  // namespace

BenchRow interpolation(const Setting& setting) {
  const Problem problem = prepare_scene(Scene::two_boxes, setting, {"scheme.stepping=explicit"});
  const DeviceGrid grid(problem, setting.world.rank());
  return measure(setting, grid, grid.region([&](const StoredPatch& patch) {
    return grid.mask(patch).fringe.clipped(patch.nodes);
  }));
}

BenchRow wall_closure(const Setting& setting) {
  const Problem problem = prepare_scene(Scene::ring, setting, {"scheme.stepping=explicit"});
  const DeviceGrid grid(problem, setting.world.rank());
  const Region read = grid.reach(grid.advanced, star_reach, halo_width(setting.order));
  const Region inside = grid.region([&](const StoredPatch& patch) {
    // Across the periodic seam the neighbours are copies, not ghosts.
    IndexBox nodes = grid.grid(patch).nodes;
    nodes.lo[0] = patch.stored.lo[0];
    nodes.hi[0] = patch.stored.hi[0];
    return IndexSet(nodes);
  });
  return measure(setting, grid, read - inside);
}

}  // namespace overwave::benchmarks
