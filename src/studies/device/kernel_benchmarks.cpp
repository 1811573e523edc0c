// Kernels on random data, checked against the host's lists of weights.
#include "discrete/device/spatial_operator.hpp"
#include "discrete/device/upwind_operator.hpp"
#include "discrete/dissipation.hpp"
#include "kernels/stream.hpp"
#include "linear/device/sparse_matrix.hpp"
#include "studies/bench/scenes.hpp"
#include "studies/device/samples.hpp"
#include "time/implicit_rows.hpp"
#include "time/memory_check.hpp"

namespace overwave::benchmarks {
namespace {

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

}  // namespace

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

}  // namespace overwave::benchmarks
