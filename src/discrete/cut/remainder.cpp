// T makes the two passes of L_4 into the box's own step. It is a sum of products of high
// differences, so it stays symmetric, and of high order, when those near a wall are left out.
//
// With C the modulus, and Q = L_2 - L_4, which is a sum of fourth differences over 12:
//   at order 4,  T = -C (Q C Q - L_2 C Q - Q C L_2) / 12;
//   at order 8,  T = C (L_8 - L_4).
#include <array>

#include "discrete/cut/cut_model.hpp"

namespace overwave {
namespace {

/// The weight of node m in a forward difference.
double forward_weight(int order, int m) {
  return m < 0 || m > order ? 0 : lagrange_weight(order + 1, m, 0, order);
}

/// One row, over the offsets from its node.
class RemainderRow {
 public:
  RemainderRow(const CutModel& model, const std::vector<char>& clear, int node)
      : model_(model),
        clear_(clear),
        place_(model.nodes.places[node]),
        dimension_(model.box.dimension) {
    for (int k = 0; k < dimension_; ++k) squares_[k] = std::pow(model.solid.fineness()[k], 2);
  }

  void add_order_8() {
    for (int axis = 0; axis < dimension_; ++axis) {
      for (const auto& [order, divisor] : {std::pair{3, 90}, {4, 560}}) {
        for (int own = 0; own <= order; ++own) {
          if (!is_clear(shifted({}, axis, 2 - own)) ||
              !is_clear(shifted({}, axis, order - 2 - own)))
            continue;
          for (int m = 0; m <= order; ++m) {
            if (m == own) continue;
            const double weight = -squares_[axis] * weights_[order][own] * weights_[order][m] /
                                  divisor * span_buoyancy(model_, place_, axis, m - own);
            row_[reach.offset(shifted({}, axis, m - own))] += weight;
            row_[reach.offset({})] -= weight;
          }
        }
      }
    }
  }

  void add_order_4() {
    for (int axis = 0; axis < dimension_; ++axis) {
      for (int by = -2; by <= 2; ++by) {
        const Index3 centre = shifted({}, axis, by);
        if (!is_clear(centre)) continue;
        const double own = modulus(centre) * squares_[axis] *
                           difference(shifted(centre, axis, -2), axis, 4)[2 - by] / 12;
        for (int k = 0; k < dimension_; ++k)
          add_difference(shifted(centre, k, -2), k, 4, -own * squares_[k] / 144);
        for (int k = 0; k < dimension_ && std::abs(by) < 2; ++k)
          add_third_differences(centre, k,
                                modulus(centre) * squares_[axis] *
                                    difference(shifted(centre, axis, -1), axis, 2)[1 - by]);
      }
      // -L_2 C Q is the third difference on each edge, times the difference of C L_2 along it.
      for (int own = 0; own < 4; ++own) {
        const Index3 low = shifted({}, axis, 1 - own), high = shifted(low, axis, 1);
        if (!is_clear(low) || !is_clear(high)) continue;
        const double weight =
            -squares_[axis] * difference(shifted({}, axis, -own), axis, 3)[own] / 144;
        for (int k = 0; k < dimension_; ++k) {
          add_difference(shifted(high, k, -1), k, 2, weight * squares_[k] * modulus(high));
          add_difference(shifted(low, k, -1), k, 2, -weight * squares_[k] * modulus(low));
        }
      }
    }
  }

  void add_to(CutRowSum& sum, const GhostExtension& extension, double factor) const {
    for_each_node(reach, [&](const Index3& offset) {
      const double weight = row_[reach.offset(offset)];
      if (weight == 0) return;
      const FoldedNode other = folded(model_.box, shifted(place_, offset));
      extension.add_value(model_.nodes.number(other.node), factor * other.sign * weight, sum);
    });
  }

 private:
  static constexpr IndexBox reach{{-4, -4, -4}, {5, 5, 5}};

  int number(const Index3& offset) const {
    return model_.nodes.number(folded(model_.box, shifted(place_, offset)).node);
  }
  bool is_clear(const Index3& offset) const { return clear_[number(offset)] != 0; }
  double modulus(const Index3& offset) const { return model_.moduli[number(offset)]; }

  /// The weights of a difference from a node on. With a density, the odd ones are fluxes along an
  /// edge, and the even ones are differences of those.
  std::array<double, 5> difference(const Index3& first, int axis, int order) const {
    if (!model_.box.dense) return weights_[order];
    std::array<double, 4> edges{};
    for (int m = 0; m < order; ++m)
      edges[m] = span_buoyancy(model_, shifted(shifted(place_, first), axis, m), axis, 1);
    std::array<double, 5> weights{};
    for (int node = 0; node <= order; ++node) {
      std::array<double, 5> u{};
      u[node] = 1;
      for (int taken = 1; taken <= order; ++taken) {
        for (int m = 0; m + taken <= order; ++m) {
          const double factor = taken % 2 == 1  ? edges[m + taken / 2]
                                : taken < order ? 2 / (edges[m] + edges[m + 1])
                                                : 1;
          u[m] = factor * (u[m + 1] - u[m]);
        }
      }
      weights[node] = u[0];
    }
    return weights;
  }

  void add_difference(const Index3& first, int axis, int order, double weight) {
    const std::array<double, 5> own = difference(first, axis, order);
    for (int m = 0; m <= order; ++m) row_[reach.offset(shifted(first, axis, m))] += weight * own[m];
  }

  /// For -Q C L_2: those on the two edges at a node, where C L_2 has this weight of the row's node.
  void add_third_differences(const Index3& node, int axis, double weight) {
    for (const int way : {-1, 1}) {
      if (is_clear(shifted(node, axis, way)))
        add_difference(shifted(node, axis, way > 0 ? -1 : -2), axis, 3,
                       way * weight * squares_[axis] / 144);
    }
  }

  static inline const auto weights_ = [] {
    std::array<std::array<double, 5>, 5> all{};
    for (int n = 0; n < 25; ++n) all[n / 5][n % 5] = forward_weight(n / 5, n % 5);
    return all;
  }();

  const CutModel& model_;
  const std::vector<char>& clear_;
  Index3 place_;
  int dimension_;
  Vec3 squares_;
  std::array<double, 729> row_{};
};

}  // namespace

void add_remainder(const CutModel& model, const GhostExtension& extension,
                   const std::vector<char>& clear, int node, CutRowSum& sum) {
  RemainderRow row(model, clear, node);
  const bool eighth = model.problem.scheme.order == 8;
  eighth ? row.add_order_8() : row.add_order_4();
  row.add_to(sum, extension, model.moduli[node] * model.rate * (eighth ? 1 : model.rate));
}

}  // namespace overwave
