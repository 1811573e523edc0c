// Constraints on a wave, checked against the wave itself. Messages between ranks are included.
#include "discrete/device/constraints.hpp"
#include "discrete/device/field_sums.hpp"
#include "discrete/device/wall_data.hpp"
#include "overset/reach.hpp"
#include "studies/bench/scenes.hpp"
#include "studies/device/samples.hpp"

namespace overwave::benchmarks {
namespace {

BenchRow measure(const Setting& setting, const DeviceGrid& grid, const Region& wanted) {
  const Discretisation& discrete = grid.discrete;
  ConstraintBuilder builder{grid, setting.world, [] { return false; }, {}};
  Constraints constraints(builder, wanted, Constraints::as_levels);
  const WallData data(discrete, builder.data_points.points(), setting.world);
  const DataLevels start = data.blend({{0}});
  const auto wave = [&](int number, const Index3& node) {
    return discrete.problem.exact->value(discrete.grids[number].position(node), {}, 0);
  };
  const AnyField u = constraints.make_field("overwave::bench_field", setting.single);
  grid.fill(wave, "", u);
  set_zero(grid.space, grid.nodes(wanted), u);

  BenchRow row;
  row.seconds = time_calls(setting, [&] { constraints.apply(u, start); });
  row.error = sampled_error(
      grid, wanted, u,
      [&](const StoredPatch& patch, const Index3& node) { return wave(patch.grid, node); },
      setting.world);
  row.tolerance = wave_tolerance(setting);
  row.points = count_points(wanted, setting.world);
  row.bytes_per_point =
      2 * setting.word() + setting.world.sum(static_cast<double>(constraints.table_bytes())) /
                               static_cast<double>(row.points);
  return row;
}

}  // namespace

BenchRow interpolation(const Setting& setting) {
  const Discretisation discrete =
      discretise(scene_problem(Scene::two_boxes, setting, Stepping::explicit_steps), setting.world);
  const DeviceGrid grid(Space(), discrete, setting.world.rank());
  return measure(setting, grid, grid.region([&](const StoredPatch& patch) {
    return grid.mask(patch).fringe.clipped(patch.nodes);
  }));
}

BenchRow wall_closure(const Setting& setting) {
  const Discretisation discrete =
      discretise(scene_problem(Scene::ring, setting, Stepping::explicit_steps), setting.world);
  const DeviceGrid grid(Space(), discrete, setting.world.rank());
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
