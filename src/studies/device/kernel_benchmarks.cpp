// Kernels on random data, checked against the host's rows of weights, and constraints on a wave.
#include <algorithm>
#include <cmath>
#include <functional>

#include "discrete/device/field_sums.hpp"
#include "discrete/device/upwinding.hpp"
#include "discrete/dissipation.hpp"
#include "kernels/stream.hpp"
#include "linear/device/vectors.hpp"
#include "overset/reach.hpp"
#include "studies/bench/benchmarks.hpp"
#include "time/implicit_rows.hpp"
#include "time/planner.hpp"

namespace overwave::benchmarks {
namespace {

// Checks a kernel's answer at a few points.

using Expected = std::function<double(const StoredPatch& patch, const Index3& node)>;

/// The largest difference over all ranks, at the ends and middles of some of the region's rows.
inline double sampled_error(const DeviceGrid& grid, const Region& region, const AnyField& field,
                            const Expected& expected, const Communicator& world) {
  double error = 0;
  for (std::size_t n = 0; n < region.sets.size(); ++n) {
    const StoredPatch& patch = grid.layout.patches()[n];
    const std::vector<Span>& spans = region.sets[n].spans();
    for (std::size_t row = 0; row < spans.size(); row += 1 + spans.size() / 37) {
      for (const int along : {0, spans[row].length() / 2, spans[row].length() - 1}) {
        const Index3 node = shifted(spans[row].first(), 0, along);
        double value = 0;
        grid.read(field, patch, {node, {node[0] + 1, node[1] + 1, node[2] + 1}}, &value);
        error = std::max(error, magnitude(value - expected(patch, node)));
      }
    }
  }
  return world.max(error);
}

inline std::int64_t count_points(const Region& region, const Communicator& world) {
  return std::llround(world.sum(static_cast<double>(region.size())));
}

enum Seed { first_seed, second_seed };

AnyField noisy_field(std::size_t size, Seed seed, bool single) {
  AnyField field = zero_field("overwave::bench_field", size, single);
  with_values(field, [&](auto u) { fill_noise(Space(), seed, u); });
  return field;
}

double apply_to_noise(const Stencil& stencil, const StoredPatch& patch) {
  double sum = 0;
  for (const Weight& weight : stencil) {
    sum += weight.value * noise(patch.slot(weight.node), first_seed);
  }
  return sum;
}

/// Checks the first call of a kernel that writes `result` at the advanced points, then times it.
BenchRow measure(const Setting& setting, const DeviceGrid& grid, int words,
                 const std::function<void()>& call, const AnyField& result,
                 const Expected& expected) {
  BenchRow row;
  call();
  row.error = sampled_error(grid, grid.advanced, result, expected, setting.world);
  row.tolerance = setting.rounding();
  row.points = count_points(grid.advanced, setting.world);
  row.bytes_per_point = words * setting.word();
  row.seconds = time_calls(setting, call);
  return row;
}

BenchRow stencil(const Setting& setting, Scene scene, int words) {
  const Discretisation discrete =
      discretise(scene_problem(scene, setting, Stepping::explicit_steps), setting.world);
  const DeviceGrid grid(Space(), discrete, setting.world.rank());
  const SpatialOperator right_side(grid, grid.advanced, grid.levels, setting.order, setting.single);
  const AnyField current = noisy_field(grid.layout.size(), first_seed, setting.single);
  const AnyField previous = noisy_field(grid.layout.size(), second_seed, setting.single);
  const auto expected = [&](const StoredPatch& patch, const Index3& node) {
    const Stencil row = OperatorRows(grid.grid(patch))
                            .polynomial(node, discrete.weights(patch.grid).right, setting.order,
                                        discrete.squared_step());
    return apply_to_noise(row + Stencil{{node, 2}}, patch) - noise(patch.slot(node), second_seed);
  };
  return measure(
      setting, grid, words, [&] { right_side.advance(current, previous); }, previous, expected);
}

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

double time_calls(const Setting& setting, const std::function<void()>& call,
                  const std::function<double()>& clock) {
  constexpr int batches = 4;
  const auto batch = [&](int calls) {
    wait_for(Space());
    setting.world.barrier();
    const double start = clock();
    for (int n = 0; n < calls; ++n) call();
    wait_for(Space());
    return setting.world.max(clock() - start) / calls;
  };
  const auto calls = static_cast<int>(
      std::clamp(std::ceil(setting.seconds / (batches * std::max(batch(2), 1e-7))), 1.0, 1e6));
  double best = batch(calls);
  for (int n = 1; n < batches; ++n) best = std::min(best, batch(calls));
  return best;
}

double time_calls(const Setting& setting, const std::function<void()>& call) {
  const Kokkos::Timer timer;
  return time_calls(setting, call, [&] { return timer.seconds(); });
}

BenchRow memory_stream(const Setting& setting) {
  const std::int64_t share = (setting.size + setting.world.size() - 1) / setting.world.size();
  BenchRow row;
  row.points = share * setting.world.size();
  row.bytes_per_point = 3 * setting.word();
  if (share > 2'000'000'000 ||
      2 * setting.word() * static_cast<double>(row.points) > available_memory(setting.world)) {
    throw InputError("--sizes", std::to_string(setting.size) + " points do not fit in memory",
                     "Use a smaller size, or more ranks and nodes.");
  }
  const AnyField a = noisy_field(share, first_seed, setting.single);
  const AnyField b = noisy_field(share, second_seed, setting.single);
  with_precision(setting.single, [&](auto real) {
    auto written = a.as(real);
    auto read = b.as(real);
    const auto call = [&] {
      stream(Space(), written, read);
      std::swap(written, read);
    };
    call();
    const auto last = static_cast<int>(share - 1);
    row.error =
        setting.world.max(magnitude(download(slice(read, last, 1))[0] -
                                    2.0 * noise(last, second_seed) + noise(last, first_seed)));
    row.seconds = time_calls(setting, call);
  });
  return row;
}

BenchRow box_stencil(const Setting& setting) { return stencil(setting, Scene::box, 3); }

BenchRow curved_stencil(const Setting& setting) {
  return stencil(setting, Scene::ring, curved_words(setting));
}

BenchRow upwind_correction(const Setting& setting) {
  const Discretisation discrete = discretise(scene_problem(Scene::box, setting), setting.world);
  const DeviceGrid grid(Space(), discrete, setting.world.rank());
  const UpwindOperator upwind(grid, grid.advanced, grid.levels);
  const AnyField change = noisy_field(grid.layout.size(), first_seed, setting.single);
  const AnyField next = noisy_field(grid.layout.size(), second_seed, setting.single);
  const auto expected = [&](const StoredPatch& patch, const Index3& node) {
    OperatorRows rows(grid.grid(patch));
    const DampingWeights weights = Dissipation(discrete, patch.grid).at(rows.coefficients(node));
    return noise(patch.slot(node), second_seed) -
           apply_to_noise(rows.dissipation(node, weights, setting.order, discrete.squared_step()),
                          patch);
  };
  return measure(
      setting, grid, 3, [&] { upwind.subtract(change, next); }, next, expected);
}

BenchRow sparse_product(const Setting& setting) {
  Problem problem = scene_problem(Scene::box, setting, Stepping::implicit_steps);
  problem.solver.method = SolverMethod::gmres;
  const Discretisation discrete = discretise(problem, setting.world);
  const Subdomain local(discrete, setting.world.rank());
  const KrylovRows rows = assemble_implicit_rows(local).krylov;
  const SparseMatrix matrix(rows, local.layout.size());
  const AnyField x = noisy_field(local.layout.size(), first_seed, false);
  const Array<double> product = zero_array("overwave::product", rows.rows());
  BenchRow row;
  row.seconds = time_calls(setting, [&] { matrix.multiply(Space(), x.as<double>(), product); });
  const std::vector<double> result = download(product);
  for (int n = 0; n < rows.rows(); ++n) {
    double sum = 0;
    for (auto entry = rows.starts[n]; entry < rows.starts[n + 1]; ++entry) {
      sum += rows.weights[entry] * noise(rows.columns[entry], first_seed);
    }
    row.error = std::max(row.error, magnitude(result[n] - sum));
  }
  row.error = setting.world.max(row.error);
  row.tolerance = 1e-11;
  row.points = count_points(local.advanced, setting.world);
  row.bytes_per_point = 24 + 12 * setting.world.sum(static_cast<double>(rows.columns.size())) /
                                 static_cast<double>(row.points);
  return row;
}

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
