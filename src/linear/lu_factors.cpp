#include "linear/lu_factors.hpp"

#include <Eigen/OrderingMethods>
#include <Eigen/SparseLU>
#include <algorithm>
#include <cmath>
#include <numeric>
#include <type_traits>

#include "overwave/error.hpp"

namespace overwave {
namespace {

using Matrix = Eigen::SparseMatrix<double>;
using Permutation = Eigen::PermutationMatrix<Eigen::Dynamic, Eigen::Dynamic, int>;

Matrix to_eigen(const SparseRows& rows) {
  std::vector<Eigen::Triplet<double>> entries;
  entries.reserve(rows.columns.size());
  for_each_entry(
      rows, [&](int row, int column, double weight) { entries.emplace_back(row, column, weight); });
  Matrix matrix(rows.rows(), rows.rows());
  matrix.setFromTriplets(entries.begin(), entries.end());
  return matrix;
}

}  // namespace

void throw_singular() {
  throw RunError("", "the implicit matrix is singular",
                 "Check scheme.alpha2, scheme.alpha4 and the signs of Robin walls.");
}

std::vector<double> unit_diagonal_scales(const SparseRows& matrix) {
  std::vector<double> scales(matrix.rows());
  for_each_entry(matrix, [&](int row, int column, double weight) {
    if (row == column) scales[row] += weight;
  });
  for (double& scale : scales) scale = scale == 0 ? 1 : 1 / scale;
  return scales;
}

LuFactors factor(const SparseRows& matrix) {
  const int size = matrix.rows();
  LuFactors factors;
  factors.scales = unit_diagonal_scales(matrix);
  Matrix original = to_eigen(matrix);
  original = Eigen::VectorXd::Map(factors.scales.data(), size).asDiagonal() * original;

  // The pattern is nearly symmetric and the diagonal strong, so one order serves rows and columns,
  // with half the fill of a column order.
  Permutation order;
  Eigen::AMDOrdering<int>()(original, order);
  const Matrix ordered = order.inverse() * original * order;
  Eigen::SparseLU<Matrix, Eigen::NaturalOrdering<int>> lu;
  lu.isSymmetric(true);
  lu.setPivotThreshold(1e-3);
  lu.compute(ordered);
  if (lu.info() != Eigen::Success) throw_singular();

  // Eigen keeps L and the diagonal blocks of U by supernodes, and the rest of U apart.
  const auto& supernodes = lu.matrixL().m_mapL;
  const auto& rest = lu.matrixU().m_mapU;
  const auto for_each_factor_entry = [&](const auto& visit) {
    for (int column = 0; column < size; ++column) {
      for (std::decay_t<decltype(supernodes)>::InnerIterator it(supernodes, column); it; ++it) {
        visit(static_cast<int>(it.row()), column, it.value());
      }
      for (std::decay_t<decltype(rest)>::InnerIterator it(rest, column); it; ++it) {
        visit(static_cast<int>(it.row()), column, it.value());
      }
    }
  };
  factors.inverse_diagonal.resize(size);
  for_each_factor_entry([&](int row, int column, double value) {
    if (row == column) factors.inverse_diagonal[row] = 1 / value;
  });
  const auto triangle = [&](bool lower) {
    return rows_of_entries(size, [&](const auto& visit) {
      for_each_factor_entry([&](int row, int column, double value) {
        const double scale = lower ? 1 : factors.inverse_diagonal[row];
        if ((lower ? row > column : row < column) && std::abs(scale * value) > negligible_fill) {
          visit(row, column, value);
        }
      });
    });
  };
  factors.lower = triangle(true);
  factors.upper = triangle(false);

  factors.rows.resize(size);
  factors.columns.resize(size);
  const Permutation& columns = lu.colsPermutation();
  for (int n = 0; n < size; ++n) {
    factors.rows[order.indices()[n]] = lu.rowsPermutation().indices()[n];
    factors.columns[order.indices()[n]] = columns.size() == 0 ? n : columns.indices()[n];
  }
  return factors;
}

std::vector<double> inverse_by_rows(const LuFactors& factors) {
  constexpr int together = 16;
  using Lanes = Eigen::Array<double, together, 1>;
  const int size = factors.lower.rows();
  std::vector<int> unknowns(size);
  for (int n = 0; n < size; ++n) unknowns[factors.columns[n]] = n;
  std::vector<double> inverse(static_cast<std::size_t>(size) * size);
  std::vector<Lanes> z;
  const auto spread = [&](const SparseRows& rows, int row, double scale) {
    const Lanes value = z[row] = (z[row].abs() > vanishing_fill).select(scale * z[row], 0.0);
    if ((value == 0).all()) return;
    for (auto n = rows.starts[row]; n < rows.starts[row + 1]; ++n) {
      z[rows.columns[n]] -= rows.weights[n] * value;
    }
  };
  // Each lane solves z L U = a row of the identity.
  for (int first = 0; first < size; first += together) {
    const int count = std::min(together, size - first);
    z.assign(size, Lanes::Zero());
    for (int lane = 0; lane < count; ++lane) z[first + lane][lane] = 1;
    for (int row = first; row < size; ++row) {
      spread(factors.upper, row, factors.inverse_diagonal[row]);
    }
    for (int row = size - 1; row >= 0; --row) spread(factors.lower, row, 1);
    for (int lane = 0; lane < count; ++lane) {
      double* result = &inverse[static_cast<std::size_t>(unknowns[first + lane]) * size];
      for (int n = 0; n < size; ++n) result[n] = z[factors.rows[n]][lane];
    }
  }
  return inverse;
}

LuFactors factor_incompletely(const SparseRows& matrix) {
  const int size = matrix.rows();
  LuFactors factors;
  factors.rows.resize(size);
  std::iota(factors.rows.begin(), factors.rows.end(), 0);
  factors.scales.assign(size, 1);
  factors.columns = factors.rows;
  const SparseRows& upper = factors.upper;
  std::vector<double> dense(size);  // only the row's own columns are read back
  std::vector<int> columns;
  for (int row = 0; row < size; ++row) {
    columns.assign(matrix.columns.begin() + matrix.starts[row],
                   matrix.columns.begin() + matrix.starts[row + 1]);
    for (auto n = matrix.starts[row]; n < matrix.starts[row + 1]; ++n) {
      dense[matrix.columns[n]] = matrix.weights[n];
    }
    std::sort(columns.begin(), columns.end());
    for (const int column : columns) {
      if (column > row) factors.upper.add(column, dense[column]);
      if (column >= row) continue;
      const double multiple = dense[column] * factors.inverse_diagonal[column];
      factors.lower.add(column, multiple);
      for (auto n = upper.starts[column]; n < upper.starts[column + 1]; ++n) {
        dense[upper.columns[n]] -= multiple * upper.weights[n];
      }
    }
    factors.inverse_diagonal.push_back(1 / dense[row]);
    factors.lower.end_row();
    factors.upper.end_row();
  }
  return factors;
}

}  // namespace overwave
