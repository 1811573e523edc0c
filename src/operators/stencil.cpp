#include "operators/stencil.hpp"

#include <algorithm>
#include <cmath>

#include "geometry/absorbing_layer.hpp"
#include "geometry/local_speed.hpp"
#include "geometry/metric.hpp"

namespace overwave {
namespace {

/// Weights at distances 0, 1, 2, ...; first differences are odd and the others even.
using Half = std::array<double, 4>;
constexpr Half first_difference(int order) {
  return order == 2 ? Half{0, 0.5} : Half{0, 2.0 / 3, -1.0 / 12};
}
constexpr Half second_difference(int order) {
  return order == 2 ? Half{-2, 1} : Half{-2.5, 4.0 / 3, -1.0 / 12};
}
constexpr Half upwind_difference(int order) {
  return order == 2 ? Half{6, -4, 1} : Half{20, -15, 6, -1};
}

double odd(const Half& half, int offset) { return offset < 0 ? -half[-offset] : half[offset]; }

constexpr std::array<std::array<int, 2>, 3> axis_pairs{{{0, 1}, {0, 2}, {1, 2}}};

}  // namespace

LaplacianCoefficients mapped_coefficients(const ComponentGrid& grid, const Index3& node) {
  const Mapping& mapping = grid.layer ? *grid.layer->original : *grid.mapping;
  Vec3 index = to_vec3(grid.wrapped(node));
  if (grid.layer) index = grid.layer->foot(index);
  const Metric metric = metric_at(mapping, index);
  LaplacianCoefficients result;
  result.volume = metric.volume;
  for (int k = 0; k < grid.dimension; ++k) result.second[k] = metric.product(k, k);
  if (mapping.uniform()) return result;

  // The Laplacian of x is zero, which gives that of each index from the second derivatives.
  const auto curvature = mapping.second_derivatives(index, grid.dimension);
  Vec3 bend;
  for (int k = 0; k < grid.dimension; ++k) bend = bend + result.second[k] * curvature[k][k];
  for (int pair = 0; pair < 3 && !mapping.orthogonal(); ++pair) {
    const auto [k, l] = axis_pairs[pair];
    if (l >= grid.dimension) break;
    result.cross[pair] = 2 * metric.product(k, l);
    bend = bend + result.cross[pair] * curvature[k][l];
  }
  for (int k = 0; k < grid.dimension; ++k) result.first[k] = -dot(metric.gradient[k], bend);
  return result;
}

LaplacianCoefficients laplacian_coefficients(const ComponentGrid& grid, const Index3& node) {
  LaplacianCoefficients result = mapped_coefficients(grid, node);
  for (int axis = 0; grid.layer && axis < grid.dimension; ++axis) {
    int outwards = 0;
    const LayerLine* line = grid.layer->line(axis, node[axis], outwards);
    if (line == nullptr) continue;
    result.volume *= line->width * std::sqrt(result.second[axis]);
    result.second[axis] = line->second;
    result.first[axis] = outwards * line->first;
  }
  if (!grid.relative_speed) return result;
  const double scale = squared_speed(grid, node);
  return {scale * result.second, scale * result.first, scale * result.cross, result.volume, scale};
}

bool is_plain(const ComponentGrid& grid, const Index3& node) {
  return grid.mapping->uniform() && !grid.relative_speed && !in_layer(grid, to_vec3(node));
}

double stiffness(const ComponentGrid& grid, const Index3& node) {
  const Metric metric = metric_at(*grid.mapping, to_vec3(node));
  double sum = 0;
  for (int k = 0; k < grid.dimension; ++k) {
    sum += metric.product(k, k);
    for (int l = 0; l < k; ++l) sum += 0.5 * std::abs(metric.product(k, l));
  }
  return std::sqrt(sum * squared_speed(grid, node));
}

void add(Stencil& stencil, const Stencil& more, double scale) {
  for (const Weight& weight : more) {
    const auto same = std::find_if(stencil.begin(), stencil.end(), [&](const Weight& other) {
      return other.node[0] == weight.node[0] && other.node[1] == weight.node[1] &&
             other.node[2] == weight.node[2];
    });
    if (same == stencil.end()) {
      stencil.push_back({weight.node, scale * weight.value});
    } else {
      same->value += scale * weight.value;
    }
  }
}

const LaplacianCoefficients& Differences::coefficients(const Index3& node) {
  if (is_plain(grid_, node))
    return plain_ ? *plain_ : plain_.emplace(mapped_coefficients(grid_, node));
  auto found = known_.find(node);
  if (found == known_.end()) {
    // Callers sweep through the grid, so old entries are rarely wanted again.
    if (known_.size() > 200000) known_.clear();
    found = known_.emplace(node, laplacian_coefficients(grid_, node)).first;
  }
  return found->second;
}

Stencil Differences::laplacian(const Index3& node, int order) {
  const LaplacianCoefficients c = coefficients(node);
  const Index3& s = stride_;
  const Half first = first_difference(order);
  const Half second = second_difference(order);
  const int radius = order / 2;
  Stencil stencil{{node, 0}};
  stencil.reserve(1 + grid_.dimension * order);
  for (int axis = 0; axis < grid_.dimension; ++axis) {
    const double bend = c.second[axis] / (s[axis] * s[axis]);
    stencil[0].value += bend * second[0];
    for (int m = -radius; m <= radius; ++m) {
      if (m == 0) continue;
      stencil.push_back({shifted(node, axis, m * s[axis]),
                         bend * second[std::abs(m)] + c.first[axis] / s[axis] * odd(first, m)});
    }
  }
  for (int pair = 0; pair < 3; ++pair) {
    if (c.cross[pair] == 0) continue;
    const auto [k, l] = axis_pairs[pair];
    for (int m = -radius; m <= radius; ++m) {
      for (int n = -radius; n <= radius; ++n) {
        if (m == 0 || n == 0) continue;
        stencil.push_back({shifted(shifted(node, k, m * s[k]), l, n * s[l]),
                           c.cross[pair] / (s[k] * s[l]) * odd(first, m) * odd(first, n)});
      }
    }
  }
  return stencil;
}

Stencil Differences::of_laplacian(const Stencil& outer) {
  Stencil stencil;
  stencil.reserve(4 * outer.size());
  for (const Weight& weight : outer) add(stencil, laplacian(weight.node, 2), weight.value);
  return stencil;
}

Stencil Differences::wall_condition(const Index3& node, int axis, int side, int order) const {
  const BoundarySpec& wall = *grid_.wall(axis, side);
  const Metric metric = metric_at(*grid_.mapping, to_vec3(grid_.wrapped(node)));
  const Vec3 normal = metric.outward_normal(axis, side);
  Stencil stencil;
  if (wall.a != 0) stencil.push_back({node, wall.a});
  for (int k = 0; k < grid_.dimension; ++k) {
    if (k != axis && grid_.mapping->orthogonal()) continue;
    const double along = wall.b * dot(normal, metric.gradient[k]) / stride_[k];
    for (int m = -order / 2; m <= order / 2; ++m) {
      if (m == 0) continue;
      stencil.push_back(
          {shifted(node, k, m * stride_[k]), along * odd(first_difference(order), m)});
    }
  }
  return stencil;
}

Stencil Differences::upwind(const Index3& node, const Vec3& weight, int order) const {
  const Half half = upwind_difference(order);
  Stencil stencil{{node, 0}};
  for (int axis = 0; axis < grid_.dimension; ++axis) {
    stencil[0].value += weight[axis] * half[0];
    for (int m = 1; m <= order / 2 + 1; ++m) {
      stencil.push_back({shifted(node, axis, m), weight[axis] * half[m]});
      stencil.push_back({shifted(node, axis, -m), weight[axis] * half[m]});
    }
  }
  return stencil;
}

std::array<double, 5> lagrange_weights(int width, double at) {
  std::array<double, 5> weights{};
  for (int a = 0; a < width; ++a) {
    weights[a] = 1;
    for (int b = 0; b < width; ++b) {
      if (b != a) weights[a] *= (at - b) / (a - b);
    }
  }
  return weights;
}

}  // namespace overwave
