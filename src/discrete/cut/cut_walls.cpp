#include "discrete/cut/cut_walls.hpp"

#include <Eigen/Eigenvalues>

#include "discrete/cut/lattice.hpp"

namespace overwave {

WallMeans::WallMeans(const WallMoments& moments) : area(std::max(moments.area.total(), 1e-300)) {
  const auto mean = [&](const Moments& of, int k, int l) {
    Index3 powers{};
    for (const int axis : {k, l}) {
      if (axis >= 0) ++powers[axis];
    }
    return powers[2] < of.layers() ? of(powers) / area : 0;
  };
  for (int k = 0; k < 3; ++k) {
    centre[k] = mean(moments.area, k, -1);
    normal[k] = mean(moments.flux[k], -1, -1);
    for (int l = 0; l < 3; ++l) {
      spread(k, l) = mean(moments.area, k, l);
      turning(k, l) = mean(moments.flux[k], l, -1);
    }
  }
  spread -= centre * centre.transpose();
  turning -= normal * centre.transpose();
}

CutWall::CutWall(const WallMoments& moments, const Index3& cell, const DiscreteGrid& box,
                 const Problem& problem, double cell_size, double penalty,
                 std::vector<CutDatum>& data)
    : means(moments), moments_(&moments), dimension_(box.dimension) {
  const Boundary& wall = problem.boundary(moments.wall);
  absorbs = wall.admittance != nullptr;
  data_scale = (wall.b < 0 ? -1 : 1) / (std::abs(wall.a) + std::abs(wall.b) / cell_size);
  a = data_scale * wall.a;
  b = data_scale * wall.b / cell_size;
  if (a > penalty * b) {
    shift_ = b / a;
    flux_weight_ = 1 - penalty * shift_;
  }
  value_weight_ = flux_weight_ > 0 ? penalty : a / b;
  load_weight_ = flux_weight_ > 0 ? penalty / a : 1 / b;
  if (wall.data) sample(cell, box, data);
}

/// The data is interpolated by a quadratic along the walls' main directions, and linearly across
/// them. Each sample gets the normal that a linear fit gives at its place.
void CutWall::sample(const Index3& cell, const DiscreteGrid& box, std::vector<CutDatum>& data) {
  first_datum = static_cast<int>(data.size());
  const Frame tangents = box.mapping->tangents({});
  const Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> axes(means.spread);
  constexpr double reach = 1.34;  // in standard deviations: that of Gauss' three points on a line
  const Eigen::Vector3d spreads = axes.eigenvalues().cwiseMax(1e-300).cwiseSqrt();
  const auto add = [&](const Eigen::Vector3d& steps, const Shape& shape) {
    const Eigen::Vector3d x =
        means.centre + reach * axes.eigenvectors() * steps.cwiseProduct(spreads);
    const Eigen::Vector3d normal =
        means.normal + reach * means.turning * axes.eigenvectors() * steps.cwiseQuotient(spreads);
    CutDatum datum{CutDatum::wall,
                   moments_->wall.boundary,
                   box.position(to_vec3(cell) + cell_centre(dimension_) + Vec3(x[0], x[1], x[2])),
                   {}};
    for (int k = 0; k < dimension_; ++k)
      datum.normal = datum.normal + normal[k] / norm(tangents[k]) * tangents[k];
    data.push_back(datum);
    shapes_.push_back(shape);
  };
  const auto steps_along = [&](int k) {
    return Eigen::Vector3d(axes.eigenvectors().col(k) / (reach * spreads[k]));
  };
  const auto is_wide = [&](int k) { return k > 3 - dimension_ && spreads[k] > 0.02; };
  Eigen::Matrix3d twist = Eigen::Matrix3d::Zero();
  if (is_wide(1)) {
    twist = steps_along(1) * steps_along(2).transpose();
    add({0, 1, 1}, {0, Eigen::Vector3d::Zero(), twist});
  }
  for (int k = 0; k < 3; ++k) {
    const Eigen::Vector3d unit = Eigen::Vector3d::Unit(k), steps = steps_along(k);
    if (is_wide(k)) {
      add(unit, {0, steps / 2, steps * steps.transpose() / 2 - twist});
      add(-unit, {0, -steps / 2, steps * steps.transpose() / 2});
    } else if (spreads[k] > 1e-4) {
      add(unit, {0, steps});
    }
  }
  Shape rest{1};
  for (const Shape& shape : shapes_)
    rest = {1, rest.linear - shape.linear, rest.square - shape.square};
  add(Eigen::Vector3d::Zero(), rest);
  samples = static_cast<int>(shapes_.size());
  for (int n = 0; n < samples && !is_firm(); ++n) {
    data.push_back(CutDatum(data[first_datum + n]));
    data.back().derivative = 1;
  }
}

void CutWall::add_terms(const TensorForms& cubics, Eigen::MatrixXd& stiffness) const {
  if (a != 0) stiffness += value_weight_ * cubics.integral(moments_->area);
  if (flux_weight_ == 0) return;
  const Eigen::MatrixXd flux = cubics.normal_slope(*moments_);
  stiffness -= flux_weight_ * (flux + flux.transpose());
  // This term is as small as the shift, so the mean normal serves.
  for (int pair = 0; shift_ > 0 && pair < dimension_ * dimension_; ++pair) {
    const int k = pair % dimension_, l = pair / dimension_;
    stiffness -= shift_ * flux_weight_ * means.normal[k] * means.normal[l] *
                 cubics.integral(moments_->area, k, l);
  }
}

Eigen::MatrixXd CutWall::loads(const TensorForms& quadratics) const {
  if (samples == 0) return {};
  Eigen::MatrixXd by_power = load_weight_ * quadratics.integral(moments_->area);
  if (flux_weight_ > 0) by_power -= flux_weight_ / a * quadratics.normal_slope(*moments_);
  constexpr std::array strides{1, 3, 9};
  const Eigen::Vector3d& centre = means.centre;
  Eigen::MatrixXd by_sample(by_power.rows(), samples);
  for (int n = 0; n < samples; ++n) {
    const auto& [constant, linear, square] = shapes_[n];
    const Eigen::Vector3d slope = linear - (square + square.transpose()) * centre;
    by_sample.col(n) =
        (constant - linear.dot(centre) + centre.dot(square * centre)) * by_power.col(0);
    for (int k = 0; k < dimension_; ++k) {
      by_sample.col(n) += slope[k] * by_power.col(strides[k]);
      for (int l = 0; l < dimension_; ++l)
        by_sample.col(n) += square(k, l) * by_power.col(strides[k] + strides[l]);
    }
  }
  return data_scale * by_sample;
}

}  // namespace overwave
