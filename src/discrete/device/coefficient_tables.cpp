#include "discrete/device/coefficient_tables.hpp"

#include <algorithm>
#include <map>
#include <string>

#include "discrete/dissipation.hpp"
#include "discrete/layers.hpp"

namespace overwave {
namespace {

using HostTable = Kokkos::View<double**, Kokkos::LayoutRight, Kokkos::HostSpace>;

/// Full of zeros.
template <class Table>
Table zero_table(const std::string& label, std::size_t rows, std::size_t columns) {
  Table table(Kokkos::view_alloc(Kokkos::WithoutInitializing, label), rows, columns);
  ask_for_huge_pages(table);
  Kokkos::deep_copy(table, 0);
  return table;
}

template <class Real>
CoefficientTable<Real> on_device(const HostTable& host) {
  auto table = zero_table<CoefficientTable<Real>>(host.label(), host.extent(0), host.extent(1));
  const auto mirror = Kokkos::create_mirror_view(table);
  std::transform(host.data(), host.data() + host.size(), mirror.data(),
                 [](double value) { return static_cast<Real>(value); });
  Kokkos::deep_copy(table, mirror);
  return table;
}

void tabulate(const Subdomain& local, const StoredPatch& patch, const CoefficientColumns& columns,
              const HostTable& table) {
  const DiscreteGrid& grid = local.grid(patch);
  const CoefficientRows row{grid.dimension};
  const double scale = local.discrete.squared_step();
  const Dissipation dissipation(local.discrete, patch.grid);
  for_each_node_in_threads(columns.entries(grid, patch), [&](const Index3& node) {
    const LaplacianCoefficients c = laplacian_coefficients(grid, columns.node(grid, node));
    const DampingWeights damping = dissipation.at(c);
    const int column = columns.column(node);
    table(row.viscosity(), column) = damping.viscosity;
    table(row.volume(), column) = c.mass();
    for (int k = 0; k < grid.dimension; ++k) {
      table(row.second(k), column) = scale * c.second[k];
      table(row.first(k), column) = scale * c.first[k];
      table(row.damping(k), column) = damping.axes[k];
      for (int l = 0; l < k && !grid.mapping->orthogonal(); ++l)
        table(row.cross(k, l), column) = scale * c.cross[k + l - 1];
    }
  });
}

/// Copies of one grid share their columns.
HostTable curved_table(const Subdomain& local, std::vector<CoefficientColumns>& by_patch) {
  const StepPlan& plan = local.discrete.plan;
  std::map<std::tuple<const void*, Index3, Index3, bool, double>, CoefficientColumns> shared;
  std::vector<std::size_t> tabulated;
  int columns = 0;
  bool skewed = false;
  for (const StoredPatch& patch : local.layout.patches()) {
    const DiscreteGrid& grid = local.grid(patch);
    by_patch.emplace_back();
    if (grid.is_box()) continue;
    skewed |= grid.kind() == GridKind::skewed;
    const auto [entry, fresh] =
        shared.try_emplace({operator_identity(grid), patch.nodes.lo, patch.nodes.hi,
                            plan.implicit[patch.grid], plan.cfl[patch.grid]},
                           grid, patch, columns);
    if (fresh) {
      tabulated.push_back(by_patch.size() - 1);
      columns = entry->second.end();
    }
    by_patch.back() = entry->second;
  }
  // Rows nine cache lines apart within a page fall into different cache sets.
  if (columns > 0) columns += (512 + 72 - columns % 512) % 512;
  const int rows = CoefficientRows{local.discrete.overset.dimension}.count(skewed);
  auto table = zero_table<HostTable>("overwave::coefficients", rows, columns);
  for (const std::size_t n : tabulated)
    tabulate(local, local.layout.patches()[n], by_patch[n], table);
  return table;
}

HostTable line_table(const Subdomain& local, std::vector<Index3>& by_patch) {
  std::vector<LineWeights> lines;
  for (const StoredPatch& patch : local.layout.patches()) {
    Index3& zero = by_patch.emplace_back();
    for (int axis = 0; local.grid(patch).layer && axis < local.grid(patch).dimension; ++axis) {
      zero[axis] = static_cast<int>(lines.size()) - patch.stored.lo[axis];
      const std::vector<LineWeights> more = line_weights(
          local.discrete, patch.grid, axis, patch.stored.lo[axis], patch.stored.hi[axis]);
      lines.insert(lines.end(), more.begin(), more.end());
    }
  }
  auto table = zero_table<HostTable>("overwave::lines", LineRows::count, lines.size());
  for (std::size_t column = 0; column < lines.size(); ++column) {
    table(int{LineRows::second}, column) = lines[column].second;
    table(int{LineRows::first}, column) = lines[column].first;
    for (int n = 0; n < 4; ++n) table(LineRows::damping + n, column) = lines[column].damping[n];
  }
  return table;
}

/// Curved grids have the speed in their own table, and need it here only for a layer's damping.
template <class Real>
Array<Real> squared_speeds(const Subdomain& local) {
  if (!local.discrete.problem.medium.varying_speed) return {};
  std::vector<Real> values(local.layout.size());
  for (const StoredPatch& patch : local.layout.patches()) {
    const DiscreteGrid& grid = local.grid(patch);
    if (!grid.is_box() && !grid.layer) continue;
    for_each_node_in_threads(
        IndexSet(patch.nodes.grown(grid.dimension, 1)), [&](const Index3& node) {
          values[patch.slot(node)] = static_cast<Real>(squared_speed(grid, node));
        });
  }
  return upload("overwave::squared_speed", values);
}

}  // namespace

CoefficientTables::CoefficientTables(const Subdomain& local) {
  const HostTable curved = curved_table(local, columns_);
  const HostTable lines = line_table(local, lines_);
  const auto make = [&](auto real) {
    using Real = decltype(real);
    std::get<Tables<Real>>(tables_) = {on_device<Real>(curved), on_device<Real>(lines),
                                       squared_speeds<Real>(local)};
  };
  if (local.single()) make(float{});
  if (!local.single() || !local.discrete.plan.blocks.empty()) make(double{});
}

}  // namespace overwave
