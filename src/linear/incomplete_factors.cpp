#include <algorithm>
#include <numeric>

#include "linear/lu_factors.hpp"

namespace overwave {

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
