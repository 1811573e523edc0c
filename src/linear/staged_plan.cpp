#include "linear/staged_plan.hpp"

#include <Eigen/LU>
#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "linear/dissection.hpp"
#include "linear/lu_factors.hpp"
#include "linear/staged_cost.hpp"

namespace overwave {
namespace {

using Dense = Eigen::MatrixXd;
constexpr int tile_rows = ProductTile::most_rows;

/// Copies of a system that are solved side by side.
struct Batch {
  int base, width;
};

/// The columns of a tile that is being collected.
struct TileColumns {
  using Column = Eigen::Matrix<double, tile_rows, 1, Eigen::DontAlign>;

  std::vector<int> sources;
  std::vector<Column> weights;

  void add(int source, const Column& column) {
    if (column.cwiseAbs().maxCoeff() <= negligible_fill) return;
    sources.push_back(source);
    weights.push_back(column);
  }
};

/// Collects the tiles of all families, by the height of their fronts.
class StageBuilder {
 public:
  /// Gives the family its workspace. The tiles that follow are applied to each of its systems.
  void start(const SystemFamily& family, const std::vector<int>& order,
             const std::vector<double>& scales) {
    batches_.clear();
    const auto count = static_cast<int>(family.offsets.size());
    for (int done = 0; done < count; done += batches_.back().width) {
      const int width = batch_width(count - done);
      batches_.push_back({static_cast<int>(plan_.unknowns.size()), width});
      for (const int row : order) {
        for (int n = 0; n < width; ++n) plan_.unknowns.push_back(family.offsets[done + n] + row);
        plan_.scales.insert(plan_.scales.end(), width, scales[row]);
      }
    }
  }

  /// Solutions from `first` on are this square matrix, by rows, times their own right sides.
  void add_inverse(int height, int first, int size, const double* inverse) {
    ProductStage& stage = at(down_, height);
    for (int row = 0; row < size; row += tile_rows) {
      const auto start = static_cast<std::int64_t>(stage.weights.size()) + std::int64_t{row} * size;
      add_for_batches(stage, {start, ProductTile::consecutive, first, size, first + row,
                              std::min(tile_rows, size - row), 0, 0});
    }
    stage.weights.insert(stage.weights.end(), inverse, inverse + std::int64_t{size} * size);
  }

  void add_tile(bool solves, int height, int first_row, int rows, const TileColumns& tile) {
    if (!solves && tile.sources.empty()) return;
    ProductStage& stage = at(solves ? down_ : up_, height);
    add_for_batches(stage, {static_cast<std::int64_t>(stage.weights.size()),
                            static_cast<std::int64_t>(stage.sources.size()), 0,
                            static_cast<int>(tile.sources.size()), first_row, rows, 0, 0});
    stage.sources.insert(stage.sources.end(), tile.sources.begin(), tile.sources.end());
    for (int row = 0; row < rows; ++row) {
      for (const TileColumns::Column& column : tile.weights) stage.weights.push_back(column[row]);
    }
  }

  StagedPlan result() && {
    const auto take = [&](ProductStage& stage, bool solves) {
      stage.solves = solves;
      if (!stage.tiles.empty()) plan_.stages.push_back(std::move(stage));
    };
    std::reverse(down_.begin(), down_.end());
    for (ProductStage& stage : up_) take(stage, false);
    for (ProductStage& stage : down_) take(stage, true);
    return std::move(plan_);
  }

 private:
  static ProductStage& at(std::vector<ProductStage>& stages, std::size_t height) {
    if (stages.size() <= height) stages.resize(height + 1);
    return stages[height];
  }

  void add_for_batches(ProductStage& stage, ProductTile tile) const {
    for (const Batch& batch : batches_) {
      tile.base = batch.base;
      tile.width = batch.width;
      stage.tiles.push_back(tile);
    }
  }

  StagedPlan plan_;
  std::vector<ProductStage> up_, down_;
  std::vector<Batch> batches_;
};

/// Multifrontal elimination. With s for a front's own unknowns and e for the later ones on its
/// edge, its matrix F gives
///   on the way up,   b_e -= F_es F_ss^-1 b_s,
///   on the way down, x_s = F_ss^-1 b_s - F_ss^-1 F_se x_e.
/// The products of these blocks are stored, so no row of a front waits for another.
class Elimination {
 public:
  Elimination(const SystemFamily& family, StageBuilder& stages)
      : stages_(stages),
        dissection_(dissect(family.matrix)),
        places_(family.matrix.rows()),
        tile_starts_(places_.size()),
        rising_(places_.size()),
        remainders_(dissection_.fronts.size()) {
    const std::vector<double> scales = unit_diagonal_scales(family.matrix);
    stages.start(family, dissection_.order, scales);
    sort_entries(family.matrix, scales);
    for (const Front& front : dissection_.fronts) {
      for (int n = 0; n < front.size; ++n) {
        tile_starts_[front.first + n] = front.first + n - n % tile_rows;
      }
    }
  }

  void run() {
    for (std::size_t n = 0; n < remainders_.size(); ++n) {
      remainders_[n] = eliminate(dissection_.fronts[n]);
    }
  }

 private:
  /// What a front leaves for its parent: the Schur complement on its edge.
  struct Remainder {
    std::vector<int> edge;
    Dense matrix;
  };

  /// Files each entry under the earlier of its row and its column.
  void sort_entries(const SparseRows& matrix, const std::vector<double>& scales) {
    std::vector<int> unknown(matrix.rows());
    for (int n = 0; n < matrix.rows(); ++n) unknown[dissection_.order[n]] = n;
    const auto triangle = [&](bool upper) {
      return rows_of_entries(matrix.rows(), [&](const auto& visit) {
        for_each_entry(matrix, [&](int row, int column, double weight) {
          const int i = unknown[row], j = unknown[column];
          if (upper == (i <= j)) visit(std::min(i, j), std::max(i, j), scales[row] * weight);
        });
      });
    };
    right_ = triangle(true);
    below_ = triangle(false);
  }

  std::vector<int> edge_of(const Front& front) const {
    const int end = front.first + front.size;
    std::vector<int> edge;
    const auto take = [&](auto first, auto last) {
      std::copy_if(first, last, std::back_inserter(edge), [&](int other) { return other >= end; });
    };
    for (const SparseRows* rows : {&right_, &below_}) {
      take(rows->columns.begin() + rows->starts[front.first],
           rows->columns.begin() + rows->starts[end]);
    }
    for (const int child : front.children) {
      take(remainders_[child].edge.begin(), remainders_[child].edge.end());
    }
    std::sort(edge.begin(), edge.end());
    edge.erase(std::unique(edge.begin(), edge.end()), edge.end());
    return edge;
  }

  Dense assemble(const Front& front, const std::vector<int>& edge) {
    std::iota(&places_[front.first], &places_[front.first] + front.size, 0);
    int size = front.size;
    for (const int other : edge) places_[other] = size++;
    Dense matrix = Dense::Zero(size, size);
    for (int own = 0, i = front.first; own < front.size; ++own, ++i) {
      for (auto n = right_.starts[i]; n < right_.starts[i + 1]; ++n) {
        matrix(own, places_[right_.columns[n]]) += right_.weights[n];
      }
      for (auto n = below_.starts[i]; n < below_.starts[i + 1]; ++n) {
        matrix(places_[below_.columns[n]], own) += below_.weights[n];
      }
    }
    for (const int child : front.children) {
      const Remainder from = std::move(remainders_[child]);
      for (Eigen::Index j = 0; j < from.matrix.cols(); ++j) {
        for (Eigen::Index i = 0; i < from.matrix.rows(); ++i) {
          const double weight = from.matrix(i, j);
          if (std::abs(weight) > vanishing_fill) {
            matrix(places_[from.edge[i]], places_[from.edge[j]]) += weight;
          }
        }
      }
    }
    return matrix;
  }

  Remainder eliminate(const Front& front) {
    std::vector<int> edge = edge_of(front);
    const Dense matrix = assemble(front, edge);
    const int own = front.size;
    const auto others = static_cast<int>(edge.size());

    // These are the transposes of F_ss^-1 and F_es F_ss^-1. See `inverse_by_rows` for the reason.
    Dense solved(own, own + others);
    solved.leftCols(own).setIdentity();
    solved.rightCols(others) = matrix.bottomLeftCorner(others, own).transpose();
    solved = Eigen::PartialPivLU<Dense>(matrix.topLeftCorner(own, own).transpose()).solve(solved);
    if (!solved.allFinite()) throw_singular();
    const Dense beyond = solved.transpose() * matrix.topRightCorner(own, others);

    add_rising(front, edge, solved);
    for (int row = 0; row < own; row += tile_rows) {
      const int first = front.first + row, rows = std::min(tile_rows, own - row);
      stages_.add_tile(false, front.height, first, rows, std::exchange(rising_[first], {}));
      if (others == 0) continue;
      TileColumns tile;
      TileColumns::Column column = TileColumns::Column::Zero();
      for (int n = 0; n < own + others; ++n) {
        for (int m = 0; m < rows; ++m) {
          column[m] = n < own ? solved(n, row + m) : -beyond(row + m, n - own);
        }
        tile.add(n < own ? front.first + n : -1 - edge[n - own], column);
      }
      stages_.add_tile(true, front.height, first, rows, tile);
    }
    if (others == 0) stages_.add_inverse(front.height, front.first, own, solved.data());
    return {std::move(edge), matrix.bottomRightCorner(others, others) - beyond.bottomRows(others)};
  }

  /// Each right side collects what all fronts below add to it, so no two tiles write one entry.
  void add_rising(const Front& front, const std::vector<int>& edge, const Dense& solved) {
    const auto others = static_cast<int>(edge.size());
    for (int begin = 0, end = 0; begin < others; begin = end) {
      const int first = tile_starts_[edge[begin]];
      while (end < others && tile_starts_[edge[end]] == first) ++end;
      TileColumns::Column column = TileColumns::Column::Zero();
      for (int n = 0; n < front.size; ++n) {
        for (int m = begin; m < end; ++m) column[edge[m] - first] = -solved(n, front.size + m);
        rising_[first].add(front.first + n, column);
      }
    }
  }

  StageBuilder& stages_;
  Dissection dissection_;
  SparseRows right_, below_;         ///< of the diagonal, which is in the first
  std::vector<int> places_;          ///< of each unknown in the front that is being assembled
  std::vector<int> tile_starts_;     ///< the first row of each unknown's tile
  std::vector<TileColumns> rising_;  ///< by that row
  std::vector<Remainder> remainders_;
};

void invert_whole(const SystemFamily& family, StageBuilder& stages) {
  const LuFactors factors = factor(family.matrix);
  std::vector<int> order(family.matrix.rows());
  std::iota(order.begin(), order.end(), 0);
  stages.start(family, order, factors.scales);
  stages.add_inverse(0, 0, family.matrix.rows(), inverse_by_rows(factors).data());
}

}  // namespace

StagedPlan plan_stages(const std::vector<SystemFamily>& families, Inversion inversion) {
  if (inversion == Inversion::automatic) {
    std::vector<FamilySize> sizes;
    for (const SystemFamily& family : families) {
      sizes.push_back({family.matrix.rows(), static_cast<int>(family.offsets.size())});
    }
    inversion = inverts_whole(sizes) ? Inversion::whole : Inversion::dissected;
  }
  StageBuilder stages;
  for (const SystemFamily& family : families) {
    if (inversion == Inversion::whole) {
      invert_whole(family, stages);
    } else {
      Elimination(family, stages).run();
    }
  }
  return std::move(stages).result();
}

}  // namespace overwave
