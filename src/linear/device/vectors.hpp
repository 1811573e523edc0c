// Vectors and sparse matrices on the device, through Kokkos Kernels, whose headers are slow to
// compile.
#pragma once

#include <memory>

#include "core/sparse_rows.hpp"
#include "kernels/kokkos.hpp"
#include "linear/linear_operator.hpp"

namespace overwave {

using LinearOperator = BasicLinearOperator<ConstField, Field>;

/// Over all ranks. Collective.
double dot(const Space& space, ConstField a, ConstField b, const Communicator& world);

/// The same over this rank alone.
double dot(const Space& space, ConstField a, ConstField b);

/// y = a x + b y. If b is zero, y need not be set.
void axpby(const Space& space, double a, ConstField x, double b, Field y);

/// Calls f(space) for Kokkos Kernels 4.2 and later. Older versions cannot be given an instance of
/// the execution space, and use the default one, so they get f().
template <class F>
auto on_instance(const Space& space, const F& f) {
#if KOKKOS_VERSION >= 40200
  return f(space);
#else
  static_cast<void>(space);
  return f();
#endif
}

/// A Kokkos Kernels matrix, behind a pointer because its headers are slow to compile.
class SparseMatrix {
 public:
  SparseMatrix() = default;
  SparseMatrix(const SparseRows& rows, int columns);

  /// result = A x. Entries of x past the last column are ignored.
  void multiply(const Space& space, ConstField x, Field result) const;

 private:
  struct Storage;
  std::shared_ptr<Storage> storage_;
};

}  // namespace overwave
