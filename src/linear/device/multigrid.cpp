#include <algorithm>
#include <cmath>
#include <deque>
#include <memory>
#include <utility>

#include "kernels/vectors.hpp"
#include "linear/device/rough_inverse.hpp"

namespace overwave {
namespace {

/// Two steps smooth the upper three quarters of the spectrum, on the way down and on the way up.
constexpr double lowest_smoothed = 0.25;
constexpr int smoothing_steps = 2;

/// Rows are divided by the sum of their magnitudes, which puts all eigenvalues below 1.
std::vector<double> scale_rows(SparseRows& rows) {
  std::vector<double> scales(rows.rows());
  for_each_entry(rows, [&](int row, int, double weight) { scales[row] += std::abs(weight); });
  for (int row = 0; row < rows.rows(); ++row) {
    scales[row] = 1 / scales[row];
    for (auto n = rows.starts[row]; n < rows.starts[row + 1]; ++n) rows.weights[n] *= scales[row];
  }
  return scales;
}

/// The three-term recurrence that best damps the eigenvalues from `lowest` to 1.
std::vector<Relaxation> chebyshev_steps(double lowest, int degree) {
  const double middle = (1 + lowest) / 2;
  const double spread = std::pow((1 - lowest) / (1 + lowest), 2) / 4;
  std::vector<Relaxation> steps{{1 / middle, 1, 0}};
  for (double omega = 2; static_cast<int>(steps.size()) < degree;) {
    omega = 1 / (1 - spread * omega);
    steps.push_back({omega / middle, omega, 1 - omega});
  }
  return steps;
}

/// The steps that solve with scaled rows to about a tenth. No eigenvalue is below the least row
/// sum; those far below are left to the Krylov solver.
std::vector<Relaxation> solving_steps(const SharedRows& scaled) {
  std::vector<double> sums(scaled.rows());
  for_each_entry(scaled, [&](int row, int, double weight) { sums[row] += weight; });
  const double least = sums.empty() ? 1 : *std::min_element(sums.begin(), sums.end());
  const double lowest = std::clamp(-scaled.ownership.world().max(-least), 1e-3, 0.9);
  const double rate = std::acosh((1 + lowest) / (1 - lowest));
  return chebyshev_steps(lowest, static_cast<int>(std::ceil(std::acosh(10) / rate)));
}

class Multigrid {
 public:
  Multigrid(const Space& space, SharedRows matrix, int most_levels) : space_(space) {
    while (true) {
      Level& level = levels_.emplace_back();
      std::optional<SharedRows> coarse;
      std::optional<SharedRows> restriction;
      if (static_cast<int>(levels_.size()) < most_levels) {
        const SharedRows interpolation = coarse_interpolation(matrix);
        const std::int64_t points = interpolation.ownership.total();
        // Coarsening stalls when the ranks have a point or two each.
        if (points > 0 && 10 * points < 9 * matrix.ownership.total()) {
          level.interpolation.emplace("overwave::interpolation", interpolation);
          restriction = transposed(interpolation, matrix.ownership);
          coarse = product(*restriction, product(matrix, interpolation));
        }
      }
      std::vector<double> scales = scale_rows(matrix);
      level.scales = upload("overwave::level_scales", scales);
      level.matrix.emplace("overwave::level", matrix);
      if (!coarse) {
        level.steps = solving_steps(matrix);
        break;
      }
      level.steps = chebyshev_steps(lowest_smoothed, smoothing_steps);
      // It restricts the residual of the scaled rows.
      append_foreign(*restriction, scales);
      for (std::size_t n = 0; n < restriction->weights.size(); ++n) {
        restriction->weights[n] /= scales[restriction->columns[n]];
      }
      level.restriction.emplace("overwave::restriction", *restriction);
      matrix = *std::move(coarse);
    }
    for (std::size_t n = 0; n < levels_.size(); ++n) {
      Level& level = levels_[n];
      const int room =
          std::max({level.matrix->room(), level.restriction ? level.restriction->room() : 0,
                    n > 0 ? levels_[n - 1].interpolation->room() : 0});
      level.b = Array<double>("overwave::level_right_side", level.scales.size());
      level.x = Array<double>("overwave::level_solution", room);
      level.other = Array<double>("overwave::level_scratch", room);
    }
  }

  void apply(ConstField right_side, Field result) {
    Kokkos::deep_copy(space_, result, slice(cycle(0, right_side), 0, result.size()));
  }

 private:
  struct Level {
    std::optional<SharedMatrix> matrix, interpolation, restriction;
    std::vector<Relaxation> steps;
    Array<double> scales, b, x, other;
  };

  Field cycle(std::size_t depth, ConstField right_side) {
    const Space& space = space_;
    Level& level = levels_[depth];
    Field x = level.x;
    Field other = level.other;
    const auto smooth = [&](const Relaxation& step) {
      relax(space, level.matrix->ready_for(space, x), step, level.b, x, other);
      std::swap(x, other);
    };
    start_relaxation(space, level.scales, level.steps[0].step, right_side, level.b, x);
    for (std::size_t n = 1; n < level.steps.size(); ++n) {
      const Relaxation& step = level.steps[n];
      smooth({step.step, step.own, n == 1 ? 0 : step.older});  // the start was from zero
    }
    if (!level.restriction) return x;

    const Field coarse_side = levels_[depth + 1].b;
    relax(space, level.matrix->ready_for(space, x), {1, 0, 0}, level.b, x, other);
    add_product(space, level.restriction->ready_for(space, other), other, false, coarse_side);
    const Field correction = cycle(depth + 1, coarse_side);
    add_product(space, level.interpolation->ready_for(space, correction), correction, true, x);
    std::for_each(level.steps.begin(), level.steps.end(), smooth);
    return x;
  }

  Space space_;
  std::deque<Level> levels_;
};

LinearOperator inverse_on_levels(const Space& space, SharedRows matrix, int most_levels) {
  LinearOperator inverse{matrix.ownership.world(), matrix.rows(), {}};
  inverse.apply = [cycle = std::make_shared<Multigrid>(space, std::move(matrix), most_levels)](
                      ConstField x, Field result) { cycle->apply(x, result); };
  return inverse;
}

}  // namespace

LinearOperator chebyshev_inverse(const Space& space, SharedRows matrix) {
  return inverse_on_levels(space, std::move(matrix), 1);
}

LinearOperator multigrid_inverse(const Space& space, SharedRows matrix) {
  return inverse_on_levels(space, std::move(matrix), 40);
}

}  // namespace overwave
