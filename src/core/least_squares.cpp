#include "core/least_squares.hpp"

#include <Eigen/Core>
#include <unsupported/Eigen/NonLinearOptimization>

namespace overwave {
namespace {

struct FittedFunction {
  int values() const { return count; }

  int operator()(const Eigen::VectorXd& x, Eigen::VectorXd& result) const {
    result = Eigen::VectorXd::Map(residuals({x.begin(), x.end()}).data(), count);
    return 0;
  }

  int df(const Eigen::VectorXd& x, Eigen::MatrixXd& jacobian) const {
    constexpr double step = 1e-5;
    Eigen::VectorXd ahead, behind;
    for (Eigen::Index n = 0; n < x.size(); ++n) {
      (*this)(x + step * Eigen::VectorXd::Unit(x.size(), n), ahead);
      (*this)(x - step * Eigen::VectorXd::Unit(x.size(), n), behind);
      jacobian.col(n) = (ahead - behind) / (2 * step);
    }
    return 0;
  }

  const Residuals& residuals;
  int count;
};

}  // namespace

std::vector<double> least_squares(const Residuals& residuals, std::vector<double> start) {
  FittedFunction function{residuals, static_cast<int>(residuals(start).size())};
  Eigen::VectorXd x = Eigen::VectorXd::Map(start.data(), static_cast<Eigen::Index>(start.size()));
  Eigen::LevenbergMarquardt<FittedFunction> solver(function);
  solver.parameters.maxfev = 100;
  solver.parameters.factor = 0.1;
  solver.minimize(x);
  return {x.begin(), x.end()};
}

}  // namespace overwave
