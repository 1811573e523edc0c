#include "linear/device/sparse_matrix.hpp"

#include <KokkosSparse_CrsMatrix.hpp>
#include <KokkosSparse_spmv.hpp>

#include "linear/device/vectors.hpp"

namespace overwave {

struct SparseMatrix::Storage {
  KokkosSparse::CrsMatrix<double, int, Kokkos::Device<Space, Space::memory_space>, void,
                          std::size_t>
      matrix;
};

SparseMatrix::SparseMatrix(const SparseRows& rows, int columns) {
  const std::vector<std::size_t> starts(rows.starts.begin(), rows.starts.end());
  storage_ = std::make_shared<const Storage>(Storage{
      {"overwave::matrix", rows.rows(), columns, rows.columns.size(),
       upload("overwave::matrix_weights", rows.weights), upload("overwave::matrix_starts", starts),
       upload("overwave::matrix_columns", rows.columns)}});
}

void SparseMatrix::multiply(const Space& space, ConstField x, Field result) const {
  if (result.size() == 0) return;
  const auto& matrix = storage_->matrix;
  on_instance(space, [&](const auto&... instance) {
    KokkosSparse::spmv(instance..., "N", 1.0, matrix, slice(x, 0, matrix.numCols()), 0.0, result);
  });
}

}  // namespace overwave
