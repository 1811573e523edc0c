#include "linear/device/vectors.hpp"

#include <KokkosBlas1_axpby.hpp>
#include <KokkosBlas1_dot.hpp>
#include <KokkosSparse_CrsMatrix.hpp>
#include <KokkosSparse_spmv.hpp>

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
