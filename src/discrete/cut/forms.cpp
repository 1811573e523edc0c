#include "discrete/cut/forms.hpp"

namespace overwave {
namespace {

AxisBasis derivatives(AxisBasis basis, double factor) {
  for (auto& polynomial : basis) {
    for (int m = 0; m < all_powers; ++m)
      polynomial[m] = m + 1 < all_powers ? factor * (m + 1) * polynomial[m + 1] : 0;
  }
  return basis;
}

Eigen::Matrix<double, Eigen::Dynamic, all_powers> products(const AxisBasis& test,
                                                           const AxisBasis& trial) {
  Eigen::Matrix<double, Eigen::Dynamic, all_powers> table(test.size() * trial.size(), all_powers);
  table.setZero();
  for (Eigen::Index pair = 0; pair < table.rows(); ++pair) {
    for (int m = 0; m < all_powers; ++m) {
      for (int n = 0; m + n < all_powers; ++n)
        table(pair, m + n) += test[pair % test.size()][m] * trial[pair / test.size()][n];
    }
  }
  return table;
}

}  // namespace

AxisBasis lagrange_basis(int width, int scale, int part) {
  AxisBasis basis(width, {1});
  const double middle = (part + 0.5) / scale + 0.5 * (width - 2);  // counted from the first node
  for (int own = 0; own < width; ++own) {
    for (int other = 0; other < width; ++other) {
      for (int m = width - 1; m >= 0 && other != own; --m) {
        const double lower = m > 0 ? basis[own][m - 1] / scale : 0;
        basis[own][m] = ((middle - other) * basis[own][m] + lower) / (own - other);
      }
    }
  }
  return basis;
}

TensorForms::TensorForms(const Solid& solid, const AxisBasis& test,
                         const std::array<AxisBasis, 3>& trial)
    : dimension_(solid.dimension()), fineness_(solid.fineness()), rows_{0}, columns_{0} {
  const auto tests = static_cast<int>(test.size()), trials = static_cast<int>(trial[0].size());
  const auto extend = [](std::vector<int>& places, int count, int stride) {
    const std::size_t before = places.size();
    for (std::size_t n = before; n < before * count; ++n)
      places.push_back(places[n - before] + stride);
  };
  for (int axis = 0, stride = 1; axis < dimension_; ++axis, stride *= tests * trials) {
    for (int kind = 0; kind < 4; ++kind) {
      tables_[4 * axis + kind] =
          products(kind % 2 == 1 ? derivatives(test, fineness_[axis]) : test,
                   kind / 2 == 1 ? derivatives(trial[axis], fineness_[axis]) : trial[axis]);
    }
    extend(rows_, tests, stride);
    extend(columns_, trials, stride * tests);
  }
}

Eigen::MatrixXd TensorForms::contract(const Moments& moments,
                                      const std::array<const Table*, 3>& tables) const {
  // Each product sums over the fastest index, which is a power, and makes a pair the slowest.
  using Powers = Eigen::Map<const Eigen::Matrix<double, all_powers, Eigen::Dynamic>>;
  Eigen::MatrixXd sums = Powers(moments.values.data(), all_powers, all_powers * moments.layers());
  for (int axis = 0; axis < dimension_; ++axis) {
    const Powers by_power(sums.data(), all_powers, sums.size() / all_powers);
    sums = Eigen::MatrixXd(by_power.transpose() * tables[axis]->transpose());
  }
  Eigen::MatrixXd form(rows_.size(), columns_.size());
  for (Eigen::Index column = 0; column < form.cols(); ++column) {
    for (Eigen::Index row = 0; row < form.rows(); ++row)
      form(row, column) = sums.data()[rows_[row] + columns_[column]];
  }
  return form;
}

Eigen::MatrixXd TensorForms::integral(const Moments& moments, int test_axis, int trial_axis) const {
  std::array<const Table*, 3> tables{};
  for (int axis = 0; axis < dimension_; ++axis)
    tables[axis] = &tables_[4 * axis + (axis == test_axis ? 1 : 0) + (axis == trial_axis ? 2 : 0)];
  return contract(moments, tables);
}

Eigen::MatrixXd TensorForms::stiffness(const Moments& moments) const {
  Eigen::MatrixXd sum = integral(moments, 0, 0);
  for (int axis = 1; axis < dimension_; ++axis) sum += integral(moments, axis, axis);
  return sum;
}

Eigen::MatrixXd TensorForms::normal_slope(const WallMoments& wall) const {
  Eigen::MatrixXd sum = integral(wall.flux[0], 0);
  for (int axis = 1; axis < dimension_; ++axis) sum += integral(wall.flux[axis], axis);
  return sum;
}

/// Along an axis, these squares of differences turn the cubics' integrals into the identity and
/// into (1, -16, 30, -16, 1) / 12.
Eigen::MatrixXd TensorForms::stencil_share() const {
  const auto square = [](const Eigen::Vector4d& difference) {
    return Eigen::VectorXd((difference * difference.transpose()).reshaped());
  };
  const Eigen::VectorXd third = square({-1, 3, -3, 1});
  Table mass = tables_[0];
  mass.col(0) +=
      11.0 / 720 * (square({1, -2, 1, 0}) + square({0, 1, -2, 1})) + 31.0 / 15120 * third;
  const Moments whole = Moments::whole(dimension_);
  Eigen::MatrixXd sum = 0 * integral(whole);
  for (int axis = 0; axis < dimension_; ++axis) {
    Table slopes = tables_[4 * axis + 3];
    slopes.col(0) += 7.0 / 360 * fineness_[axis] * fineness_[axis] * third;
    std::array<const Table*, 3> tables{&mass, &mass, &mass};
    tables[axis] = &slopes;
    sum += contract(whole, tables);
  }
  return sum;
}

}  // namespace overwave
