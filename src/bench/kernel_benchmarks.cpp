// Kernels on random data, checked against the host's lists of weights.
#include "bench/samples.hpp"
#include "bench/scenes.hpp"
#include "kernels/stream.hpp"
#include "linear/sparse_matrix.hpp"
#include "stepping/damping.hpp"
#include "stepping/implicit_rows.hpp"
#include "stepping/memory_check.hpp"
#include "stepping/predictor.hpp"
#include "stepping/upwinding.hpp"

namespace overwave::benchmarks {
namespace {

enum Seed { first_seed, second_seed };

AnyField noisy_field(std::size_t size, Seed seed, bool single) {
  AnyField field = swept_field("overwave::bench_field", size, single);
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
  const Problem problem = prepare_scene(scene, setting, {"scheme.stepping=explicit"});
  const DeviceGrid grid(problem, setting.world.rank());
  const Predictor predictor(grid, grid.advanced);
  const int slots = grid.layout.size();
  const Fields fields{
      noisy_field(slots, first_seed, setting.single),
      noisy_field(slots, second_seed, setting.single),
      {},
      swept_field("overwave::scratch", scene == Scene::box ? 0 : slots, setting.single)};
  const double square = problem.plan.dt * problem.plan.dt;
  const auto expected = [&](const StoredPatch& patch, const Index3& node) {
    Differences differences(grid.grid(patch));
    Stencil update{{node, 2}};
    add(update, differences.laplacian(node, setting.order), square);
    if (setting.order == 4) {
      add(update, differences.of_laplacian(differences.laplacian(node, 2)), square * square / 12);
    }
    return apply_to_noise(update, patch) - noise(patch.slot(node), second_seed);
  };
  return measure(
      setting, grid, words, [&] { predictor.advance(fields); }, fields.previous, expected);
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
  const Problem problem = prepare_scene(Scene::box, setting);
  const DeviceGrid grid(problem, setting.world.rank());
  const UpwindOperator upwind(grid, grid.advanced);
  const AnyField change = noisy_field(grid.layout.size(), first_seed, setting.single);
  const AnyField next = noisy_field(grid.layout.size(), second_seed, setting.single);
  const auto expected = [&](const StoredPatch& patch, const Index3& node) {
    Differences differences(grid.grid(patch));
    const Vec3 weights = damping_weights(problem, patch.grid, differences.coefficients(node));
    return noise(patch.slot(node), second_seed) -
           apply_to_noise(differences.upwind(node, weights, setting.order), patch);
  };
  return measure(
      setting, grid, 3, [&] { upwind.subtract(change, next); }, next, expected);
}

BenchRow sparse_product(const Setting& setting) {
  const Problem problem =
      prepare_scene(Scene::box, setting, {"scheme.stepping=implicit", "solver.method=gmres"});
  const Share share(problem, setting.world.rank());
  const KrylovRows rows = assemble_implicit_rows(share).krylov;
  const SparseMatrix matrix(rows, share.layout.size());
  const AnyField x = noisy_field(share.layout.size(), first_seed, false);
  const Array<double> product = swept_array("overwave::product", rows.rows());
  BenchRow row;
  row.seconds = time_calls(setting, [&] { matrix.multiply(x.as<double>(), product); });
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
  row.points = count_points(share.advanced, setting.world);
  row.bytes_per_point = 24 + 12 * setting.world.sum(static_cast<double>(rows.columns.size())) /
                                 static_cast<double>(row.points);
  return row;
}

}  // namespace overwave::benchmarks
