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

/// Two points along each main direction of the walls have their mean and their spread. Each gets
/// the normal that a linear fit gives there.
void CutWall::sample(const Index3& cell, const DiscreteGrid& box, std::vector<CutDatum>& data) {
  first_datum = static_cast<int>(data.size());
  const Frame tangents = box.mapping->tangents({});
  const auto add = [&](const Eigen::Vector3d& step, double variance) {
    const Eigen::Vector3d x = means.centre + step;
    const Eigen::Vector3d normal = means.normal + means.turning * step / variance;
    CutDatum datum{CutDatum::wall,
                   moments_->wall.boundary,
                   box.position(to_vec3(cell) + cell_centre(dimension_) + Vec3(x[0], x[1], x[2])),
                   {}};
    for (int k = 0; k < dimension_; ++k)
      datum.normal = datum.normal + normal[k] / norm(tangents[k]) * tangents[k];
    data.push_back(datum);
    gradients_.emplace_back(step / (2 * std::max(step.squaredNorm(), 1e-300)));
  };
  const Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> axes(means.spread);
  const Eigen::Vector3d& variances = axes.eigenvalues();
  const auto count = (variances.array() > std::max(1e-6, 0.003 * variances[2])).count();
  for (auto k = 3 - count; k < 3; ++k) {
    for (const double way : {-1, 1})
      add(way * std::sqrt(static_cast<double>(count) * variances[k]) * axes.eigenvectors().col(k),
          variances[k]);
  }
  if (count == 0) add(Eigen::Vector3d::Zero(), 1);
  samples = static_cast<int>(gradients_.size());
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

Eigen::MatrixXd CutWall::loads(const TensorForms& linears) const {
  if (samples == 0) return {};
  Eigen::MatrixXd by_power = load_weight_ * linears.integral(moments_->area);
  if (flux_weight_ > 0) by_power -= flux_weight_ / a * linears.normal_slope(*moments_);
  Eigen::MatrixXd by_sample(by_power.rows(), samples);
  for (int n = 0; n < samples; ++n) {
    by_sample.col(n) = (1.0 / samples - gradients_[n].dot(means.centre)) * by_power.col(0);
    for (int k = 0; k < dimension_; ++k)
      by_sample.col(n) += gradients_[n][k] * by_power.col(1 << k);
  }
  return data_scale * by_sample;
}

}  // namespace overwave
