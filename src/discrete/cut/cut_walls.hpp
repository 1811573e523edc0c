// The conditions on the walls of pieces. Lengths are in units of the least size of a cell.
#pragma once

#include <Eigen/Core>
#include <vector>

#include "discrete/cut/cut_operator.hpp"
#include "discrete/cut/forms.hpp"
#include "overset/bodies/pieces.hpp"

namespace overwave {

/// Means over the walls of a piece. Positions are indices, from the middle of its cell.
struct WallMeans {
  explicit WallMeans(const WallMoments& moments);

  double area;
  Eigen::Vector3d centre, normal;
  Eigen::Matrix3d spread;   ///< the covariance of the position
  Eigen::Matrix3d turning;  ///< that of the normal, by rows, with the position
};

/// a u + b du/dn = g on the walls of a piece. A soft condition is a natural one. A stiff one is
/// imposed by Nitsche's method, as u = g / a on a wall that is b / a further out.
class CutWall {
 public:
  /// If the wall has data, the places where it is sampled are added to `data`.
  CutWall(const WallMoments& moments, const Index3& cell, const DiscreteGrid& box,
          const Problem& problem, double cell_size, double penalty, std::vector<CutDatum>& data);

  /// Whether it holds the nodes beside it so firmly that light ones would shorten the step.
  bool is_firm() const { return a > 0.5 * b; }

  /// Adds its terms to a piece's stiffness.
  void add_terms(const TensorForms& cubics, Eigen::MatrixXd& stiffness) const;

  /// The load on the piece's nodes from each sample. The trial functions are 1, x and x^2.
  Eigen::MatrixXd loads(const TensorForms& quadratics) const;

  /// The share of a sample in the mean of the data.
  double share(int sample) const {
    return shapes_[sample].constant + shapes_[sample].square.cwiseProduct(means.spread).sum();
  }

  WallMeans means;
  bool absorbs = false;              ///< it has an impedance, so its flux is not known
  double a, b;                       ///< b is not negative, nor is a if b is zero
  double data_scale;                 ///< from the case's data to g
  int first_datum = 0, samples = 0;  ///< the second derivatives of a wall that is not firm follow

 private:
  void sample(const Index3& cell, const DiscreteGrid& box, std::vector<CutDatum>& data);

  const WallMoments* moments_;
  int dimension_;
  double value_weight_, flux_weight_ = 0, shift_ = 0, load_weight_;

  /// The data is the sum of the samples, each times a quadratic in the way from the walls' centre.
  struct Shape {
    double constant = 0;
    Eigen::Vector3d linear = Eigen::Vector3d::Zero();
    Eigen::Matrix3d square = Eigen::Matrix3d::Zero();
  };
  std::vector<Shape> shapes_;
};

}  // namespace overwave
