#pragma once

#include <cstdint>
#include <vector>

namespace overwave {

/// A sparse matrix by rows, built one entry at a time.
struct SparseRows {
  std::vector<std::int64_t> starts{0};
  std::vector<int> columns;
  std::vector<double> weights;

  int rows() const { return static_cast<int>(starts.size()) - 1; }
  void add(int column, double weight) {
    columns.push_back(column);
    weights.push_back(weight);
  }
  void end_row() { starts.push_back(static_cast<std::int64_t>(columns.size())); }
};

/// Calls visit(row, column, weight), row by row.
template <class Visit>
void for_each_entry(const SparseRows& rows, const Visit& visit) {
  for (int row = 0; row < rows.rows(); ++row) {
    for (auto n = rows.starts[row]; n < rows.starts[row + 1]; ++n) {
      visit(row, rows.columns[n], rows.weights[n]);
    }
  }
}

/// Sorts into rows the entries that `list(visit)` yields in any order. It is called twice.
template <class List>
SparseRows rows_of_entries(int size, const List& list) {
  SparseRows rows;
  rows.starts.assign(size + 1, 0);
  list([&](int row, int /*column*/, double /*weight*/) { ++rows.starts[row + 1]; });
  for (int row = 0; row < size; ++row) rows.starts[row + 1] += rows.starts[row];
  rows.columns.resize(rows.starts.back());
  rows.weights.resize(rows.starts.back());
  std::vector<std::int64_t> next = rows.starts;
  list([&](int row, int column, double weight) {
    rows.columns[next[row]] = column;
    rows.weights[next[row]++] = weight;
  });
  return rows;
}

/// Rows that each set one slot.
struct TargetedRows : SparseRows {
  std::vector<int> targets;

  void end_row(int target) {
    SparseRows::end_row();
    targets.push_back(target);
  }
};

/// Independent systems that share one matrix, such as the rings round copies of a body.
struct SystemFamily {
  SparseRows matrix;
  std::vector<int> offsets;  ///< of each system's unknowns in the vector
};

}  // namespace overwave
