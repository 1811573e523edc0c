#include "time/matrix_free/lines.hpp"

#include <array>
#include <cmath>
#include <map>

#include "discrete/node_roles.hpp"
#include "time/matrix_free/limits.hpp"

namespace overwave {
namespace {

/// With the second difference in W^-1, a line's eigenvalue z becomes z / (1 + z^2 / (48 + z)). That
/// is at most 4, and tends to 1. If it tended to 0, the stiffest waves would mingle with the real
/// ones.
constexpr double added_mass = 1.0 / 48;

/// For each node of a line and the one beyond each end: E's two weights, and the inverse mass.
using LineCells = std::vector<std::array<double, 3>>;

/// To 30 bits, so that lines which differ only by rounding errors get the same factors.
double rounded(double value) {
  int exponent = 0;
  const double fraction = std::frexp(value, &exponent);
  return std::ldexp(std::round(std::ldexp(fraction, 30)), exponent - 30);
}

void factor(const LineCells& cells, std::vector<LineRow>& rows) {
  const int count = static_cast<int>(cells.size()) - 2;
  // The weight of the cell ahead of a node in M E, made symmetric. Nodes count from the one before.
  const auto cell = [&](int node) {
    const double from_behind = node > 0 ? cells[node][1] / cells[node][2] : 0;
    const double from_ahead = node < count ? cells[node + 1][0] / cells[node + 1][2] : 0;
    return (from_behind + from_ahead) / (node > 0 && node < count ? 2 : 1);
  };
  // An entry of W^-1 + E M^-1 E^T, where W^-1 is (48 - E) M^-1.
  const auto product = [&](int a, int b) {
    const auto weight = [&](int row, int node) {
      const auto& [behind, ahead, inverse_mass] = cells[row];
      return node == row ? -behind - ahead : node < row ? behind : ahead;
    };
    if (b > count) return 0.0;
    double sum = a == b ? cells[a][2] * (1 / added_mass + cells[a][2] * (cell(a - 1) + cell(a)))
                 : a + 1 == b ? -cells[a][2] * cells[b][2] * cell(a)
                              : 0;
    for (int node = b - 1; node <= a + 1; ++node)
      sum += weight(a, node) * cells[node][2] * weight(b, node);
    return sum;
  };
  for (int n = 0; n < 2; ++n) rows.push_back({0, 0, 0, 0, 0, cells[n][2]});
  for (int n = 1; n <= count; ++n) {
    const LineRow last = rows.back(), earlier = rows[rows.size() - 2];
    const double last_column = n > 1 ? last.next / last.inverse_pivot : 0;
    const double earlier_column = n > 2 ? earlier.after_next / earlier.inverse_pivot : 0;
    const double pivot =
        product(n, n) - last_column * last.next - earlier_column * earlier.after_next;
    rows.push_back({cells[n][0], cells[n][1],
                    (product(n, n + 1) - last_column * last.after_next) / pivot,
                    product(n, n + 2) / pivot, 1 / pivot, cells[n + 1][2]});
  }
}

class LineMaker {
 public:
  LineMaker(const Subdomain& local, const StoredPatch& patch)
      : grid_(local.grid(patch)),
        axis_(local.discrete.plan.costs[patch.grid].whole_axis),
        squared_step_(local.discrete.squared_step()),
        inner_(inner_line_nodes(grid_, local.mask(patch), axis_).clipped(patch.nodes)) {}

  int axis() const { return axis_; }

  /// Calls visit(first, rows) for each stretch of a line from its first stiff node to its last.
  template <class Visit>
  void for_each_line(const Visit& visit) const {
    for_each_node(inner_ - inner_.shifted(shifted(Index3{}, axis_, 1)), [&](Index3 node) {
      Index3 first = node;
      int rows = 0;
      for (; inner_.contains(node); ++node[axis_]) {
        if (squared_cfl(node) <= soft_line_cfl * soft_line_cfl) continue;
        if (rows == 0) first = node;
        rows = node[axis_] - first[axis_] + 1;
      }
      if (rows > 0) visit(first, rows);
    });
  }

  LineCells cells(const Index3& first, int rows) const {
    LineCells cells;
    const double unit = mass(first);
    for (int n = -1; n <= rows; ++n) {
      const Index3 node = shifted(first, axis_, n);
      cells.push_back({0, 0, giving_face(grid_, node) ? 0 : rounded(unit / mass(node))});
      if (n < 0 || n == rows) continue;
      // The derivative is in arc length. In conservative form it would miss log r round a small
      // hole.
      const Vec3 x = grid_.position(node);
      const double behind = norm(x - grid_.position(shifted(node, axis_, -1)));
      const double ahead = norm(x - grid_.position(shifted(node, axis_, 1)));
      const double length = norm(grid_.mapping->tangents(to_vec3(node))[axis_]);
      const double scale = 2 * squared_cfl(node) * length * length / (behind + ahead);
      cells.back()[0] = rounded(scale / behind);
      cells.back()[1] = rounded(scale / ahead);
    }
    return cells;
  }

 private:
  double squared_cfl(const Index3& node) const {
    const Metric metric = metric_at(*grid_.mapping, to_vec3(node));
    return squared_step_ * squared_speed(grid_, node) * metric.product(axis_, axis_) *
           skew_factor(grid_, metric);
  }

  double mass(const Index3& node) const {
    return metric_at(*grid_.mapping, to_vec3(node)).volume / squared_speed(grid_, node) *
           quadrature_weight(grid_, node);
  }

  const DiscreteGrid& grid_;
  int axis_;
  double squared_step_;
  IndexSet inner_;
};

}  // namespace

FactoredLines::FactoredLines(const Subdomain& local, const Band& band) {
  std::map<LineCells, int> known;
  for (std::size_t n = 0; n < local.advanced.sets.size(); ++n) {
    const StoredPatch& patch = local.layout.patches()[n];
    if (local.discrete.plan.matrix_free[patch.grid] != MatrixFree::lines) continue;
    const LineMaker maker(local, patch);
    maker.for_each_line([&](const Index3& first, int count) {
      const auto [entry, fresh] =
          known.try_emplace(maker.cells(first, count), static_cast<int>(rows.size()) + 2);
      if (fresh) factor(entry->first, rows);
      const StoredPatch& window = band.window(n, first);
      lines.push_back({window.slot(first), window.strides()[maker.axis()], count, entry->second});
    });
  }
}

}  // namespace overwave
