#include "discrete/sources/singular_field.hpp"

#include <algorithm>
#include <cmath>

namespace overwave {
namespace {

/// Gauss's rule of four points, on [0, 1].
constexpr std::array gauss_points{0.0694318442029737, 0.3300094782075719, 0.6699905217924281,
                                  0.9305681557970263};
constexpr std::array gauss_weights{0.1739274225687269, 0.3260725774312731, 0.3260725774312731,
                                   0.1739274225687269};

/// The indices from 0 to `count` - 1 along each of a wall's axes.
IndexBox lattice(const std::vector<int>& along, int count) {
  IndexBox box;
  for (std::size_t n = 0; n < along.size(); ++n) box.hi[n] = count;
  return box;
}

}  // namespace

WallTrace::WallTrace(const DiscreteGrid& grid, const Vec3& shift, int face,
                     const SingularField& field)
    : grid_(grid), shift_(shift), face_(face), field_(field) {
  for (int axis = 0; axis < grid.dimension; ++axis) {
    if (axis != face / 2) along_.push_back(axis);
  }
}

Terms WallTrace::at(const Index3& node) {
  const auto [known, fresh] = nodes_.try_emplace(node);
  Terms& value = known->second;
  if (!fresh) return value;
  // From this many cells away, a sample and the integral agree to about a part in 100,000.
  constexpr double far = 8.0001;
  const Vec3 index = to_vec3(node);
  if (field_.distance(position(index)) >= far * length(index)) return value = sample(index);
  for_each_node(lattice(along_, width), [&](const Index3& place) {
    Index3 cell = node;
    for (std::size_t n = 0; n < along_.size(); ++n) cell[along_[n]] += width / 2 - 1 - place[n];
    value = value + shares_of(cell)[place[0]][place[1]];
  });
  return value;
}

Terms WallTrace::sample(const Vec3& index) const {
  const Vec3 normal = metric_at(*grid_.mapping, index).outward_normal(face_ / 2, face_ % 2);
  return field_.on_wall(*grid_.boundary(face_), position(index), normal);
}

double WallTrace::length(const Vec3& index) const {
  const Frame tangents = grid_.mapping->tangents(index);
  double longest = 0;
  for (const int axis : along_) longest = std::max(longest, norm(tangents[axis]));
  return longest;
}

const WallTrace::Shares& WallTrace::shares_of(const Index3& cell) {
  const auto [known, fresh] = cells_.try_emplace(cell);
  if (fresh) integrate(to_vec3(cell), {}, 1, known->second);
  return known->second;
}

void WallTrace::integrate(const Vec3& cell, const Vec3& corner, double size, Shares& shares) const {
  const auto index_at = [&](const Vec3& within) {
    Vec3 index = cell;
    for (std::size_t n = 0; n < along_.size(); ++n) index[along_[n]] += within[n];
    return index;
  };
  // Parts near the source are halved, down to a small share of the cell's thickness.
  const Vec3 middle = index_at(corner + 0.5 * Vec3(size, size));
  const double edge = size * length(middle);
  if (field_.distance(position(middle)) < 2 * edge && size > 1e-5 &&
      edge > 0.003 * norm(grid_.mapping->tangents(middle)[face_ / 2])) {
    for_each_node(lattice(along_, 2), [&](const Index3& half) {
      integrate(cell, corner + size / 2 * to_vec3(half), size / 2, shares);
    });
    return;
  }
  for_each_node(lattice(along_, gauss_points.size()), [&](const Index3& point) {
    Vec3 within;
    std::array<std::array<double, width>, 2> weights{{{1}, {1}}};
    for (std::size_t n = 0; n < along_.size(); ++n) {
      within[n] = corner[n] + size * gauss_points[point[n]];
      for (int m = 0; m < width; ++m) {
        weights[n][m] =
            size * gauss_weights[point[n]] * lagrange_weight(width, m, 0.5 * width - 1 + within[n]);
      }
    }
    const Terms value = sample(index_at(within));
    for_each_node(lattice(along_, width), [&](const Index3& place) {
      Terms& share = shares[place[0]][place[1]];
      share = share + weights[0][place[0]] * weights[1][place[1]] * value;
    });
  });
}

}  // namespace overwave
