#include <Eigen/Eigenvalues>
#include <random>

#include "discrete/cut/cut_model.hpp"

namespace overwave {

/// The rows are those round the bodies, with zeros beyond. The modes that matter cling to a wall
/// and stand apart from the rest, so few iterations find them.
void estimate_extremes(CutOperator& cut, int iterations) {
  const SparseRows& rows = cut.laplacian;
  const int size = cut.passed;
  Eigen::VectorXd masses(size), newest(size), earlier = Eigen::VectorXd::Zero(size), next(size);
  std::mt19937 bits(1);
  for (int n = 0; n < size; ++n) {
    masses[n] = cut.unknowns[n].mass;
    newest[n] = (std::ldexp(static_cast<double>(bits()), -31) - 1) / std::sqrt(masses[n]);
  }
  const auto product = [&](const Eigen::VectorXd& a, const Eigen::VectorXd& b) {
    return a.cwiseProduct(masses).dot(b);
  };
  std::vector<double> diagonal, beside;
  double length = std::sqrt(product(newest, newest));
  for (int step = 0; step < std::min(iterations, size) && length > 0; ++step) {
    newest /= length;
    if (step > 0) beside.push_back(length);
#pragma omp parallel for schedule(dynamic, 256) if (rows.weights.size() > 100000)
    for (int row = 0; row < size; ++row) {
      double sum = 0;
      for (auto n = rows.starts[row]; n < rows.starts[row + 1]; ++n)
        sum += rows.columns[n] < size ? rows.weights[n] * newest[rows.columns[n]] : 0;
      next[row] = -sum - length * earlier[row];
    }
    diagonal.push_back(product(next, newest));
    earlier = newest;
    newest = next - diagonal.back() * newest;
    length = std::sqrt(product(newest, newest));
  }
  if (diagonal.empty()) return;
  const auto count = static_cast<Eigen::Index>(diagonal.size());
  const double unit = std::max(std::abs(diagonal.front()), 1e-300);
  Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver;
  solver.computeFromTridiagonal(Eigen::Map<Eigen::VectorXd>(diagonal.data(), count) / unit,
                                Eigen::Map<Eigen::VectorXd>(beside.data(), count - 1) / unit,
                                Eigen::EigenvaluesOnly);
  cut.softest = unit * solver.eigenvalues()[0];
  cut.stiffest = 1.01 * unit * solver.eigenvalues()[count - 1];
}

}  // namespace overwave
