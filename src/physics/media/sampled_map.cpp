#include "physics/media/sampled_map.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>

namespace overwave {
namespace {

/// The spline feels a sample 3.7 times less for each one further away, so a short margin serves.
constexpr int tile_cells = 48, tile_margin = 8;
constexpr std::int64_t samples_read_at_once = 1 << 21;
constexpr std::size_t tiles_kept = 64;

struct GridSamples {
  Index3 counts;
  std::vector<double> values;
};

/// The second derivatives of the not-a-knot spline through evenly spaced values.
std::vector<double> curvatures(const std::vector<double>& y) {
  const std::size_t n = y.size();
  std::vector<double> m(n);
  if (n < 3) return m;
  for (std::size_t i = 1; i + 1 < n; ++i) m[i] = y[i - 1] - 2 * y[i] + y[i + 1];
  // The second and the last but one are now known. Between them, m[i-1] + 4 m[i] + m[i+1] is six
  // times the second difference.
  std::vector<double> upper(n);
  for (std::size_t i = 2; i + 2 < n; ++i) {
    upper[i] = 1 / (4 - upper[i - 1]);
    m[i] = (6 * m[i] - m[i - 1]) * upper[i];
  }
  for (std::size_t i = n - 3; i >= 2; --i) m[i] -= upper[i] * m[i + 1];
  m[0] = n == 3 ? m[1] : 2 * m[1] - m[2];
  m[n - 1] = n == 3 ? m[1] : 2 * m[n - 2] - m[n - 3];
  return m;
}

/// Turns the values along one axis into the weights of B-splines.
void fit_axis(GridSamples& samples, int axis) {
  std::size_t stride = 1;
  for (int k = 0; k < axis; ++k) stride *= samples.counts[k];
  const std::size_t n = samples.counts[axis];
  const std::size_t lines = samples.values.size() / n;
  std::vector<double> weights(lines * (n + 2));
  std::vector<double> y(n);
  for (std::size_t line = 0; line < lines; ++line) {
    const double* from = &samples.values[line / stride * stride * n + line % stride];
    double* to = &weights[line / stride * stride * (n + 2) + line % stride];
    for (std::size_t i = 0; i < n; ++i) y[i] = from[i * stride];
    const std::vector<double> m = curvatures(y);
    for (std::size_t i = 0; i < n; ++i) to[(i + 1) * stride] = y[i] - m[i] / 6;
    to[0] = m[0] + 2 * to[stride] - to[2 * stride];
    to[(n + 1) * stride] = m[n - 1] + 2 * to[n * stride] - to[(n - 1) * stride];
  }
  samples.values = std::move(weights);
  samples.counts[axis] += 2;
}

std::array<double, 4> b_splines(double t) {
  const double s = 1 - t;
  return {s * s * s / 6, 2.0 / 3 - t * t * (1 - t / 2), 2.0 / 3 - s * s * (1 - s / 2),
          t * t * t / 6};
}

/// Whether the middle one of three rises is a jump: it does not lie on a curve with the others.
bool is_sharp(double before, double rise, double after, double least) {
  return std::abs(rise) > std::max(least, 8 * std::min(std::abs(before), std::abs(after))) &&
         std::abs(before - 2 * rise + after) > 0.9 * std::abs(rise);
}

/// By cell: whether one of its edges is a jump. Empty if none is.
std::vector<bool> cells_with_jumps(const GridSamples& samples, int dimension, bool logarithms) {
  const IndexBox box{{}, samples.counts};
  std::vector<bool> cells;
  for_each_node(box, [&](const Index3& node) {
    for (int axis = 0; axis < dimension; ++axis) {
      const int i = node[axis], last = box.hi[axis] - 2;
      if (i > last || last == 0) continue;
      const auto at = [&](int by) { return samples.values[box.offset(shifted(node, axis, by))]; };
      const auto rise = [&](int by) { return at(by + 1) - at(by); };
      const double least = 1e-4 * (logarithms ? 1 : at(0) + at(1));
      if (!is_sharp(rise(i > 0 ? -1 : 1), rise(0), rise(i < last ? 1 : -1), least)) continue;
      cells.resize(box.size());
      IndexBox round{shifted(node, {-1, -1, -1}), shifted(node, {1, 1, 1})};
      round.lo[axis] = i;
      for_each_node(intersection(round, box),
                    [&](const Index3& cell) { cells[box.offset(cell)] = true; });
    }
  });
  return cells;
}

std::uint64_t new_map_identity() {
  static std::atomic<std::uint64_t> made{0};
  return ++made;
}

}  // namespace

struct SampledMap::MapTile {
  /// `way` leads from the cell's lowest sample, in cells.
  double at(Index3 cell, const Vec3& way, int dimension) const {
    if (samples.values.empty()) return std::nan("");
    cell = shifted(cell, {-first[0], -first[1], -first[2]});
    const IndexBox box{{}, samples.counts};
    if (!jumps.empty() && jumps[box.offset(cell)])
      return samples
          .values[box.offset(shifted(cell, {way[0] >= 0.5, way[1] >= 0.5, way[2] >= 0.5}))];

    std::array<std::array<double, 4>, 3> weights{{{1}, {1}, {1}}};
    Index3 width{1, 1, 1};
    for (int axis = 0; axis < dimension; ++axis) {
      width[axis] = jumps.empty() ? 4 : 2;
      weights[axis] =
          jumps.empty() ? b_splines(way[axis]) : std::array{1 - way[axis], way[axis], 0.0, 0.0};
    }
    // Differences from one sample leave an even part of the map exactly even.
    const double base = samples.values[box.offset(cell)];
    double sum = 0;
    for (int k = 0; k < width[2]; ++k) {
      for (int j = 0; j < width[1]; ++j) {
        const double* row = &samples.values[box.offset(shifted(cell, {0, j, k}))];
        double line = 0;
        for (int i = 0; i < width[0]; ++i) line += weights[0][i] * (row[i] - base);
        sum += weights[2][k] * weights[1][j] * line;
      }
    }
    return base + sum;
  }

  Index3 first;
  /// Without jumps, the weights of B-splines, with one more at each end of an axis.
  GridSamples samples;
  std::vector<bool> jumps;
};

Vec3 SampleLattice::max() const {
  Vec3 corner = origin;
  for (int k = 0; k < dimension; ++k) corner[k] += spacing[k] * (counts[k] - 1);
  return corner;
}

SampledMap::SampledMap(const SampleLattice& lattice, Read read, bool positive, std::string file,
                       std::string origin)
    : Function(std::move(origin)),
      lattice_(lattice),
      read_(std::move(read)),
      positive_(positive),
      file_(std::move(file)),
      identity_(new_map_identity()) {
  if (!file_.empty() && lattice_.all().size() > samples_read_at_once) return;
  whole_ = load(lattice_.all());
  read_ = nullptr;
}

SampledMap::TilePtr SampledMap::load(const IndexBox& box) const {
  MapTile tile{box.lo, {{box.extent(0), box.extent(1), box.extent(2)}, read_(box)}, {}};
  if (positive_) {
    for (double& value : tile.samples.values) value = std::log(value);
  }
  tile.jumps = cells_with_jumps(tile.samples, lattice_.dimension, positive_);
  for (int axis = 0; axis < lattice_.dimension && tile.jumps.empty(); ++axis)
    fit_axis(tile.samples, axis);
  return std::make_shared<MapTile>(std::move(tile));
}

const SampledMap::MapTile& SampledMap::tile_of(const Index3& cell) const {
  if (whole_) return *whole_;
  struct Recent {
    std::uint64_t map = 0;
    Index3 first{};
    TilePtr tile;
  };
  thread_local std::array<Recent, 4> recent;  // the maps of one medium are read in turn
  Recent& last = recent[identity_ % recent.size()];
  Index3 first;
  for (int axis = 0; axis < 3; ++axis) first[axis] = cell[axis] - cell[axis] % tile_cells;
  if (last.map == identity_ && last.first == first) return *last.tile;

  const std::lock_guard lock(mutex_);
  TilePtr& tile = tiles_[first];
  if (!tile) {
    const IndexBox box{first, shifted(first, {tile_cells + 1, tile_cells + 1, tile_cells + 1})};
    try {
      tile = load(intersection(box.grown(3, tile_margin), lattice_.all()));
    } catch (const InputError& error) {
      if (!fault_) fault_ = error;
      tile = std::make_shared<MapTile>();
    }
    ages_.push_back(first);
  }
  last = {identity_, first, tile};
  if (ages_.size() > tiles_kept * (lattice_.dimension == 3 ? 1 : tile_cells)) {
    tiles_.erase(ages_.front());
    ages_.pop_front();
  }
  return *last.tile;
}

void SampledMap::check() const {
  const std::lock_guard lock(mutex_);
  if (fault_) throw InputError(*fault_);
}

double SampledMap::value(const Vec3& x, const Vec3& /*normal*/, double /*t*/) const {
  constexpr double slack = 1e-3;  // of a cell: a spacing may have been stored in single precision
  Index3 cell{};
  Vec3 way;
  for (int axis = 0; axis < lattice_.dimension; ++axis) {
    const double at = (x[axis] - lattice_.origin[axis]) / lattice_.spacing[axis];
    const int cells = lattice_.counts[axis] - 1;
    if (!(at >= -slack && at <= cells + slack)) return std::nan("");
    cell[axis] = std::min(static_cast<int>(at), cells - 1);
    way[axis] = at - cell[axis];
  }
  const double value = tile_of(cell).at(cell, way, lattice_.dimension);
  return positive_ ? std::exp(value) : std::max(value, 0.0);
}

}  // namespace overwave
