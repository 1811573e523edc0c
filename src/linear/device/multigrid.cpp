#include <algorithm>
#include <cmath>
#include <deque>
#include <memory>
#include <utility>

#include "kernels/vectors.hpp"
#include "linear/device/direct_solver.hpp"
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
std::vector<RelaxationSweep> chebyshev_steps(double lowest, int degree) {
  const double middle = (1 + lowest) / 2;
  const double spread = std::pow((1 - lowest) / (1 + lowest), 2) / 4;
  std::vector<RelaxationSweep> steps{{1 / middle, 1, 0}};
  for (double omega = 2; static_cast<int>(steps.size()) < degree;) {
    omega = 1 / (1 - spread * omega);
    steps.push_back({omega / middle, omega, 1 - omega});
  }
  return steps;
}

/// The steps that solve with scaled rows to about a tenth. No eigenvalue is below the least row
/// sum; those far below are left to the Krylov solver.
std::vector<RelaxationSweep> solving_steps(const SharedRows& scaled) {
  std::vector<double> sums(scaled.rows());
  for_each_entry(scaled, [&](int row, int, double weight) { sums[row] += weight; });
  const double least = sums.empty() ? 1 : *std::min_element(sums.begin(), sums.end());
  const double lowest = std::clamp(-scaled.ownership.world().max(-least), 1e-3, 0.9);
  const double rate = std::acosh((1 + lowest) / (1 - lowest));
  return chebyshev_steps(lowest, static_cast<int>(std::ceil(std::acosh(10) / rate)));
}

/// Whether an exact solve costs a CPU less than the rest of a cycle would, and a GPU two launches.
/// Collective.
bool is_small(const SharedRows& matrix) {
  constexpr double most_entries = 16000;
  return matrix.ownership.total() <= most_inverted_points &&
         matrix.ownership.world().sum(static_cast<double>(matrix.columns.size())) <= most_entries;
}

bool is_on_one_rank(const Ownership& ownership) {
  const int rank = ownership.owner(0);
  return ownership.total() > 0 && ownership.first(rank + 1) == ownership.total();
}

/// The same rows, with all columns given to the rank that has the first. Collective.
SharedRows with_columns_on_one_rank(const SharedRows& matrix) {
  const Ownership& before = matrix.ownership;
  const bool takes_all = before.owner(0) == before.world().rank();
  SharedRows result(Ownership(before.world(), takes_all ? static_cast<int>(before.total()) : 0));
  result.starts = matrix.starts;
  result.weights = matrix.weights;
  for (const int column : matrix.columns) {
    result.columns.push_back(result.local(matrix.global(column)));
  }
  result.compress();
  return result;
}

class Multigrid {
 public:
  Multigrid(const Space& space, SharedRows matrix, int most_levels) : space_(space) {
    while (true) {
      Level& level = levels_.emplace_back();
      level.size = matrix.rows();
      if (most_levels > 1 && is_on_one_rank(matrix.ownership) && is_small(matrix)) {
        matrix.ownership.world().together([&] {
          level.exact = level.size == 0 ? DirectSolver() : DirectSolver(space, {{matrix, {0}}});
        });
        break;
      }
      std::optional<SharedRows> coarse;
      std::optional<SharedRows> restriction;
      if (static_cast<int>(levels_.size()) < most_levels) {
        SharedRows interpolation = coarse_interpolation(matrix);
        const auto coarsen = [&] {
          restriction = transposed(interpolation, matrix.ownership);
          coarse = product(*restriction, product(matrix, interpolation));
        };
        const std::int64_t points = interpolation.ownership.total();
        // Coarsening stalls when the ranks have a point or two each.
        if (points > 0 && 10 * points < 9 * matrix.ownership.total()) {
          coarsen();
          if (!is_on_one_rank(coarse->ownership) && is_small(*coarse)) {
            interpolation = with_columns_on_one_rank(interpolation);
            coarsen();
          }
          level.interpolation.emplace("overwave::interpolation", interpolation);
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
    allocate();
  }

  void apply(ConstField right_side, Field result) { cycle(0, right_side, result); }

 private:
  struct Level {
    int size;
    std::optional<DirectSolver> exact;  ///< in place of the matrices and the steps
    std::optional<SharedMatrix> matrix, interpolation, restriction;
    std::vector<RelaxationSweep> steps;
    Array<double> scales, b, x, other;
  };

  void allocate() {
    const auto room_of = [](const std::optional<SharedMatrix>& matrix) {
      return matrix ? matrix->room() : 0;
    };
    int from_above = 0;
    for (Level& level : levels_) {
      const int room = std::max({room_of(level.matrix), room_of(level.restriction), from_above});
      level.b = uninitialised<double>("overwave::level_right_side", level.size);
      level.x = uninitialised<double>("overwave::level_solution", room);
      level.other = uninitialised<double>("overwave::level_scratch", level.exact ? 0 : room);
      from_above = room_of(level.interpolation);
    }
  }

  /// The last step writes to `result` if there is one. Returns where the solution is.
  Field cycle(std::size_t depth, ConstField right_side, const std::optional<Field>& result) {
    const Space& space = space_;
    Level& level = levels_[depth];
    Field x = level.x;
    Field other = level.other;
    if (level.exact) {
      level.exact->solve(space, VectorSides{right_side, result.value_or(x)});
      return result.value_or(x);
    }
    std::size_t steps_left = (level.restriction ? 2 : 1) * level.steps.size();
    const auto target = [&](Field usual) {
      return --steps_left == 0 ? result.value_or(usual) : usual;
    };
    const auto smooth = [&](const RelaxationSweep& step) {
      const Field next = target(other);
      relax(space, level.matrix->ready_for(space, x), step, level.b, x, other, next);
      other = std::exchange(x, next);
    };
    x = target(x);
    start_relaxation(space, level.scales, level.steps[0].step, right_side, level.b, x);
    for (std::size_t n = 1; n < level.steps.size(); ++n) {
      const RelaxationSweep& step = level.steps[n];
      smooth({step.step, step.own, n == 1 ? 0 : step.older});  // the start was from zero
    }
    if (!level.restriction) return x;

    const Field coarse_side = levels_[depth + 1].b;
    relax(space, level.matrix->ready_for(space, x), {1, 0, 0}, level.b, x, other, other);
    add_product(space, level.restriction->ready_for(space, other), other, false, coarse_side);
    const Field correction = cycle(depth + 1, coarse_side, std::nullopt);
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
