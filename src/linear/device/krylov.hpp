#pragma once

#include <cmath>
#include <memory>
#include <vector>

#include "kernels/vectors.hpp"
#include "linear/device/rough_inverse.hpp"
#include "linear/device/vector_set.hpp"
#include "physics/problem.hpp"

namespace overwave {

struct Convergence {
  bool converged = false;
  int iterations = 0;
  double residual = 0;  ///< relative to the right side; not finite if that is not
};

/// A matrix A, and a rough inverse M of it. Residuals are measured after M, which makes them
/// estimates of the error.
struct KrylovSystem {
  Space space;
  LinearOperator matrix, preconditioner;

  /// Collective.
  double dot(ConstField a, ConstField b) const { return overwave::dot(space, a, b, matrix.world); }
};

/// An iteration, with the workspace that it keeps between solves. It keeps nothing else: a
/// restarted run must repeat an unbroken one to the bit.
class KrylovMethod {
 public:
  virtual ~KrylovMethod() = default;

  /// Where the caller puts M (b - A x) before `improve`.
  virtual Field residual() const = 0;

  /// Iterates until the residual's length is down to `target`, and returns that length.
  /// Collective.
  virtual double improve(const KrylovSystem& system, ConstField b, Field x, double target,
                         int most_iterations, int& iterations) = 0;
};

std::unique_ptr<KrylovMethod> make_gmres(int size);

/// For a symmetric matrix and preconditioner.
std::unique_ptr<KrylovMethod> make_conjugate_gradients(int size);

/// Solves one system for the right sides of step after step. Each starts from the best sum of the
/// last few solutions.
class KrylovSolver {
 public:
  static constexpr int remembered = 3;

  KrylovSolver(KrylovSystem system, const SolverSpec& settings);

  const KrylovSystem& system() const { return system_; }

  /// Replaces the right side of a step by its solution. Collective.
  Convergence solve(std::int64_t step, Field vector);

  /// The solution of the last step whose number leaves this remainder. These are its whole state.
  Field earlier(int remainder) const { return solutions_.column(remainder); }

  /// To be called after `earlier` was written to.
  void earlier_changed() { stale_ = remembered; }

 private:
  double guess(Field x);

  KrylovSystem system_;
  SolverSpec settings_;
  std::unique_ptr<KrylovMethod> method_;
  VectorSet solutions_, images_;  ///< the images are M A times each, and then M b
  Array<double> right_side_;
  int stale_ = 0;  ///< how many of the newest solutions have no image yet
};

/// Whether x . A y = y . A x for two rough vectors. Collective.
bool is_symmetric(const KrylovSystem& system);

/// Restarted, and preconditioned from the left, with one reduction an iteration. `improve` does a
/// whole solve; a caller that must act between iterations uses the parts of a cycle instead.
class Gmres final : public KrylovMethod {
 public:
  Gmres(int size, int restart);

  Field residual() const override { return basis_.column(0); }

  double improve(const KrylovSystem& system, ConstField b, Field x, double target,
                 int most_iterations, int& iterations) override;

  /// Begins a cycle from `residual`, and returns its length. Collective.
  double start(const KrylovSystem& system);

  /// Adds a vector to the basis, which must not be full. Collective.
  void iterate(const KrylovSystem& system) { extend(system, 0); }

  int count() const { return count_; }
  bool full() const { return count_ == restart_; }

  /// The length of the residual that `add_correction` would leave.
  double left() const { return std::abs(rotated_[count_]); }

  /// Adds the best sum of this cycle's vectors so far.
  void add_correction(const Space& space, Field x);

  /// The matrix in this cycle's basis. It has `count` columns, and one row more.
  double hessenberg(int row, int col) const { return hessenberg_[place(row, col)]; }

 private:
  std::size_t place(int row, int col) const {
    return static_cast<std::size_t>(col) * (restart_ + 1) + row;
  }
  double& triangle(int row, int col) { return triangle_[place(row, col)]; }

  /// What makes a column a unit vector. The first is the residual as it was given.
  double scale(int column) const { return column == 0 ? first_scale_ : 1; }

  /// The first iteration of a cycle also measures the residual. If that is within `target`, it adds
  /// nothing and returns false.
  bool extend(const KrylovSystem& system, double target);

  /// Returns false if too much cancelled, so that the new vector needs another pass.
  bool orthogonalise(const Space& space, const std::vector<double>& sums, bool last_pass);
  void rotate();

  int restart_;
  VectorSet basis_;
  Array<double> product_;
  std::vector<double> weights_, projections_, cosine_, sine_, rotated_;
  std::vector<double> hessenberg_, triangle_;  ///< before and after the rotations
  std::vector<double> gram_;                   ///< the products of the basis with itself
  int count_ = 0;
  double first_scale_ = 1;
};

}  // namespace overwave
