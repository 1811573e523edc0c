#include "geometry/shapes/shapes.hpp"

#include <algorithm>
#include <cmath>
#include <memory>

#include "geometry/absorbing_layer.hpp"

namespace overwave {
namespace {

class BoxMapping final : public Mapping {
 public:
  BoxMapping(const BoxSpec& box, const std::array<Stretching, 3>& axes) : axes_(axes) {
    const double angle = box.rotate * pi / 180;
    const double cosine = std::cos(angle);
    const double sine = std::sin(angle);
    directions_ = {Vec3{cosine, sine}, Vec3{0 - sine, cosine}, Vec3{0, 0, 1}};
    const Vec3 half = 0.5 * (box.max - box.min);
    corner_ = box.min + (half - along(half));
  }

  Vec3 position(const Vec3& index) const override {
    return corner_ + along({axes_[0].distance(index[0]), axes_[1].distance(index[1]),
                            axes_[2].distance(index[2])});
  }

  Frame tangents(const Vec3& index) const override {
    Frame frame;
    for (int k = 0; k < 3; ++k) frame[k] = axes_[k].jet(index[k]).first * directions_[k];
    return frame;
  }

  std::array<Frame, 3> second_derivatives(const Vec3& index, int dimension) const override {
    std::array<Frame, 3> second{};
    for (int k = 0; k < dimension; ++k) {
      second[k][k] = axes_[k].jet(index[k]).second * directions_[k];
    }
    return second;
  }

  std::optional<Vec3> locate(const Vec3& x) const override {
    Vec3 index;
    for (int k = 0; k < 3; ++k) {
      const auto found = axes_[k].index(dot(x - corner_, directions_[k]));
      if (!found) return std::nullopt;
      index[k] = *found;
    }
    return index;
  }

  bool orthogonal() const override { return true; }
  bool uniform() const override {
    return axes_[0].uniform() && axes_[1].uniform() && axes_[2].uniform();
  }

 private:
  Vec3 along(const Vec3& distances) const {
    return distances[0] * directions_[0] + distances[1] * directions_[1] +
           distances[2] * directions_[2];
  }

  std::array<Stretching, 3> axes_;
  Frame directions_;
  Vec3 corner_;
};

}  // namespace

GridDraft draft_box(const GridSpec& spec, const BoxSpec& box, const Domain& domain) {
  GridDraft draft{start_grid(spec, domain.dimension), {}, {}};
  std::array<Stretching, 3> axes;
  std::vector<std::string> names;
  for (int axis = 0; axis < domain.dimension; ++axis) {
    Division division =
        divide_axis(spec, domain, domain.dimension, axis, box.max[axis] - box.min[axis]);
    division.wall_spacing = spec.wall_spacing;
    draft.grid.periodic[axis] = box.periodic[axis];
    for (int end = 0; end < 2 && !box.periodic[axis]; ++end) {
      names.push_back(std::string(1, "xyz"[axis]) + (end == 0 ? "min" : "max"));
      draft.grid.sides[axis][end] = named_side(spec, names.back(), ample_room);
      division.walls[end] =
          draft.grid.wall(axis, end) != nullptr && !is_absorbing(draft.grid, axis, end);
    }
    axes[axis] = checked_stretching(spec, division,
                                    std::max(std::abs(box.min[axis]), std::abs(box.max[axis])));
    draft.cells[axis] = axes[axis].cells();
  }
  check_side_names(spec, names);
  draft.grid.mapping = std::make_shared<BoxMapping>(box, axes);
  return draft;
}

}  // namespace overwave
