#include "discrete/media/medium_tile.hpp"

#include <algorithm>
#include <cmath>

namespace overwave {
namespace {

constexpr double least_jump = 1e-6;

double apart(const MediumPoint& a, const MediumPoint& b) {
  return std::abs(a.speed - b.speed) / (a.speed + b.speed) +
         std::abs(a.density - b.density) / (a.density + b.density) + std::abs(a.loss - b.loss);
}

bool is_same(const MediumPoint& a, const MediumPoint& b) {
  return a.speed == b.speed && a.density == b.density && a.loss == b.loss;
}

/// Whether some property may jump between b and c. Its third difference is then twice its rise,
/// where on a resolved curve it is far less.
bool may_jump(const MediumPoint& a, const MediumPoint& b, const MediumPoint& c,
              const MediumPoint& d) {
  const auto test = [&](double MediumPoint::*part, double unit) {
    const double rise = c.*part - b.*part;
    return std::abs(rise) > least_jump * unit &&
           std::abs(d.*part - a.*part - 3 * rise) > std::abs(rise) / 2;
  };
  return test(&MediumPoint::speed, b.speed) || test(&MediumPoint::density, b.density) ||
         test(&MediumPoint::loss, 1);
}

/// Halves an edge again and again. Only at a jump does the difference between the ends remain.
/// Returns -1 if there is none.
double place_of_jump(const GridMedium& medium, const Index3& node, int axis) {
  const auto at = [&](double part) {
    Vec3 index = to_vec3(node);
    index[axis] += part;
    return medium.point(index);
  };
  MediumPoint low = at(0), high = at(1);
  const double least = std::max(apart(low, high) / 8, least_jump / 4);
  double from = 0, length = 1;
  for (; length > 1e-8; length /= 2) {
    if (apart(low, high) < least) return -1;
    const MediumPoint middle = at(from + length / 2);
    const bool in_first_half = apart(low, middle) > apart(middle, high);
    (in_first_half ? high : low) = middle;
    from += in_first_half ? 0 : length / 2;
  }
  return from + length / 2;
}

/// The samples that the means of these nodes read, and that their ghosts come from.
IndexBox sampled_round(const GridMedium& medium, const IndexBox& nodes) {
  const ComponentGrid& grid = medium.grid;
  IndexBox round = nodes.grown(grid.dimension, std::max(medium.order / 2, 2) + 1);
  for (int k = 0; k < grid.dimension; ++k) {
    if (grid.wall(k, 0) != nullptr && round.lo[k] < grid.nodes.lo[k])
      round.hi[k] = std::max(round.hi[k], grid.nodes.lo[k] + 5);
    if (grid.wall(k, 1) != nullptr && round.hi[k] > grid.nodes.hi[k])
      round.lo[k] = std::min(round.lo[k], grid.nodes.hi[k] - 5);
  }
  return round;
}

Index3 corner_offset(int corner) { return {corner & 1, corner >> 1 & 1, corner >> 2}; }

}  // namespace

MediumTile::MediumTile(const GridMedium& medium, const IndexBox& nodes)
    : medium_(medium),
      dimension_(medium.grid.dimension),
      nodes_(nodes),
      round_(sampled_round(medium, nodes)),
      points_(medium.samples(round_)),
      even_(std::all_of(points_.begin(), points_.end(),
                        [&](const MediumPoint& point) { return is_same(point, points_[0]); })) {
  for (int axis = 0; axis < dimension_ && !even_; ++axis) find_jumps(axis);
}

void MediumTile::find_jumps(int axis) {
  const double steepest = std::exp(steepest_density);
  IndexBox edges = nodes_.grown(dimension_, 1);
  edges.lo[axis] = round_.lo[axis] + 1;
  edges.hi[axis] = round_.hi[axis] - 2;
  const std::int64_t step = round_.offset(shifted(round_.lo, axis, 1));
  for_each_node(edges, [&](const Index3& node) {
    const MediumPoint* p = &sample(node);
    if (is_same(p[0], p[step])) return;
    const auto [light, heavy] = std::minmax(p[0].density, p[step].density);
    const bool steep = heavy > steepest * light;
    if (!steep && !may_jump(p[-step], p[0], p[step], p[2 * step])) return;
    const double place = place_of_jump(medium_, node, axis);
    if (place < 0 && !steep) return;
    jumps_[axis].resize(points_.size(), -1);
    jumps_[axis][round_.offset(node)] = std::max(place, 0.0);
  });
}

/// The mean along an edge of the polynomial through the samples on its line, up to the first jump.
double MediumTile::resistance(const Index3& node, int axis) const {
  static constexpr std::array<std::array<double, 4>, 4> weights{
      {{1. / 2},
       {13. / 24, -1. / 24},
       {802. / 1440, -93. / 1440, 11. / 1440},
       {68323. / 120960, -9531. / 120960, 1879. / 120960, -191. / 120960}}};
  int more = 0;
  while (more + 1 < medium_.order / 2 && !is_rough(shifted(node, axis, more + 1), axis) &&
         !is_rough(shifted(node, axis, -more - 1), axis))
    ++more;
  const std::int64_t step = round_.offset(shifted(round_.lo, axis, 1));
  const MediumPoint* p = &sample(node);
  double sum = 0;
  for (int m = 0; m <= more; ++m)
    sum += weights[more][m] * (p[-m * step].density + p[(m + 1) * step].density - 2 * p->density);
  return p->density + sum;
}

std::vector<NodeMedium> MediumTile::means() const {
  std::vector<NodeMedium> all;
  all.reserve(nodes_.size());
  for_each_node(nodes_, [&](const Index3& node) {
    const auto& [speed, density, loss, usable] = sample(node);
    NodeMedium& own = all.emplace_back(NodeMedium{
        density * speed * speed, density, loss, {density, density, density}, false, even_});
    for (int axis = 0; axis < dimension_ && !even_; ++axis)
      own.resistance[axis] = resistance(node, axis);
  });
  if (!jumps_[0].empty() || !jumps_[1].empty() || !jumps_[2].empty()) add_rough_cells(all);
  return all;
}

void MediumTile::add_rough_cells(std::vector<NodeMedium>& means) const {
  const int corners = 1 << dimension_;
  // What the rough cells give to a node, and how many of them meet it and its edges.
  struct Given {
    double mass = 0, buoyancy = 0, lossy_mass = 0;
    Vec3 conductance;
    int cells = 0;
    Index3 cells_at_edge{};
  };
  std::vector<Given> given(means.size());
  IndexBox cells = nodes_;
  for (int k = 0; k < dimension_; ++k) --cells.lo[k];
  for_each_node(cells, [&](const Index3& cell) {
    std::array<std::vector<double>, 3> breaks;
    double fastest = 0;
    for (int corner = 0; corner < corners; ++corner) {
      const Index3 node = shifted(cell, corner_offset(corner));
      fastest = std::max(fastest, sample(node).speed);
      for (int k = 0; k < dimension_; ++k) {
        if (node[k] == cell[k] && is_rough(node, k))
          breaks[k].push_back(jumps_[k][round_.offset(node)]);
      }
    }
    if (breaks[0].empty() && breaks[1].empty() && breaks[2].empty()) return;
    const CellShares shares = integrate_cell(medium_, cell, std::move(breaks), fastest);
    for (int corner = 0; corner < corners; ++corner) {
      const Index3 node = shifted(cell, corner_offset(corner));
      if (!nodes_.contains(node)) continue;
      Given& sum = given[nodes_.offset(node)];
      sum.mass += shares.mass[corner];
      sum.buoyancy += shares.buoyancy[corner];
      sum.lossy_mass += shares.lossy_mass[corner];
      ++sum.cells;
      for (int k = 0; k < dimension_; ++k) {
        sum.conductance[k] += shares.conductance[k][corner];
        sum.cells_at_edge[k] += node[k] == cell[k] ? 1 : 0;
      }
    }
  });
  for (std::size_t n = 0; n < means.size(); ++n) {
    const Given& sum = given[n];
    if (sum.cells == 0) continue;
    NodeMedium& own = means[n];
    const double smooth = 1 - 1.0 * sum.cells / corners, mass = sum.mass + smooth / own.modulus;
    own.loss = (sum.lossy_mass + smooth * own.loss / own.modulus) / mass;
    own.modulus = 1 / mass;
    own.density = 1 / (sum.buoyancy + smooth / own.density);
    own.rough = true;
    for (int k = 0; k < dimension_; ++k)
      own.resistance[k] =
          1 / (sum.conductance[k] + (1 - 2.0 * sum.cells_at_edge[k] / corners) / own.resistance[k]);
  }
}

}  // namespace overwave
