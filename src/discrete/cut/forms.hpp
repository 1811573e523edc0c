// Integrals of products of tensor polynomials over a piece, from its moments.
#pragma once

#include <Eigen/Core>
#include <array>
#include <vector>

#include "overset/bodies/moments.hpp"

namespace overwave {

/// Polynomials along one axis of a cell, by their coefficients about its middle.
using AxisBasis = std::vector<std::array<double, all_powers>>;

/// Those of Lagrange on the `width` nodes round a cell. With a `scale`, they are seen from one of
/// the cell's equal parts.
AxisBasis lagrange_basis(int width, int scale = 1, int part = 0);

/// Matrices with a row for each test function and a column for each trial function, axis 0 fastest.
class TensorForms {
 public:
  static constexpr int value = -1;  ///< in place of the axis of a derivative

  TensorForms(const Solid& solid, const AxisBasis& test, const std::array<AxisBasis, 3>& trial);
  TensorForms(const Solid& solid, const AxisBasis& test, const AxisBasis& trial)
      : TensorForms(solid, test, std::array{trial, trial, trial}) {}

  /// Derivatives are in lengths of the least size of a cell.
  Eigen::MatrixXd integral(const Moments& moments, int test_axis = value,
                           int trial_axis = value) const;

  /// That of the product of the gradients.
  Eigen::MatrixXd stiffness(const Moments& moments) const;

  /// That of the test function's normal derivative times the trial function.
  Eigen::MatrixXd normal_slope(const WallMoments& wall) const;

  /// For cubics on a whole cell: a stiffness whose sum over cells is the box's stencil of order 4.
  /// Its excess over `stiffness` is a sum of squares that vanish on quadratics.
  Eigen::MatrixXd stencil_share() const;

 private:
  using Table = Eigen::Matrix<double, Eigen::Dynamic, all_powers>;  ///< a row for each pair
  Eigen::MatrixXd contract(const Moments& moments, const std::array<const Table*, 3>& tables) const;

  int dimension_;
  Vec3 fineness_;
  std::array<Table, 12> tables_;     ///< by axis, and by which of the two are differentiated
  std::vector<int> rows_, columns_;  ///< their parts of a place in the tensor product of tables
};

}  // namespace overwave
