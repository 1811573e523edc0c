#include "discrete/device/coefficient_tables.hpp"

#include <algorithm>
#include <map>
#include <string>

#include "discrete/dissipation.hpp"
#include "discrete/layers.hpp"
#include "discrete/media/edges.hpp"
#include "discrete/node_roles.hpp"
#include "discrete/self_adjoint/summation.hpp"
#include "geometry/absorbing_layer.hpp"

namespace overwave {
namespace {

/// By rows, and full of zeros at first.
struct HostTable {
  HostTable(std::size_t height, std::size_t width)
      : rows(height), columns(width), values(height * width) {}

  double& operator()(std::size_t row, std::size_t column) { return values[row * columns + column]; }

  std::size_t rows, columns;
  std::vector<double> values;
};

template <class Real>
Array<Real> upload_as(const std::string& label, const std::vector<double>& values) {
  if constexpr (std::is_same_v<Real, double>) {
    return upload(label, values);
  } else {
    return upload(label, std::vector<Real>(values.begin(), values.end()));
  }
}

/// Into a column whose rows are `stride` apart.
void tabulate_self_adjoint(const DiscreteGrid& grid, const Dissipation& dissipation,
                           const Index3& node, const LaplacianCoefficients& c, double scale,
                           double* column, std::size_t stride) {
  const CoefficientRows row{grid.dimension};
  const int power = accuracy_of(grid.self_adjoint_order).upwind;
  const double weight = quadrature_weight(grid, node);
  column[stride * row.inverse_mass()] = 1 / (weight * c.mass());
  for (int k = 0; k < grid.dimension; ++k) {
    for (int l = grid.mapping->orthogonal() ? k : 0; l <= k; ++l)
      column[stride * row.flux(k, l)] = scale * c.flux(k, l);
    const SummationAxis along(grid, k, grid.self_adjoint_order);
    const double share = weight / along.weight(node[k]) / 2;
    const SquareWeights here = dissipation.of_squares(c, k);
    const SquareWeights ahead =
        dissipation.of_squares(laplacian_coefficients(grid, shifted(node, k, 1)), k);
    column[stride * row.damping(k)] =
        along.fits(node[k] - power / 2, power)
            ? share * (here.upwinding + (power % 2 == 0 ? here : ahead).upwinding)
            : 0;
    column[stride * row.viscous(k)] =
        along.fits(node[k], 1) ? share * (here.viscosity + ahead.viscosity) : 0;
  }
}

void tabulate(const Subdomain& local, const StoredPatch& patch, const CoefficientColumns& columns,
              HostTable& table) {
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
    if (grid.self_adjoint())
      tabulate_self_adjoint(grid, dissipation, columns.node(grid, node), c, scale,
                            &table(0, column), table.columns);
  });
}

/// Copies and mirror images of one grid share their columns.
HostTable curved_table(const Subdomain& local, std::vector<CoefficientColumns>& by_patch) {
  const StepPlan& plan = local.discrete.plan;
  std::map<std::tuple<const void*, Index3, Index3, bool, bool, double>, CoefficientColumns> shared;
  std::vector<std::size_t> tabulated;
  int columns = 0;
  bool skewed = false, self_adjoint = false;
  for (const StoredPatch& patch : local.layout.patches()) {
    const DiscreteGrid& grid = local.grid(patch);
    by_patch.emplace_back();
    if (grid.is_box()) continue;
    skewed |= grid.kind() == GridKind::skewed;
    self_adjoint |= grid.self_adjoint();
    const void* identity = grid.relative_speed ? operator_identity(grid) : grid.mapping->original();
    const auto [entry, fresh] =
        shared.try_emplace({identity, patch.nodes.lo, patch.nodes.hi, plan.implicit[patch.grid],
                            grid.self_adjoint(), plan.cfl[patch.grid]},
                           grid, patch, columns);
    if (fresh) {
      tabulated.push_back(by_patch.size() - 1);
      columns = entry->second.end();
    }
    by_patch.back() = entry->second;
  }
  // Rows nine cache lines apart within a page fall into different cache sets.
  if (columns > 0) columns += (512 + 72 - columns % 512) % 512;
  const int rows = CoefficientRows{local.discrete.overset.dimension}.count(skewed, self_adjoint);
  HostTable table(rows, columns);
  for (const std::size_t n : tabulated)
    tabulate(local, local.layout.patches()[n], by_patch[n], table);
  return table;
}

HostTable line_table(const Subdomain& local, std::vector<Index3>& by_patch) {
  std::vector<LineWeights> lines;
  for (const StoredPatch& patch : local.layout.patches()) {
    Index3& zero = by_patch.emplace_back();
    for (int axis = 0; has_supergrid(local.grid(patch)) && axis < local.grid(patch).dimension;
         ++axis) {
      zero[axis] = static_cast<int>(lines.size()) - patch.stored.lo[axis];
      const std::vector<LineWeights> more = line_weights(
          local.discrete, patch.grid, axis, patch.stored.lo[axis], patch.stored.hi[axis]);
      lines.insert(lines.end(), more.begin(), more.end());
    }
  }
  HostTable table(LineRows::count, lines.size());
  for (std::size_t column = 0; column < lines.size(); ++column) {
    table(LineRows::second, column) = lines[column].second;
    table(LineRows::first, column) = lines[column].first;
    for (int n = 0; n < 4; ++n) table(LineRows::damping + n, column) = lines[column].damping[n];
  }
  return table;
}

/// By slot. Each is empty if no grid needs it.
struct MediumTables {
  explicit MediumTables(const Subdomain& local) {
    const Discretisation& discrete = local.discrete;
    if (!discrete.problem.medium.varying_speed) return;
    speeds.assign(local.layout.size(), 1);
    const auto has_edges = [](const DiscreteGrid& grid) { return grid.has_edges(); };
    if (std::any_of(discrete.grids.begin(), discrete.grids.end(), has_edges)) {
      for (int n = 0; n <= discrete.overset.dimension; ++n) edges[n].assign(local.layout.size(), 1);
    }
    for (const StoredPatch& patch : local.layout.patches()) {
      const DiscreteGrid& grid = local.grid(patch);
      if (grid.averaged) {
        add_means(discrete, patch);
        continue;
      }
      const int beyond = accuracy_of(discrete.overset.order_on(patch.grid)).inner / 2;
      const IndexSet nodes(patch.nodes.grown(grid.dimension, beyond));
#pragma omp parallel for schedule(dynamic, 16) if (nodes.spans().size() > 64)
      for (const Span& row : nodes.spans())
        squared_speeds(grid, row, &speeds[patch.slot(row.first())]);
    }
  }

  void add_means(const Discretisation& discrete, const StoredPatch& patch) {
    const DiscreteGrid& grid = discrete.grids[patch.grid];
    const double unit = unit_volume(grid), scale = discrete.squared_step() / unit;
    const bool even = grid.is_box() && !has_supergrid(grid);
    const Vec3 plain = discrete.squared_step() * mapped_coefficients(grid, {}).second;
    const auto add = [&](const Index3& node, const NodeMedium& own) {
      const int slot = patch.slot(node);
      speeds[slot] = own.squared_speed();
      if (!grid.has_edges()) return;
      edges[0][slot] = own.modulus * (even ? 1 : unit / geometric_coefficients(grid, node).volume);
      for (int k = 0; k < grid.dimension; ++k)
        edges[1 + k][slot] =
            even ? plain[k] / own.resistance[k] : scale * span_conductance(grid, node, k, 1);
      // Far beyond a grid its mapping may fold. No step reads those nodes, but SIMD lanes do.
      for (int n = 0; n <= grid.dimension && !even; ++n) {
        if (!std::isnormal(static_cast<float>(edges[n][slot]))) edges[n][slot] = 1;
      }
    };
    const IndexBox nodes =
        patch.nodes.grown(grid.dimension, discrete.overset.order_on(patch.grid) / 2);
    grid.medium->for_each_tile(
        nodes, [&](const IndexBox& tile, const std::vector<NodeMedium>& means) {
          const NodeMedium* next = means.data();
          for_each_node(tile, [&](const Index3& node) { add(node, *next++); });
        });
  }

  std::vector<double> speeds;
  std::array<std::vector<double>, 4> edges;
};

/// Each starts in other sets of the cache than the last.
template <class Real>
Array<Real> upload_staggered(const std::string& label, const std::vector<double>& values) {
  if (values.empty()) return {};
  Array<Real> array = staggered<Real>(label, values.size());
  ask_for_huge_pages(array);
  const std::vector<Real> rounded(values.begin(), values.end());
  Kokkos::deep_copy(array, HostValues<const Real>(rounded.data(), rounded.size()));
  return array;
}

double largest_in(const Subdomain& local, const Region& nodes, const std::vector<double>& values) {
  double largest = 0;
  for (std::size_t n = 0; n < nodes.sets.size(); ++n) {
    for (const Span& span : nodes.sets[n].spans()) {
      const auto first = values.begin() + local.layout.patches()[n].slot(span.first());
      largest = std::max(largest, *std::max_element(first, first + span.length()));
    }
  }
  return largest;
}

}  // namespace

CoefficientTables::CoefficientTables(const Subdomain& local) {
  const HostTable curved = curved_table(local, columns_);
  const HostTable lines = line_table(local, lines_);
  MediumTables medium(local);
  std::vector<double>& speeds = medium.speeds;
  if (!speeds.empty()) fastest_squared_ = largest_in(local, local.shown & local.stated(), speeds);
  const auto make = [&](auto real) {
    using Real = decltype(real);
    const auto on_device = [](const std::string& label, const HostTable& table) {
      return Table<Real>{upload_as<Real>(label, table.values), table.rows, table.columns};
    };
    std::get<Tables<Real>>(tables_) = {on_device("overwave::coefficients", curved),
                                       on_device("overwave::lines", lines),
                                       upload_as<Real>("overwave::squared_speed", speeds)};
    for (std::size_t n = 0; n < medium.edges.size(); ++n)
      std::get<Tables<Real>>(tables_).edges[n] =
          upload_staggered<Real>("overwave::edges", medium.edges[n]);
  };
  if (!local.single()) {
    make(double{});
    return;
  }
  make(float{});
  const Discretisation& discrete = local.discrete;
  if (local.implicit.size() == 0) medium.edges = {};
  // Curved grids have the speed in their own table.
  if (local.select(local.implicit, [&](int n) { return discrete.grids[n].is_box(); }).size() == 0)
    speeds.clear();
  for (int n = 0; n < static_cast<int>(discrete.grids.size()); ++n) {
    if (!discrete.plan.implicit[n] && !discrete.takes_two_passes(n)) continue;
    make(double{});
    return;
  }
}

}  // namespace overwave
