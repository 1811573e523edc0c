#include "studies/dense.hpp"

#include <Eigen/Eigenvalues>
#include <Eigen/Jacobi>
#include <Eigen/LU>
#include <algorithm>

#include "overwave/error.hpp"

namespace overwave {
namespace {

using Eigen::Map;
using Eigen::MatrixXd;
using Eigen::VectorXd;

Map<MatrixXd> view(Matrix& a) { return {a.column(0), a.rows(), a.columns()}; }
Map<const MatrixXd> view(const Matrix& a) { return {a.column(0), a.rows(), a.columns()}; }

Eigen::EigenSolver<MatrixXd> decomposed(const MatrixXd& a, bool with_vectors) {
  Eigen::EigenSolver<MatrixXd> solver(a, with_vectors);
  if (solver.info() != Eigen::Success) {
    throw RunError("", "the eigenvalues of a small matrix did not converge",
                   "Change the step or the spacing slightly.");
  }
  return solver;
}

Eigen::VectorXcd spectrum(const MatrixXd& a) { return decomposed(a, false).eigenvalues(); }

}  // namespace

Matrix Matrix::identity(int size) {
  Matrix result(size, size);
  for (int i = 0; i < size; ++i) result(i, i) = 1;
  return result;
}

Matrix operator+(Matrix a, const Matrix& b) {
  view(a) += view(b);
  return a;
}

Matrix operator-(Matrix a, const Matrix& b) { return std::move(a) + -1 * b; }

Matrix operator*(double factor, Matrix a) {
  view(a) *= factor;
  return a;
}

Matrix operator*(const Matrix& a, const Matrix& b) {
  Matrix result(a.rows(), b.columns());
  view(result).noalias() = view(a) * view(b);
  return result;
}

Matrix solve(const Matrix& a, const Matrix& b) {
  Matrix result(b.rows(), b.columns());
  view(result) = Eigen::PartialPivLU<MatrixXd>(view(a)).solve(view(b));
  return result;
}

Vector column_products(const Matrix& a, int count, const Vector& x) {
  Vector products(count);
  Map<VectorXd>(products.data(), count).noalias() =
      view(a).leftCols(count).transpose() * Map<const VectorXd>(x.data(), a.rows());
  return products;
}

void add_columns(const Matrix& a, const Vector& weights, Vector& x) {
  const auto count = static_cast<Eigen::Index>(weights.size());
  Map<VectorXd>(x.data(), a.rows()).noalias() +=
      view(a).leftCols(count) * Map<const VectorXd>(weights.data(), count);
}

std::vector<Complex> eigenvalues(const Matrix& a, int size) {
  const Eigen::VectorXcd values = spectrum(view(a).topLeftCorner(size, size));
  return {values.begin(), values.end()};
}

std::vector<RealEigenpair> real_eigenpairs(const Matrix& a) {
  const Eigen::EigenSolver<MatrixXd> solver = decomposed(view(a), true);
  std::vector<RealEigenpair> pairs;
  for (Eigen::Index n = 0; n < a.rows(); ++n) {
    const double* column = solver.pseudoEigenvectors().col(n).data();
    pairs.push_back({solver.eigenvalues()[n].real(), {column, column + a.rows()}});
  }
  std::stable_sort(pairs.begin(), pairs.end(),
                   [](const auto& x, const auto& y) { return x.value < y.value; });
  return pairs;
}

/// Rotations of the columns make the shifted matrix triangular: (A - value) G = R. The solution of
/// R y = (1, 1, ...) then gives the vector G y.
std::vector<Complex> hessenberg_eigenvector(const Matrix& a, int size, Complex value) {
  Eigen::MatrixXcd r = view(a).topLeftCorner(size, size).cast<Complex>();
  r.diagonal().array() -= value;
  std::vector<Eigen::JacobiRotation<Complex>> rotations(size);
  for (int j = size - 1; j > 0; --j) {
    rotations[j].makeGivens(std::conj(r(j, j)), std::conj(r(j, j - 1)));
    r.topRows(j + 1).applyOnTheRight(j, j - 1, rotations[j]);
  }
  const double least = 1e-16 * std::max(std::abs(value), 1e-100);
  for (Complex& pivot : r.diagonal()) pivot = std::abs(pivot) < least ? least : pivot;
  Eigen::VectorXcd x = r.triangularView<Eigen::Upper>().solve(Eigen::VectorXcd::Ones(size));
  x.stableNormalize();
  for (int j = 1; j < size; ++j) x.applyOnTheLeft(j, j - 1, rotations[j]);
  return {x.begin(), x.end()};
}

double largest_amplification(const Matrix& now, const Matrix& before) {
  const Eigen::Index n = now.rows();
  Matrix step(2 * n, 2 * n);
  for (Eigen::Index j = 0; j < n; ++j) {
    step(j, n + j) = 1;
    for (Eigen::Index i = 0; i < n; ++i) {
      step(n + i, j) = before(i, j);
      step(n + i, n + j) = now(i, j);
    }
  }
  // Strong upwinding leaves eigenvalues in pairs near 1 and -1, on which the QR iteration stalls.
  const Matrix two_steps = step * step;
  return std::sqrt(spectrum(view(two_steps)).cwiseAbs().maxCoeff());
}

}  // namespace overwave
