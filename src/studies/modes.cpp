#include "studies/modes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <random>

#include "discrete/operator_rows.hpp"
#include "physics/incident_wave.hpp"
#include "studies/arnoldi.hpp"
#include "studies/largest_eigenvectors.hpp"
#include "time/case_probes.hpp"

namespace overwave {
namespace {

/// A filter's ripple is 1e-4, so its smaller values tell nothing.
constexpr double least_gain = 3e-3;

/// The sum of weight(n) U(n) over some steps from rest. It multiplies a mode that gains the phase
/// theta in a step by a Gaussian in theta - centre.
struct GaussianFilter {
  GaussianFilter(double centre, double width) : weights(std::llround(std::ceil(4 / width)) + 1) {
    for (std::size_t n = 0; n < weights.size(); ++n) {
      const auto step = static_cast<double>(n);
      weights[n] =
          (n == 0 ? 1 : 2) * std::exp(-std::pow(step * width, 2) / 2) * std::cos(step * centre);
    }
    const double peak = gain(centre);
    for (double& weight : weights) weight /= peak;
  }

  double gain(double theta) const {
    double sum = 0;
    for (std::size_t n = 0; n < weights.size(); ++n)
      sum += weights[n] * std::cos(static_cast<double>(n) * theta);
    return sum;
  }

  Vector weights;
};

/// How far from `near` the modes reach, by Weyl's law.
double expected_band(const Discretisation& discrete, int count, double near) {
  const int d = discrete.overset.dimension;
  double travel = 0;  // the integral of 1 / c^d
  for (std::size_t number = 0; number < discrete.grids.size(); ++number) {
    const DiscreteGrid& grid = discrete.grids[number];
    for_each_node(discrete.overset.masks[number].discretisation, [&](const Index3& node) {
      travel += laplacian_coefficients(grid, node).volume /
                std::pow(discrete.problem.medium.speed_at(grid.position(node)), d);
    });
  }
  const double density = travel * std::array{1 / pi, 1 / (4 * pi), 1 / (6 * pi * pi)}.at(d - 1);
  return std::pow(std::pow(near, d) + (count + 3) / density, 1.0 / d) - near;
}

/// A growing subspace that the step leaves invariant. Arnoldi's method sees only one mode of a
/// repeated frequency at a time, so each round searches outside what has been found.
class ModeSearch {
 public:
  ModeSearch(StepOperator& step, double dt)
      : step_(step), world_(step.world()), dt_(dt), random_(world_.rank() + 1) {}

  int size() const { return static_cast<int>(basis_.size()); }

  /// Returns the largest gain among the modes that it adds, or zero.
  double extend(const GaussianFilter& filter, int count, int basis,
                const std::function<void()>& on_pass) {
    const auto matrix = [&](Vector x) {
      on_pass();
      remove_known(x);
      Vector y = step_.filtered(x, filter.weights);
      remove_known(y);
      // The shift makes the tolerance an absolute one.
      for (std::size_t n = 0; n < y.size(); ++n) y[n] += x[n];
      return y;
    };
    double largest = 0;
    for (auto& [value, vector] :
         largest_eigenvectors(matrix, matrix(random_level()), count, basis, world_)) {
      if (value - 1 < least_gain) continue;
      remove_known(vector);
      if (!(dot(vector, vector, world_) > 1e-14)) continue;
      normalise(vector, world_);
      remove_known(vector);
      largest = std::max(largest, value - 1);
      images_.push_back(step_.times_f(vector));
      basis_.push_back(std::move(vector));
    }
    return largest;
  }

  /// About the largest gain among the modes that are not yet known.
  double passes(const GaussianFilter& filter) {
    Vector x = random_level();
    double gain = 0;
    for (int pass = 0; pass < 6; ++pass) {
      x = step_.filtered(x, filter.weights);
      remove_known(x);
      gain = normalise(x, world_);
    }
    return gain;
  }

  /// By Rayleigh and Ritz, rising. The shapes of a repeated frequency are orthogonal.
  std::vector<NaturalMode> modes() const {
    if (basis_.empty()) return {};
    Matrix projected(size(), size());
    for (int j = 0; j < size(); ++j) {
      for (int i = 0; i < size(); ++i) projected(i, j) = dot(basis_[i], images_[j], world_);
    }
    std::vector<NaturalMode> found;
    std::vector<Vector> cluster;
    double last = 0;
    for (auto& [mu, weights] : real_eigenpairs(projected)) {
      if (mu < 1e-12) continue;
      if (mu - std::exchange(last, mu) > 1e-9 * mu) cluster.clear();
      const Communicator alone(MPI_COMM_SELF);
      for (const Vector& other : cluster) add(-dot(other, weights, alone), other, weights);
      normalise(weights, alone);
      cluster.push_back(weights);
      Vector shape(step_.points()), left(step_.points());
      for (int n = 0; n < size(); ++n) {
        add(weights[n], basis_[n], shape);
        add(weights[n], images_[n], left);
      }
      add(-mu, shape, left);
      found.push_back({2 * std::asin(std::min(std::sqrt(mu) / 2, 1.0)) / dt_,
                       std::sqrt(dot(left, left, world_)) / mu, std::move(shape)});
    }
    return found;
  }

 private:
  static void add(double weight, const Vector& x, Vector& sum) {
    for (std::size_t n = 0; n < sum.size(); ++n) sum[n] += weight * x[n];
  }

  Vector random_level() {
    Vector level(step_.points());
    for (double& value : level) value = std::ldexp(static_cast<double>(random_()), -31) - 1;
    return level;
  }

  void remove_known(Vector& x) const {
    for (const Vector& known : basis_) add(-dot(known, x, world_), known, x);
  }

  StepOperator& step_;
  Communicator world_;
  double dt_;
  std::mt19937 random_;
  std::vector<Vector> basis_, images_;  ///< orthonormal; and F times each
};

}  // namespace

Problem without_damping(Problem problem) {
  const auto refusal = [](const std::string& origin, const std::string& cause) {
    return InputError(origin, "modes need a closed domain without loss, but it has " + cause,
                      "Remove that, or find the resonances with a pulse and output.frequencies.");
  };
  if (open_box(problem)) throw refusal(problem.file, "an absorbing side");
  if (problem.medium.attenuation) throw refusal(problem.file, "an attenuation");
  for (Boundary& wall : problem.boundaries) {
    if (wall.admittance) throw refusal(problem.file, "an impedance wall");
    if (wall.a * wall.b < 0)
      throw refusal(problem.file, "a Robin wall whose a and b differ in sign");
  }
  problem.excitation = nullptr;
  problem.receivers = nullptr;
  problem.helmholtz = nullptr;
  problem.scheme.upwind.type = UpwindType::none;
  problem.solver.tolerance = std::min(problem.solver.tolerance, 1e-13);
  return problem;
}

std::vector<NaturalMode> find_modes(const Discretisation& discrete, StepOperator& step, int count,
                                    double near, const std::function<void(int)>& on_progress) {
  constexpr int most_rounds = 60;
  const double dt = discrete.plan.dt, points = step.world().sum(static_cast<double>(step.points()));
  if (4.0 * count + 12 > points) {
    throw InputError("--count", fmt::format("{} modes are too many for {} points", count, points),
                     "Ask for fewer, or lower domain.spacing.");
  }
  ModeSearch search(step, dt);
  double width = std::min(expected_band(discrete, count, near) * dt / 1.5, 0.5);
  std::vector<NaturalMode> found;
  for (int round = 0; round < most_rounds && width < 2; ++round) {
    const GaussianFilter filter(near * dt, width);
    const int known = static_cast<int>(found.size()),
              wanted = known < count ? count - known + 2 : 1;
    const int basis = std::min(2 * wanted + 24, static_cast<int>(points) - search.size() - 1);
    if (basis < wanted + 2) break;
    const double best = search.extend(filter, wanted, basis, [&] { on_progress(known); });
    found = search.modes();
    std::stable_sort(found.begin(), found.end(), [&](const NaturalMode& a, const NaturalMode& b) {
      return std::abs(a.omega - near) < std::abs(b.omega - near);
    });
    if (static_cast<int>(found.size()) >= count) {
      found.resize(count);
      const double reach = std::abs(found.back().omega - near);
      const double least =
          std::min(filter.gain((near + reach) * dt), filter.gain(std::max(near - reach, 0.0) * dt));
      // A round that adds nothing shows nothing: it may not have converged.
      if (best > 0 && best <= least * (1 + 1e-7)) {
        std::stable_sort(
            found.begin(), found.end(),
            [](const NaturalMode& a, const NaturalMode& b) { return a.omega < b.omega; });
        return found;
      }
    }
    if (best > 0) continue;
    // Either no mode is left under the filter, or they crowd too closely for it.
    width *= search.passes(filter) > least_gain ? 0.4 : 1.7;
  }
  throw RunError(discrete.problem.file,
                 fmt::format("the search for modes did not converge; {} were found", found.size()),
                 "Ask for fewer, or check the step with overwave stability.");
}

}  // namespace overwave
