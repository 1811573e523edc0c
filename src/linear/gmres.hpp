#pragma once

#include <functional>
#include <vector>

#include "kernels/kokkos.hpp"
#include "parallel/communicator.hpp"

namespace overwave {

struct Convergence {
  bool converged = false;
  int iterations = 0;
  double residual = 0;  ///< relative to the right side; not finite if that is not
};

/// Restarted GMRES over the ranks' parts of a vector. It keeps its workspace between solves, and
/// nothing else: a restarted run must repeat an unbroken one to the bit.
class Gmres {
 public:
  static constexpr int restart = 30;

  /// result = A x, for a matrix that includes its preconditioner. Collective.
  using Operator = std::function<void(ConstField x, Field result)>;

  Gmres(const Communicator& world, int local_size, double tolerance, int max_iterations);

  /// Replaces the right side by the solution. Collective.
  Convergence solve(const Operator& apply, Field vector);

 private:
  Field column(int n) const;
  double dot(ConstField a, ConstField b) const;
  void start_from_right_side(const Operator& apply, Field x);
  double orthogonalise(int count);
  double cycle(const Operator& apply, Field x, double residual, double target, int& iterations);

  Communicator world_;
  double tolerance_;
  int max_iterations_;
  Kokkos::View<double**, Kokkos::LayoutLeft, Space::memory_space> basis_;
  Array<double> right_side_, weights_;
  std::vector<double> host_weights_, hessenberg_;
};

}  // namespace overwave
