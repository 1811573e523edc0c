#pragma once

#include <memory>

#include "linear/device/rough_inverse.hpp"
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
  Field earlier(int remainder) const {
    return slice(solutions_, offset(remainder), system_.matrix.size);
  }

  /// To be called after `earlier` was written to.
  void earlier_changed() { stale_ = remembered; }

 private:
  std::size_t offset(int column) const {
    return static_cast<std::size_t>(column) * system_.matrix.size;
  }
  double guess(Field x);

  KrylovSystem system_;
  SolverSpec settings_;
  std::unique_ptr<KrylovMethod> method_;
  Array<double> solutions_, images_;  ///< side by side; M A times each, and then M b
  Array<double> right_side_, weights_;
  int stale_ = 0;  ///< how many of the newest solutions have no image yet
};

/// Whether x . A y = y . A x for two rough vectors. Collective.
bool is_symmetric(const KrylovSystem& system);

}  // namespace overwave
