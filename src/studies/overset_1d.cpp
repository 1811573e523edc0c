#include "studies/paper_studies.hpp"

#include <algorithm>
#include <cmath>

#include "discrete/operator_rows.hpp"
#include "studies/dense.hpp"

namespace overwave {
namespace {

/// The node nearest to node `node` of a grid, and its exact index, in the other grid. Both grids
/// count from their own walls.
std::pair<int, double> image_of(const LineGrids& grids, int side, int node) {
  const double index = (grids.length - node * grids.spacing[side]) / grids.spacing[1 - side];
  // A tie goes to the node that needs the lesser overlap.
  return {static_cast<int>(std::ceil(index - 0.5 - 1e-9)), index};
}

/// Adds a multiple of a node's value to a row, in terms of the unknowns.
void add_node(const LineGrids& grids, int order, int side, int node, double weight, Matrix& matrix,
              int row) {
  if (node < 0) {
    add_node(grids, order, side, -node, -weight, matrix, row);
  } else if (node > grids.cells[side]) {
    const auto [nearest, index] = image_of(grids, side, node);
    const int first = std::min(nearest + order / 2, grids.cells[1 - side]) - order;

    for (int n = 0; n <= order; ++n) {
      add_node(grids, order, 1 - side, first + n,
               weight * lagrange_weight(order + 1, n, index - first), matrix, row);
    }
  } else if (node > 0) {
    matrix(row, side * grids.cells[0] + node - 1) += weight;
  }
}

/// The sum of `weights[side][m]` times the m-th power of minus the undivided second difference.
using OperatorWeights = std::array<std::array<double, 4>, 2>;
Matrix matrix_of(const LineGrids& grids, int order, const OperatorWeights& weights) {
  constexpr std::array<std::array<double, 4>, 4> powers{
      {{1}, {2, -1}, {6, -4, 1}, {20, -15, 6, -1}}};
  const int size = grids.cells[0] + grids.cells[1];
  Matrix matrix(size, size);
  for (int row = 0; row < size; ++row) {
    const int side = row < grids.cells[0] ? 0 : 1;
    const int node = row + 1 - side * grids.cells[0];
    for (int m = 0; m <= order / 2 + 1; ++m) {
      for (int offset = -m; offset <= m; ++offset) {
        add_node(grids, order, side, node + offset, weights[side][m] * powers[m][std::abs(offset)],
                 matrix, row);
      }
    }
  }
  return matrix;
}

double time_step(const LineGrids& grids, const LineScheme& scheme) {
  const auto [left, right] = grids.spacing;
  if (scheme.implicit[0] == scheme.implicit[1]) return scheme.cfl * std::min(left, right);
  return scheme.cfl * (scheme.implicit[0] ? right : left);
}

}  // namespace

LineGrids paper_grids(double ratio, int order) {
  LineGrids grids{{1, 10}, {0.05 * ratio, 0.05}, 2};
  const auto has_donors = [&](int side) {
    return image_of(grids, side, grids.cells[side] + 1).first + order / 2 <= grids.cells[1 - side];
  };
  while (!has_donors(0) || !has_donors(1)) ++grids.cells[0];
  return grids;
}

double line_amplification(const LineGrids& grids, const LineScheme& scheme) {
  // left (U(n+1) - 2 U(n) + U(n-1)) = -right U(n), and a correction multiplies U(n+1) - U(n-1).
  OperatorWeights left{}, right{}, correction{};
  for (const int side : {0, 1}) {
    const bool implicit = scheme.implicit[side];
    const double cfl = time_step(grids, scheme) / grids.spacing[side];
    const double alpha2 = implicit ? scheme.alpha2 : 0, alpha4 = implicit ? scheme.alpha4 : 0;
    const double square = cfl * cfl;
    left[side] = {1, alpha2 * square};
    right[side] = {0, square};
    if (scheme.order == 4) {
      left[side][2] = square * (alpha2 / 12 + alpha4 * square);
      right[side][2] = square * (1.0 / 12 + (alpha2 - 1.0 / 12) * square);
    }
    correction[side][0] = 1;
    correction[side][scheme.order / 2 + 1] = -scheme.safety / (4 << scheme.order);
  }
  const auto matrix = [&](const OperatorWeights& weights) {
    return matrix_of(grids, scheme.order, weights);
  };
  const Matrix identity = Matrix::identity(grids.cells[0] + grids.cells[1]);
  const Matrix once = matrix(correction);
  Matrix kept = identity;
  for (int n = 0; n < scheme.corrections; ++n) kept = once * kept;
  return largest_amplification(kept * (2 * identity - solve(matrix(left), matrix(right))),
                               identity - 2 * kept);
}

}  // namespace overwave
