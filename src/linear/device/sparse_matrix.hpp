#pragma once

#include <memory>

#include "core/sparse_rows.hpp"
#include "kernels/kokkos.hpp"

namespace overwave {

/// A Kokkos Kernels matrix, behind a pointer because its headers are slow to compile.
class SparseMatrix {
 public:
  SparseMatrix() = default;
  SparseMatrix(const SparseRows& rows, int columns);

  /// result = A x. Entries of x past the last column are ignored.
  void multiply(const Space& space, ConstField x, Field result) const;

 private:
  struct Storage;
  std::shared_ptr<const Storage> storage_;
};

}  // namespace overwave
