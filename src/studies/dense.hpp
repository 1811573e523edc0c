// Dense matrices. Eigen does the work, in one source file, which keeps builds short.
#pragma once

#include <complex>
#include <cstddef>
#include <vector>

namespace overwave {

using Complex = std::complex<double>;
using Vector = std::vector<double>;

/// Stored by columns, and zero at first.
class Matrix {
 public:
  Matrix(std::ptrdiff_t rows, std::ptrdiff_t columns)
      : rows_(rows), columns_(columns), values_(rows * columns) {}
  static Matrix identity(int size);

  std::ptrdiff_t rows() const { return rows_; }
  std::ptrdiff_t columns() const { return columns_; }
  double& operator()(std::ptrdiff_t i, std::ptrdiff_t j) { return column(j)[i]; }
  double operator()(std::ptrdiff_t i, std::ptrdiff_t j) const { return column(j)[i]; }
  double* column(std::ptrdiff_t j) { return values_.data() + j * rows_; }
  const double* column(std::ptrdiff_t j) const { return values_.data() + j * rows_; }

 private:
  std::ptrdiff_t rows_, columns_;
  Vector values_;
};

Matrix operator+(Matrix a, const Matrix& b);
Matrix operator-(Matrix a, const Matrix& b);
Matrix operator*(double factor, Matrix a);
Matrix operator*(const Matrix& a, const Matrix& b);

/// The inverse of `a` times `b`.
Matrix solve(const Matrix& a, const Matrix& b);

/// The products of `x` with the first `count` columns.
Vector column_products(const Matrix& a, int count, const Vector& x);

/// Adds the first columns to `x`, one for each weight.
void add_columns(const Matrix& a, const Vector& weights, Vector& x);

/// Of the leading block of that size. Throws RunError if the QR iteration does not end.
std::vector<Complex> eigenvalues(const Matrix& a, int size);

/// A complex pair gives two of these, with the real and imaginary parts of its vector.
struct RealEigenpair {
  double value;  ///< its real part
  Vector vector;
};

/// Rising. Throws as `eigenvalues` does.
std::vector<RealEigenpair> real_eigenpairs(const Matrix& a);

/// The unit eigenvector of one of them, by inverse iteration. The matrix must be upper Hessenberg.
std::vector<Complex> hessenberg_eigenvector(const Matrix& a, int size, Complex value);

/// The largest |a| for which V(n) = a^n V solves V(n+1) = now V(n) + before V(n-1).
double largest_amplification(const Matrix& now, const Matrix& before);

}  // namespace overwave
