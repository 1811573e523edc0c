#pragma once

#include "linear/linear_operator.hpp"
#include "studies/dense.hpp"

namespace overwave {

/// Of vectors that are spread over the ranks. Collective.
double dot(const Vector& a, const Vector& b, const Communicator& world);

/// Scales a vector that is not zero to unit length, and returns the length it had. Collective.
double normalise(Vector& x, const Communicator& world);

struct RitzPair {
  Complex value;
  std::vector<Complex> vector;  ///< in the basis, and of unit length
  double residual = 0;
};

/// An orthonormal basis of the vectors x, A x, A^2 x, ..., and the matrix of A in that basis.
/// Unlike a library's, it works over ranks, and tells where eigenvalues cannot be.
class Arnoldi {
 public:
  /// `start` has unit length.
  Arnoldi(const Vector& start, int capacity, const Communicator& world);

  /// Applies A once more, in place. Collective.
  void extend(const HostOperator& matrix);

  int size() const { return size_; }

  /// The basis spans an invariant subspace, and cannot be extended.
  bool exhausted() const { return exhausted_; }

  /// The largest first, and one of each conjugate pair.
  std::vector<Complex> ritz_values() const;

  RitzPair ritz_pair(Complex value) const;

  /// For each z, the largest product of the start with a unit left eigenvector of eigenvalue z.
  /// Basis vector j is a polynomial q_j(A) times the start, so its product is q_j(z) times the
  /// start's, and the squares of these sum to at most 1. A need not be normal.
  Vector largest_shares(const std::vector<Complex>& points) const;

  /// A^n times the start, in the basis and of unit length, and the logarithm of its true length.
  struct Power {
    Vector weights;
    double log_length;
  };
  std::vector<Power> powers() const;

  Vector combination(const Vector& weights) const;

 private:
  Communicator world_;
  Matrix basis_, hessenberg_;
  int size_ = 0;
  bool exhausted_ = false;
};

}  // namespace overwave
