#pragma once

#include <memory>

#include "kernels/kokkos.hpp"
#include "operators/sparse_rows.hpp"

namespace overwave {

/// A Kokkos Kernels matrix, behind a pointer because its headers are slow to compile.
class SparseMatrix {
 public:
  SparseMatrix() = default;
  SparseMatrix(const SparseRows& rows, int columns);

  /// result = A x. Entries of x past the last column are ignored.
  void multiply(ConstField x, Field result) const;

 private:
  struct Storage;
  std::shared_ptr<const Storage> storage_;
};

}  // namespace overwave
