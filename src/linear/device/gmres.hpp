#pragma once

#include <cmath>
#include <vector>

#include "kernels/basis.hpp"
#include "linear/device/krylov.hpp"

namespace overwave {

/// Restarted, and preconditioned from the left. `improve` does a whole solve; a caller that must
/// act between iterations uses the parts of a cycle instead.
class Gmres final : public KrylovMethod {
 public:
  /// A second pass of Gram-Schmidt keeps a long basis orthogonal.
  Gmres(int size, int restart, int passes);

  Field residual() const override { return column(0); }

  double improve(const KrylovSystem& system, ConstField b, Field x, double target,
                 int most_iterations, int& iterations) override;

  /// Begins a cycle from `residual`, and returns its length. Collective.
  double start(const KrylovSystem& system);

  /// Adds a vector to the basis, which must not be full. Collective.
  void iterate(const KrylovSystem& system);

  int count() const { return count_; }
  bool full() const { return count_ == restart_; }

  /// The length of the residual that `add_correction` would leave.
  double left() const { return std::abs(rotated_[count_]); }

  /// Adds the best sum of this cycle's vectors so far.
  void add_correction(const Space& space, Field x);

  /// The matrix in this cycle's basis. It has `count` columns, and one row more.
  double hessenberg(int row, int col) const { return hessenberg_[place(row, col)]; }

 private:
  Field column(int n) const { return slice(storage_, n * size_, size_); }
  std::size_t place(int row, int col) const {
    return static_cast<std::size_t>(col) * (restart_ + 1) + row;
  }
  double& triangle(int row, int col) { return triangle_[place(row, col)]; }
  void orthogonalise(const KrylovSystem& system);

  std::size_t size_;
  int restart_, passes_;
  Array<double> storage_;
  Basis basis_;
  Array<double> product_, weights_;
  std::vector<double> host_weights_, cosine_, sine_, rotated_;
  std::vector<double> hessenberg_, triangle_;  ///< before and after the rotations
  int count_ = 0;
  double newest_length_ = 0;
};

}  // namespace overwave
