#pragma once

#include <vector>

namespace overwave::curve {

/// Speeds up a fixed-point iteration x = f(x) by Anderson's method: each step uses the combination
/// of recent iterates whose residual is least.
class Anderson {
 public:
  using Vector = std::vector<double>;

  explicit Anderson(double relaxation) : relaxation_(relaxation) {}

  /// Replaces x by the next iterate, given its image f(x). Returns the largest of |f(x) - x|.
  double advance(Vector& x, const Vector& image);

 private:
  /// A residual, and the relaxed step's result that goes with it; or differences of such pairs.
  struct State {
    Vector residual, next;
  };

  void project_out(State& state) const;
  void remember(State change);

  double relaxation_;
  State last_;
  std::vector<State> changes_;  ///< with orthonormal residuals
};

}  // namespace overwave::curve
