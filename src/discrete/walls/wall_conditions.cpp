#include <algorithm>
#include <cmath>

#include "discrete/node_roles.hpp"
#include "discrete/walls/ghost_rows.hpp"

namespace overwave {

void add(LinearForm& form, const LinearForm& more, double scale) {
  for (const Term& term : more) form.push_back({term.source, scale * term.weight});
}

void simplify(LinearForm& form) {
  std::stable_sort(form.begin(), form.end(),
                   [](const Term& a, const Term& b) { return a.source.key() < b.source.key(); });
  LinearForm merged;
  for (auto term = form.begin(); term != form.end();) {
    const Source source = term->source;
    double sum = 0;
    double size = 0;
    for (; term != form.end() && term->source.key() == source.key(); ++term) {
      sum += term->weight;
      size += std::abs(term->weight);
    }
    if (!(std::abs(sum) <= 1e-14 * size)) merged.push_back({source, sum});
  }
  form = std::move(merged);
}

Index3 outwards(const Index3& node, int face, int lines) {
  return shifted(node, face / 2, face % 2 == 0 ? -lines : lines);
}

double lumped(const DiscreteGrid& grid, const Stencil& stencil, int face, int layer) {
  double sum = 0;
  for (const Weight& weight : stencil) {
    if (depth_beyond(grid, face, weight.node) == layer) sum += weight.value;
  }
  return sum;
}

std::vector<Condition> compatibility_conditions(OperatorRows& rows, const Index3& node, int face,
                                                bool dirichlet, int order) {
  const auto condition = [&](int accuracy) {
    return dirichlet ? rows.laplacian(node, accuracy)
                     : rows.wall_condition(node, face / 2, face % 2, accuracy);
  };
  const int derivative = dirichlet ? 1 : 0;
  std::vector<Condition> conditions{{condition(order), derivative}};
  if (order == 4) conditions.push_back({rows.of_laplacian(condition(2)), derivative + 1});
  return conditions;
}

Index3 squaring_stride(const DiscreteGrid& grid, const Index3& on_wall, int axis) {
  constexpr int reach = 5;  // of all the corrections together, in strides
  const Metric metric = metric_at(*grid.mapping, to_vec3(on_wall));
  Index3 stride{1, 1, 1};
  for (int k = 0; k < grid.dimension && !grid.is_box(); ++k) {
    const int room = grid.periodic[k] ? grid.nodes.extent(k) / 4
                                      : std::min(on_wall[k] - grid.nodes.lo[k],
                                                 grid.nodes.end(k, 1) - on_wall[k]);
    const double ratio = std::sqrt(metric.product(k, k) / metric.product(axis, axis));
    // Without skew the corrections are harmless up to here, and narrow differences are better.
    if (grid.mapping->orthogonal() && ratio < 4) continue;
    stride[k] = std::max(1, static_cast<int>(std::min(ratio + 0.4, 1.0 * room / reach)));
  }
  return stride;
}

bool is_slender(const DiscreteGrid& grid, Index3 node) {
  for (int k = 0; k < grid.dimension; ++k) {
    node[k] = std::clamp(node[k], grid.nodes.lo[k], grid.nodes.end(k, 1));
  }
  const Metric metric = metric_at(*grid.mapping, to_vec3(node));
  for (int k = 0; k < grid.dimension; ++k) {
    for (int l = 0; l < grid.dimension; ++l) {
      if (metric.product(k, k) > 9 * metric.product(l, l)) return true;
    }
  }
  return false;
}

}  // namespace overwave
