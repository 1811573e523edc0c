#include "geometry/curve/lines.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "geometry/outline/outline.hpp"

namespace overwave::curve {
namespace {

/// The cells up to each coordinate, the size being linear between coordinates.
std::vector<double> running_cells(const CellSizes& sizes) {
  std::vector<double> cells{0};
  for (int k = 1; k < count(sizes.at); ++k) {
    const double rise = sizes.size[k] / sizes.size[k - 1] - 1;
    const double mean = rise == 0 ? 1 : std::log1p(rise) / rise;
    cells.push_back(cells.back() + (sizes.at[k] - sizes.at[k - 1]) / sizes.size[k - 1] * mean);
  }
  return cells;
}

/// The parts + 1 coordinates, from the interval's start, that share its cells out equally.
std::vector<double> equidistribute(const CellSizes& sizes, int parts) {
  const std::vector<double> cells = running_cells(sizes);
  std::vector<double> coordinates;
  int k = 0;
  for (int part = 0; part <= parts; ++part) {
    const double target = cells.back() * part / parts;
    while (k + 2 < count(cells) && cells[k + 1] <= target) ++k;
    const double slope = (sizes.size[k + 1] - sizes.size[k]) / (sizes.at[k + 1] - sizes.at[k]);
    const double past = target - cells[k];
    const double sizes_past = slope == 0 ? past : std::expm1(slope * past) / slope;
    coordinates.push_back(sizes.at[k] - sizes.at[0] + sizes.size[k] * sizes_past);
  }
  return coordinates;
}

}  // namespace

Lines::Lines(int first, std::vector<Knot> knots) : first_(first), knots_(std::move(knots)) {}

Lines::Knot Lines::at(double index) const {
  const double inside = std::clamp(index, 1.0 * first(), 1.0 * last());
  const int cell = static_cast<int>(std::floor(inside));
  const Knot& a = knots_[cell - first_];
  if (index == cell) return a;
  if (index != inside) return {a[0] + (index - inside) * a[1], a[1], 0};
  // Quintic Hermite interpolation: what the left knot's parabola misses at the right knot.
  const Knot& b = knots_[cell + 1 - first_];
  const double value = b[0] - a[0] - a[1] - a[2] / 2;
  const double slope = b[1] - a[1] - a[2];
  const double bend = b[2] - a[2];
  const double c3 = 10 * value - 4 * slope + bend / 2;
  const double c4 = -15 * value + 7 * slope - bend;
  const double c5 = 6 * value - 3 * slope + bend / 2;
  const double t = index - cell;
  return {a[0] + t * (a[1] + t * (a[2] / 2 + t * (c3 + t * (c4 + t * c5)))),
          a[1] + t * (a[2] + t * (3 * c3 + t * (4 * c4 + t * 5 * c5))),
          a[2] + t * (6 * c3 + t * (12 * c4 + t * 20 * c5))};
}

int Lines::cell_of(double coordinate) const {
  const auto above = std::upper_bound(knots_.begin() + 1, knots_.end() - 1, coordinate,
                                      [](double x, const Knot& knot) { return x < knot[0]; });
  return first_ + static_cast<int>(above - knots_.begin()) - 1;
}

double Lines::index_of(double coordinate) const {
  const int cell = cell_of(coordinate);
  double index = cell + (coordinate - (*this)[cell]) / ((*this)[cell + 1] - (*this)[cell]);
  for (int iteration = 0; iteration < 4; ++iteration) {
    const Knot here = at(index);
    index += (coordinate - here[0]) / here[1];
  }
  return index;
}

void limit_growth(CellSizes& sizes, double growth) {
  std::vector<double>& size = sizes.size;
  const int last = count(size) - 1;
  const auto limit = [&](int k, int from) {
    size[k] = std::min(size[k], size[from] + growth * std::abs(sizes.at[k] - sizes.at[from]));
  };
  for (int round = 0; round < 2; ++round) {
    if (sizes.periodic) size[0] = size[last] = std::min(size[0], size[last]);
    for (int k = 1; k <= last; ++k) limit(k, k - 1);
    for (int k = last - 1; k >= 0; --k) limit(k, k + 1);
  }
}

double cells_needed(const CellSizes& sizes) { return running_cells(sizes).back(); }

Lines spread_lines(const CellSizes& sizes, int cells, int padding, double deviation) {
  // The equidistributed coordinate has kinks. Convolving it with a Gaussian in the index removes
  // them without moving the fine cells away from where they are wanted.
  constexpr int parts_per_cell = 4;
  const int reach = static_cast<int>(8 * deviation * parts_per_cell);
  const int parts = cells * parts_per_cell;
  const std::vector<double> raw = equidistribute(sizes, parts);
  const auto coordinate = [&](int part) {
    const int period = sizes.periodic ? parts : 2 * parts;
    const int within = wrap(part, period);
    const double before = raw.back() * (part - within) / parts;
    return before + (within <= parts ? raw[within] : 2 * raw.back() - raw[period - within]);
  };
  std::vector<Lines::Knot> knots(cells + 2 * padding + 1, {0, 0, 0});
  for (int shift = -reach; shift <= reach; ++shift) {
    const double x = shift / (deviation * parts_per_cell);
    const double weight = std::exp(-x * x / 2) / (std::sqrt(2 * pi) * deviation * parts_per_cell);
    for (int k = 0; k < count(knots); ++k) {
      const int part = (k - padding) * parts_per_cell;
      const double term = weight * (coordinate(part + shift) - coordinate(part));
      knots[k][0] += term + (shift == 0 ? sizes.at[0] + coordinate(part) : 0);
      knots[k][1] += term * x / deviation;
      knots[k][2] += term * (x * x - 1) / (deviation * deviation);
    }
  }
  return {-padding, std::move(knots)};
}

}  // namespace overwave::curve
