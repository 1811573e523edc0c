#include "discrete/operator_rows.hpp"

#include <algorithm>
#include <cmath>

#include "discrete/media/edges.hpp"
#include "discrete/self_adjoint/rows.hpp"
#include "geometry/absorbing_layer.hpp"

namespace overwave {
namespace {

bool same_node(const Index3& a, const Index3& b) {
  return a[0] == b[0] && a[1] == b[1] && a[2] == b[2];
}

/// A grid function that is 1 at one node and 0 at the others. A stencil turns it into its weight
/// for that node.
struct Impulse {
  using Real = double;
  Index3 offset;

  Impulse moved(int axis, int by) const { return {shifted(offset, axis, -by)}; }
  double value() const { return (offset[0] | offset[1] | offset[2]) == 0 ? 1 : 0; }
};

/// The coefficients of a stencil at one node, in a list: second, first, cross and damping.
struct CoefficientList {
  static constexpr bool has_first = true, has_cross = true, has_viscosity = true;
  static constexpr int count = 12;
  std::array<double, count> values{};

  double second(int k) const { return values[k]; }
  double first(int k) const { return values[3 + k]; }
  double cross(int k, int l) const { return values[5 + k + l]; }
  double damping(int k) const { return values[9 + k]; }
  static double viscosity() { return 1; }  // the Laplacian's coefficients carry it
  static double scaled(double sum) { return sum; }
};

CoefficientList list_of(const LaplacianCoefficients& c, double scale, const Index3& stride,
                        const Vec3& damping) {
  CoefficientList list;
  for (int k = 0; k < 3; ++k) {
    list.values[k] = scale * c.second[k] / (stride[k] * stride[k]);
    list.values[3 + k] = scale * c.first[k] / stride[k];
    for (int l = 0; l < k; ++l)
      list.values[5 + k + l] = scale * c.cross[k + l - 1] / (stride[k] * stride[l]);
    list.values[9 + k] = damping[k];
  }
  return list;
}

/// A stencil is linear in its coefficients. So it is recorded once for each of them, and any row is
/// then a weighted sum.
class Recording {
 public:
  template <class Formula>
  Recording(int dimension, int radius, const Formula& formula) {
    for_each_node(IndexBox().grown(dimension, radius), [&](const Index3& offset) {
      for (int n = 0; n < CoefficientList::count; ++n) {
        CoefficientList unit;
        unit.values[n] = 1;
        const double weight = formula(unit, Impulse{offset});
        if (weight != 0) entries_.push_back({offset, n, weight});
      }
    });
    std::stable_partition(entries_.begin(), entries_.end(),
                          [](const Entry& entry) { return entry.offset == Index3{}; });
  }

  /// The node itself comes first.
  Stencil row(const Index3& node, const CoefficientList& c, const Index3& stride) const {
    Stencil row{{node, 0}};
    row.reserve(entries_.size() / 2);
    for (const auto& [offset, coefficient, weight] : entries_) {
      if (c.values[coefficient] == 0) continue;
      const Index3 at =
          shifted(node, {offset[0] * stride[0], offset[1] * stride[1], offset[2] * stride[2]});
      if (!same_node(at, row.back().node)) row.push_back({at, 0});
      row.back().value += c.values[coefficient] * weight;
    }
    return row;
  }

 private:
  struct Entry {
    Index3 offset;
    int coefficient;
    double weight;
  };
  std::vector<Entry> entries_;
};

/// That of `formula(order, coefficients, u)`, which is made on first use.
template <class Formula>
const Recording& recording_of(int dimension, int order, const Formula& formula) {
  const Recording* found = nullptr;
  with_order(order, [&](auto p) {
    const auto at_order = [&](const CoefficientList& c, const Impulse& u) {
      return formula(p, c, u);
    };
    static const std::array<Recording, 3> by_dimension{
        {{1, halo_width(p), at_order}, {2, halo_width(p), at_order}, {3, halo_width(p), at_order}}};
    found = &by_dimension[dimension - 1];
  });
  return *found;
}

/// The squared speed that limits the step at a node.
double stiffest_speed(const DiscreteGrid& grid, const Index3& node) {
  if (!grid.averaged) return squared_speed(grid, node);
  const NodeMedium own = grid.medium->at(node);
  const double squared = own.rough ? std::max(own.squared_speed(),
                                              std::pow(grid.medium->point(to_vec3(node)).speed, 2))
                                   : own.squared_speed();
  // The self-adjoint operator joins a heavy node to a light one by the mean of their 1 / rho.
  double joined = 1;
  for (int k = 0; k < grid.dimension && grid.self_adjoint() && !own.even; ++k) {
    double sum = 0;
    for (const int by : {-2, -1, 1, 2})
      sum += own.density / grid.medium->at(shifted(node, k, by)).density / (by * by);
    joined = std::max(joined, 0.5 + sum / 5);
  }
  return squared * joined;
}

constexpr std::array<std::array<int, 2>, 3> axis_pairs{{{0, 1}, {0, 2}, {1, 2}}};

}  // namespace

LaplacianCoefficients mapped_coefficients(const DiscreteGrid& grid, const Index3& node) {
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
  Vec3 curvature_sum;
  for (int k = 0; k < grid.dimension; ++k)
    curvature_sum = curvature_sum + result.second[k] * curvature[k][k];
  for (int pair = 0; pair < 3 && !mapping.orthogonal(); ++pair) {
    const auto [k, l] = axis_pairs[pair];
    if (l >= grid.dimension) break;
    result.cross[pair] = 2 * metric.product(k, l);
    curvature_sum = curvature_sum + result.cross[pair] * curvature[k][l];
  }
  for (int k = 0; k < grid.dimension; ++k)
    result.first[k] = -dot(metric.gradient[k], curvature_sum);
  return result;
}

LaplacianCoefficients geometric_coefficients(const DiscreteGrid& grid, const Index3& node) {
  LaplacianCoefficients result = mapped_coefficients(grid, node);
  for (int axis = 0; grid.layer && axis < grid.dimension; ++axis) {
    int outwards = 0;
    const LayerLine* line = grid.layer->line(axis, node[axis], outwards);
    if (line == nullptr) continue;
    result.volume *= line->width * std::sqrt(result.second[axis]);
    result.second[axis] = line->second;
    result.first[axis] = outwards * line->first;
  }
  return result;
}

LaplacianCoefficients laplacian_coefficients(const DiscreteGrid& grid, const Index3& node) {
  LaplacianCoefficients result = geometric_coefficients(grid, node);
  if (!grid.relative_speed) return result;
  const double scale = squared_speed(grid, node);
  return {scale * result.second,
          scale * result.first,
          scale * result.cross,
          result.volume,
          scale,
          grid.dense ? grid.medium->at(node).density : grid.survey.heaviest};
}

bool is_plain(const DiscreteGrid& grid, const Index3& node) {
  return grid.is_box() && !grid.relative_speed && !in_layer(grid, to_vec3(node));
}

double stiffness(const DiscreteGrid& grid, const Index3& node) {
  const Metric metric = metric_at(*grid.mapping, to_vec3(node));
  double sum = 0;
  for (int k = 0; k < grid.dimension; ++k) {
    sum += metric.product(k, k);
    for (int l = 0; l < k; ++l) sum += 0.5 * std::abs(metric.product(k, l));
  }
  return std::sqrt(sum * stiffest_speed(grid, node) * grid.loss_stiffening);
}

void add(Stencil& stencil, const Stencil& more, double scale) {
  for (const Weight& weight : more) {
    const auto same = std::find_if(stencil.begin(), stencil.end(), [&](const Weight& other) {
      return same_node(other.node, weight.node);
    });
    if (same == stencil.end()) {
      stencil.push_back({weight.node, scale * weight.value});
    } else {
      same->value += scale * weight.value;
    }
  }
}

Stencil operator+(Stencil stencil, const Stencil& more) {
  add(stencil, more);
  return stencil;
}

Stencil operator*(double scale, Stencil stencil) {
  for (Weight& weight : stencil) weight.value *= scale;
  return stencil;
}

OperatorRows OperatorRows::of_plain_box(const DiscreteGrid& box) {
  OperatorRows rows(box);
  rows.all_plain_ = true;
  return rows;
}

OperatorRows OperatorRows::of_walls(const DiscreteGrid& grid) {
  OperatorRows rows(grid);
  if (grid.layer && grid.layer->matched) rows.unmatched_ = unmatched_nodes(grid, 1);
  return rows;
}

const LaplacianCoefficients& OperatorRows::coefficients(const Index3& node) {
  if (all_plain_ || (!unmatched_ && is_plain(grid_, node)))
    return plain_ ? *plain_ : plain_.emplace(mapped_coefficients(grid_, node));
  auto found = known_.find(node);
  if (found == known_.end()) {
    // Callers sweep through the grid, so old entries are rarely wanted again.
    if (known_.size() > 200000) known_.clear();
    found = known_.emplace(node, laplacian_coefficients(grid_, node)).first;
    for (int face = 0; unmatched_ && face < 2 * grid_.dimension; ++face) {
      const int axis = face / 2, side = face % 2;
      const int beyond = (2 * side - 1) * (node[axis] - unmatched_->end(axis, side));
      if (beyond > 0 && is_matched(grid_, axis, side)) found->second.second[axis] = 0;
    }
  }
  return found->second;
}

Stencil OperatorRows::edge_row(const Index3& node, int order) {
  const LaplacianCoefficients c = coefficients(node);
  Stencil row{{node, 0}};
  for (int k = 0; k < grid_.dimension; ++k) {
    for (int m = -order / 2; m <= order / 2 && c.second[k] != 0; ++m) {
      if (m == 0) continue;
      const double weight = std::abs(m) * centred_weight(order, 2, m) *
                            span_conductance(grid_, node, k, m * stride_[k]) /
                            (stride_[k] * c.mass());
      row.push_back({shifted(node, k, m * stride_[k]), weight});
      row.front().value -= weight;
    }
  }
  return row;
}

Stencil OperatorRows::laplacian(const Index3& node, int order) {
  if (grid_.has_edges() && !all_plain_) return edge_row(node, order);
  const auto formula = [](auto p, const auto& c, const auto& u) {
    return overwave::laplacian<3, p()>(c, u);
  };
  return recording_of(grid_.dimension, order, formula)
      .row(node, list_of(coefficients(node), 1, stride_, {}), stride_);
}

Stencil OperatorRows::of_laplacian(const Stencil& outer, int order) {
  Stencil stencil;
  stencil.reserve(4 * outer.size());
  for (const Weight& weight : outer) add(stencil, laplacian(weight.node, order), weight.value);
  return stencil;
}

Stencil OperatorRows::wall_condition(const Index3& node, int axis, int side, int order) const {
  const Boundary& wall = *grid_.boundary(2 * axis + side);
  const Metric metric = metric_at(*grid_.mapping, to_vec3(grid_.wrapped(node)));
  const Vec3 normal = metric.outward_normal(axis, side);
  Stencil stencil;
  if (wall.a != 0) stencil.push_back({node, wall.a});
  for (int k = 0; k < grid_.dimension; ++k) {
    if (k != axis && grid_.mapping->orthogonal()) continue;
    const double along = wall.b * dot(normal, metric.gradient[k]) / stride_[k];
    for (int m = -order / 2; m <= order / 2; ++m) {
      if (m == 0) continue;
      stencil.push_back({shifted(node, k, m * stride_[k]), along * centred_weight(order, 1, m)});
    }
  }
  return stencil;
}

Stencil OperatorRows::polynomial(const Index3& node, const StepPolynomial& weights, int order,
                                 double squared_step) {
  Stencil twice;
  if (grid_.self_adjoint()) {
    SelfAdjointRows rows(*this);
    if (weights.square != 0) twice = squared_step * squared_step * rows.squared(node);
    return weights.of<Stencil>({{node, 1}}, squared_step * rows.laplacian(node), twice);
  }
  const int inner = accuracy_of(order).inner;
  if (weights.square != 0)
    twice = squared_step * squared_step * of_laplacian(laplacian(node, inner), inner);
  return weights.of<Stencil>({{node, 1}}, squared_step * laplacian(node, order), twice);
}

Stencil OperatorRows::dissipation(const Index3& node, const DampingWeights& weights, int order,
                                  double squared_step) {
  const auto formula = [](auto p, const auto& c, const auto& w) {
    return overwave::dissipation<3, p()>(c, w);
  };
  const CoefficientList c =
      list_of(coefficients(node), weights.viscosity * squared_step, stride_, weights.axes);
  return recording_of(grid_.dimension, order, formula).row(node, c, stride_);
}

}  // namespace overwave
