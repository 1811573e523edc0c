#include "linear/shared_rows.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <queue>
#include <utility>

namespace overwave {
namespace {

constexpr double strong_share = 0.5;    // of the row's largest coupling
constexpr double dominant_share = 0.6;  // of the diagonal, for all the rest of a row
constexpr double kept_share = 0.3;      // of an interpolation row's largest weight

/// Makes the entries of the row being built add up to `sum`.
void scale_open_row(SparseRows& rows, double sum) {
  const auto first = rows.weights.begin() + rows.starts.back();
  const double scale = sum / std::accumulate(first, rows.weights.end(), 0.0);
  std::for_each(first, rows.weights.end(), [&](double& weight) { weight *= scale; });
}

/// Each row's strong couplings, scaled so that they estimate its value in a smooth error from
/// those of its neighbours.
SharedRows strong_neighbours(const SharedRows& matrix) {
  SharedRows strong(matrix.ownership);
  for (const std::int64_t entry : matrix.foreign) strong.local(entry);
  for (int row = 0; row < matrix.rows(); ++row) {
    double diagonal = 0, pull = 0, largest = 0;
    for (auto n = matrix.starts[row]; n < matrix.starts[row + 1]; ++n) {
      if (matrix.columns[n] == row || matrix.weights[n] > 0) {
        diagonal += matrix.weights[n];
      } else {
        pull -= matrix.weights[n];
        largest = std::max(largest, -matrix.weights[n]);
      }
    }
    if (diagonal > 0 && pull > dominant_share * diagonal) {
      for (auto n = matrix.starts[row]; n < matrix.starts[row + 1]; ++n) {
        if (matrix.columns[n] != row && -matrix.weights[n] >= strong_share * largest) {
          strong.add(matrix.columns[n], -matrix.weights[n]);
        }
      }
      scale_open_row(strong, std::min(pull / diagonal, 1.0));
    }
    strong.end_row();
  }
  return strong;
}

/// The first pass of Ruge and Stueben over this rank's rows: the point that most others depend on
/// becomes coarse, and they become fine.
std::vector<bool> coarse_points(const SparseRows& strong) {
  const int size = strong.rows();
  const SparseRows dependants = rows_of_entries(size, [&](const auto& visit) {
    for_each_entry(strong, [&](int row, int column, double weight) {
      if (column < size) visit(column, row, weight);
    });
  });
  std::vector<bool> coarse(size), decided(size);
  std::vector<int> worth(size);
  std::priority_queue<std::pair<int, int>> queue;
  for (int row = 0; row < size; ++row) {
    decided[row] = strong.starts[row] == strong.starts[row + 1];
    worth[row] = static_cast<int>(dependants.starts[row + 1] - dependants.starts[row]);
    queue.emplace(worth[row], -row);
  }
  while (!queue.empty()) {
    const int point = -queue.top().second;
    queue.pop();
    if (decided[point]) continue;
    coarse[point] = decided[point] = true;
    for (auto n = dependants.starts[point]; n < dependants.starts[point + 1]; ++n) {
      const int fine = dependants.columns[n];
      if (decided[fine]) continue;
      decided[fine] = true;
      for (auto m = strong.starts[fine]; m < strong.starts[fine + 1]; ++m) {
        const int next = strong.columns[m];
        if (next < size && !decided[next]) queue.emplace(++worth[next], -next);
      }
    }
  }
  return coarse;
}

/// Keeps the entries for which `column_of(row, n)` is not negative, with each row's sum as it was.
/// A coarse point's row is its own value alone.
template <class ColumnOf, class OwnColumn>
void filter(const SparseRows& from, const std::vector<bool>& coarse, const ColumnOf& column_of,
            const OwnColumn& own_column, SharedRows& to) {
  for (int row = 0; row < from.rows(); ++row) {
    if (coarse[row]) {
      to.add(own_column(row), 1);
    } else {
      double sum = 0;
      for (auto n = from.starts[row]; n < from.starts[row + 1]; ++n) {
        sum += from.weights[n];
        if (const int column = column_of(row, n); column >= 0) to.add(column, from.weights[n]);
      }
      scale_open_row(to, sum);
    }
    to.end_row();
  }
  to.compress();
}

}  // namespace

SharedRows coarse_interpolation(const SharedRows& matrix) {
  const SharedRows strong = strong_neighbours(matrix);
  const std::vector<bool> coarse = coarse_points(strong);
  const Ownership ownership(matrix.ownership.world(),
                            static_cast<int>(std::count(coarse.begin(), coarse.end(), true)));
  std::vector<double> numbers;  // of each column on the coarse level, or -1
  std::int64_t next = ownership.first();
  for (const bool kept : coarse) numbers.push_back(kept ? static_cast<double>(next++) : -1);
  append_foreign(strong, numbers);
  const auto own_number = [&](int row) {
    return static_cast<int>(std::llround(numbers[row]) - ownership.first());
  };

  SharedRows direct(ownership);
  const auto coarse_column = [&](int /*row*/, std::int64_t n) {
    const double number = numbers[strong.columns[n]];
    return number < 0 ? -1 : direct.local(std::llround(number));
  };
  filter(strong, coarse, coarse_column, own_number, direct);

  // One Jacobi sweep lets a point's fine neighbours speak too.
  const SharedRows swept = product(strong, direct);
  std::vector<double> largest(swept.rows());
  for_each_entry(swept, [&](int row, int /*column*/, double weight) {
    largest[row] = std::max(largest[row], weight);
  });
  SharedRows result(ownership);
  const auto large_column = [&](int row, std::int64_t n) {
    const bool large = swept.weights[n] >= kept_share * largest[row];
    return large ? result.local(swept.global(swept.columns[n])) : -1;
  };
  filter(swept, coarse, large_column, own_number, result);
  return result;
}

}  // namespace overwave
