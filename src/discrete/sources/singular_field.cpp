#include "discrete/sources/singular_field.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

namespace overwave {
namespace {

/// The tangent plane of a wall, at its nearest point to the source.
struct Mirror {
  Vec3 normal;      ///< outwards
  double distance;  ///< from the source; negative if that is a little behind the wall
  double sign;      ///< of an image
  bool touches;     ///< the source is on the wall, as far as a `PointFinder` can tell
};

/// None if the grid does not use that part of the wall, or if the wall bends too sharply for the
/// search to settle. An image would then be of no help.
std::optional<Mirror> mirror_of(const Discretisation& discrete, const Location& source, int face) {
  const DiscreteGrid& grid = discrete.grids[source.grid];
  const int axis = face / 2;
  const Vec3 x = grid.mapping->position(source.index);
  Vec3 foot = source.index;
  foot[axis] = grid.nodes.end(axis, face % 2);
  for (int pass = 0; pass < 40; ++pass) {
    const Metric metric = metric_at(*grid.mapping, foot);
    const Vec3 normal = metric.outward_normal(axis, face % 2);
    const Vec3 apart = x - grid.mapping->position(foot);
    const double distance = -dot(apart, normal);
    double moved = 0;
    Index3 nearest{};
    for (int k = 0; k < grid.dimension; ++k) {
      const double step = k == axis ? 0 : dot(metric.gradient[k], apart + distance * normal);
      moved += std::abs(step);
      foot[k] += std::clamp(step, -1.0, 1.0);
      if (!grid.periodic[k])
        foot[k] = std::clamp(foot[k], grid.nodes.lo[k] - 0.4, grid.nodes.end(k, 1) + 0.4);
      nearest[k] = static_cast<int>(std::lround(foot[k]));
    }
    if (moved > 1e-6) continue;
    if (!discrete.overset.masks[source.grid].discretisation.contains(grid.wrapped(nearest))) break;
    return Mirror{normal, distance, grid.boundary(face)->b == 0 ? -1.0 : 1.0,
                  std::abs(source.index[axis] - foot[axis]) < 3 * wall_tolerance};
  }
  return std::nullopt;
}

}  // namespace

SingularField::SingularField(const Discretisation& discrete, const PointFinder& finder,
                             const SourceBall& ball)
    : problem_(discrete.problem), ball_(ball), speed_(speed_at(ball.center)), finest_(ball.cell) {
  for (const Location& at : finder.locations(ball.center)) {
    finest_ = std::min(finest_, cell_size(discrete.grids[at.grid], at.index));
  }
  add_images(discrete, finder);
}

void SingularField::add_images(const Discretisation& discrete, const PointFinder& finder) {
  std::vector<Mirror> mirrors;
  for (const Location& at : finder.locations(ball_.center)) {
    for (int face = 0; face < 2 * discrete.overset.dimension; ++face) {
      const Boundary* wall = discrete.grids[at.grid].boundary(face);
      if (wall == nullptr || wall->is_open()) continue;
      const std::optional<Mirror> mirror = mirror_of(discrete, at, face);
      // A distant image would make the terms large, and little of the ball lies beyond its wall.
      if (mirror && mirror->distance < 0.4 * ball_.radius) mirrors.push_back(*mirror);
    }
  }
  std::stable_sort(mirrors.begin(), mirrors.end(),
                   [](const Mirror& a, const Mirror& b) { return a.distance < b.distance; });
  std::vector<Vec3> normals;
  for (const Mirror& mirror : mirrors) {
    // Grids that share a wall each give its plane.
    const auto same = [&](const Vec3& normal) { return dot(normal, mirror.normal) > 0.9; };
    if (std::any_of(normals.begin(), normals.end(), same)) continue;
    std::vector<Image> more;
    for (const auto& [offset, sign] : images_) {
      const double depth = mirror.distance - dot(offset, mirror.normal);
      more.push_back({offset + 2 * depth * mirror.normal, sign * mirror.sign});
    }
    // An image beyond a thin body would be a second source, and one just short of that is no help.
    const auto in_domain = [&](const Image& image) {
      return finder.block_at(ball_.center + image.offset) ||
             finder.block_at(ball_.center + image.offset + mirror.distance * mirror.normal);
    };
    if (!mirror.touches && std::any_of(more.begin(), more.end(), in_domain)) continue;
    images_.insert(images_.end(), more.begin(), more.end());
    normals.push_back(mirror.normal);
  }
}

Terms SingularField::at(const Vec3& x) const {
  Terms g = uniform_terms(x - ball_.center, finest_ / 4);
  g[2] = contrast(x) * g[0];
  return g;
}

Terms SingularField::on_wall(const Boundary& wall, const Vec3& x, const Vec3& normal) const {
  const Vec3 offset = x - ball_.center;
  const double least = 1e-6 * finest_;
  const Terms g = uniform_terms(offset, least);
  // In a centred difference, a source on the wall and its image cancel however close they are.
  const double step = 1e-4 * std::max(distance(x), 1e-3 * finest_);
  const Terms slope = (0.5 / step) * (uniform_terms(offset + step * normal, least) -
                                      uniform_terms(offset - step * normal, least));
  Terms sum = wall.a * g + wall.b * slope;
  // The speed need not be defined beyond the wall.
  const double inwards = 1e-3 * finest_;
  const double near = contrast(x - inwards * normal);
  const double rise = near - contrast(x - 2 * inwards * normal);
  sum[2] = (near + rise) * sum[0] + wall.b * rise / inwards * g[0];
  return sum;
}

double SingularField::distance(const Vec3& x) const {
  const Vec3 offset = x - ball_.center;
  double least = HUGE_VAL;
  for (const Image& image : images_) least = std::min(least, norm(offset - image.offset));
  return least;
}

Terms SingularField::uniform_terms(const Vec3& offset, double least) const {
  const auto free_space = [&](double r) -> Terms {
    if (problem_.domain.dimension == 1) return {-r / 2, -r * r * r / 12};
    if (problem_.domain.dimension == 3) return {1 / (4 * pi * r), r / (8 * pi)};
    // This scale keeps the terms small across the ball.
    const double logarithm = std::log(2 * r / ball_.radius);
    return {-logarithm / (2 * pi), r * r * (1 - logarithm) / (8 * pi)};
  };
  Terms sum;
  for (const Image& image : images_) {
    sum = sum + image.sign * free_space(std::max(norm(offset - image.offset), least));
  }
  const double square = speed_ * speed_;
  return {sum[0] / square, sum[1] / (square * square)};
}

double SingularField::speed_at(const Vec3& x) const {
  const double speed = problem_.medium.speed_at(x);
  return std::isfinite(speed) ? speed : problem_.medium.speed;
}

double SingularField::contrast(const Vec3& x) const {
  return 1 - std::pow(speed_at(x) / speed_, 2);
}

}  // namespace overwave
