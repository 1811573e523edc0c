#include "physics/open_box.hpp"

#include <algorithm>
#include <cmath>

namespace overwave {

Vec3 OpenBox::at(const Vec3& fractions) const {
  Vec3 d;
  for (int axis = 0; axis < dimension; ++axis) {
    d[axis] = (fractions[axis] - 0.5) * (shape.max[axis] - shape.min[axis]);
  }
  const double cosine = std::cos(shape.rotate * pi / 180);
  const double sine = std::sin(shape.rotate * pi / 180);
  return 0.5 * (shape.min + shape.max) +
         Vec3(cosine * d[0] - sine * d[1], sine * d[0] + cosine * d[1], d[2]);
}

bool OpenBox::all_round() const {
  return std::count(absorbs.begin(), absorbs.end(), true) == std::ptrdiff_t{2} * dimension;
}

namespace {

std::optional<OpenBox> open_box(const GridSpec& grid, const Problem& problem) {
  const int dimension = problem.domain.dimension;
  const auto* shape = std::get_if<BoxSpec>(&grid.shape);
  if (shape == nullptr) return std::nullopt;
  OpenBox box{*shape, dimension, {}};
  for (int face = 0; face < 2 * dimension; ++face) {
    const auto named =
        grid.walls.find("xyz"[face / 2] + std::string(face % 2 == 0 ? "min" : "max"));
    const auto wall = named == grid.walls.end() ? grid.every_side : named->second;
    box.absorbs[face] = wall && problem.boundary(*wall).is_open() && !shape->periodic[face / 2];
  }
  return box.absorbs == std::array<bool, 6>{} ? std::nullopt : std::optional(box);
}

}  // namespace

std::optional<OpenBox> open_box(const Problem& problem) {
  for (const GridSpec& grid : problem.domain.grids) {
    if (const auto box = open_box(grid, problem)) return box;
  }
  return std::nullopt;
}

}  // namespace overwave
