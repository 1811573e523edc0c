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
