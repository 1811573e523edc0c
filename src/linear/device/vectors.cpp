#include "linear/device/vectors.hpp"

#include <KokkosBlas1_axpby.hpp>
#include <KokkosBlas1_dot.hpp>
#include <KokkosSparse_CrsMatrix.hpp>
#include <KokkosSparse_spmv.hpp>
#include <limits>

#include "overwave/error.hpp"

namespace overwave {

double dot(const Space& space, ConstField a, ConstField b) {
  return on_instance(space,
                     [&](const auto&... instance) { return KokkosBlas::dot(instance..., a, b); });
}

double dot(const Space& space, ConstField a, ConstField b, const Communicator& world) {
  return world.sum(dot(space, a, b));
}

void axpby(const Space& space, double a, ConstField x, double b, Field y) {
  on_instance(space, [&](const auto&... instance) { KokkosBlas::axpby(instance..., a, x, b, y); });
}

/// cuSPARSE and rocSPARSE both take int for the columns and the starts of rows, and no mix.
struct SparseMatrix::Storage {
  using Device = Kokkos::Device<Space, Space::memory_space>;
  using Matrix = KokkosSparse::CrsMatrix<double, int, Device, void, int>;

  Matrix matrix;
#if KOKKOS_VERSION >= 40300
  /// Without a handle, cuSPARSE is set up for every product, and rocSPARSE is not used.
  KokkosSparse::SPMVHandle<Device, Matrix, ConstField, Field> handle;
#endif
};

SparseMatrix::SparseMatrix(const SparseRows& rows, int columns)
    : storage_(std::make_shared<Storage>()) {
  if (rows.starts.back() > std::numeric_limits<int>::max()) {
    throw RunError("", "the implicit matrix has over 2^31 entries on one rank",
                   "Run on more ranks, or step fewer grids implicitly.");
  }
  const std::vector<int> starts(rows.starts.begin(), rows.starts.end());
  storage_->matrix = Storage::Matrix("overwave::matrix", rows.rows(), columns, starts.back(),
                                     upload("overwave::matrix_weights", rows.weights),
                                     upload("overwave::matrix_starts", starts),
                                     upload("overwave::matrix_columns", rows.columns));
}

void SparseMatrix::multiply(const Space& space, ConstField x, Field result) const {
  if (result.size() == 0) return;
  const Storage::Matrix& matrix = storage_->matrix;
  const ConstField used(x.data(), matrix.numCols());
#if KOKKOS_VERSION >= 40300
  KokkosSparse::spmv(space, &storage_->handle, "N", 1.0, matrix, used, 0.0, result);
#else
  on_instance(space, [&](const auto&... instance) {
    KokkosSparse::spmv(instance..., "N", 1.0, matrix, used, 0.0, result);
  });
#endif
}

}  // namespace overwave
