#include "geometry/absorbing_layer.hpp"

#include <algorithm>
#include <utility>

namespace overwave {
namespace {

/// The original mapping inside the box, and straight lines along the normals beyond it.
class LayeredMapping final : public Mapping {
 public:
  explicit LayeredMapping(std::shared_ptr<const AbsorbingLayer> layer)
      : layer_(std::move(layer)), box_(*layer_->original), directions_(box_.tangents({})) {
    for (Vec3& direction : directions_) direction = (1 / norm(direction)) * direction;
  }

  Vec3 position(const Vec3& index) const override {
    const Vec3 foot = layer_->foot(index);
    Vec3 x = box_.position(foot);
    for (int axis = 0; axis < 3; ++axis) {
      const double beyond = index[axis] - foot[axis];
      if (beyond == 0) continue;
      const auto [line, part] = cell_at(axis, beyond);
      const double depth = line[0].depth + part * (line[1].depth - line[0].depth);
      x = x + std::copysign(depth, beyond) * directions_[axis];
    }
    return x;
  }

  Frame tangents(const Vec3& index) const override {
    const Vec3 foot = layer_->foot(index);
    Frame frame = box_.tangents(foot);
    for (int axis = 0; axis < 3; ++axis) {
      if (index[axis] == foot[axis]) continue;
      const auto [line, part] = cell_at(axis, index[axis] - foot[axis]);
      frame[axis] = (line[0].width + part * (line[1].width - line[0].width)) * directions_[axis];
    }
    return frame;
  }

  std::optional<Vec3> locate(const Vec3& x) const override {
    Vec3 inside = x;
    Vec3 beyond;
    for (int face = 0; face < 6; ++face) {
      const int axis = face / 2;
      const std::vector<LayerLine>& lines = layer_->lines[axis][face % 2];
      if (lines.empty()) continue;
      const double sign = face % 2 == 0 ? -1 : 1;
      const Vec3 corner = box_.position(to_vec3(layer_->stated.face(axis, face % 2).lo));
      const double depth = sign * dot(x - corner, directions_[axis]);
      if (depth <= 0) continue;
      const auto outer = std::partition_point(lines.begin() + 1, lines.end() - 1,
                                              [&](const auto& line) { return line.depth < depth; });
      const double back = (outer->depth - depth) / (outer->depth - outer[-1].depth);
      beyond[axis] = sign * (static_cast<double>(outer - lines.begin()) - back);
      inside = inside - sign * depth * directions_[axis];
    }
    const std::optional<Vec3> foot = box_.locate(inside);
    return foot ? std::optional(*foot + beyond) : std::nullopt;
  }

  bool orthogonal() const override { return true; }

 private:
  /// The inner line of the cell that lies `beyond` lines past a side, and the part of it crossed.
  std::pair<const LayerLine*, double> cell_at(int axis, double beyond) const {
    const std::vector<LayerLine>& lines = layer_->lines[axis][beyond < 0 ? 0 : 1];
    const double inner =
        std::min(std::floor(std::abs(beyond)), static_cast<double>(lines.size() - 2));
    return {&lines[static_cast<std::size_t>(inner)], std::abs(beyond) - inner};
  }

  std::shared_ptr<const AbsorbingLayer> layer_;
  const Mapping& box_;
  Frame directions_;
};

/// The depth beyond a side of a line of the box's own mapping.
double depth_of(const ComponentGrid& grid, int axis, int side, int line) {
  const Index3 corner = grid.nodes.face(axis, side).lo;
  const Vec3 apart =
      grid.mapping->position(to_vec3(shifted(corner, axis, side == 0 ? -line : line))) -
      grid.mapping->position(to_vec3(corner));
  return std::copysign(norm(apart), line);
}

/// Moves the absorbing sides of a box of nodes inwards.
IndexBox inside_layers(const ComponentGrid& grid, IndexBox nodes, int lines) {
  for (int axis = 0; axis < grid.dimension; ++axis) {
    if (is_absorbing(grid, axis, 0)) nodes.lo[axis] += lines;
    if (is_absorbing(grid, axis, 1)) nodes.hi[axis] -= lines;
  }
  return nodes;
}

std::vector<LayerLine> even_lines(double cell, int cells) {
  std::vector<LayerLine> lines;
  for (int j = 0; j <= cells + layer_ghost_lines; ++j)
    lines.push_back({j * cell, cell, 1 / (cell * cell), 0});
  return lines;
}

}  // namespace

bool ComponentGrid::is_box() const { return (layer ? layer->original : mapping)->uniform(); }

const LayerLine* AbsorbingLayer::line(int axis, int index, int& outwards) const {
  const int side = index < stated.lo[axis] ? 0 : 1;
  outwards = 2 * side - 1;
  const int beyond = outwards * (index - stated.end(axis, side));
  const std::vector<LayerLine>& all = lines[axis][side];
  if (beyond <= 0 || all.empty()) return nullptr;
  return &all[std::min<std::size_t>(beyond, all.size() - 1)];
}

Vec3 AbsorbingLayer::foot(Vec3 index) const {
  for (int axis = 0; axis < 3; ++axis) {
    if (!lines[axis][0].empty()) index[axis] = std::max<double>(index[axis], stated.end(axis, 0));
    if (!lines[axis][1].empty()) index[axis] = std::min<double>(index[axis], stated.end(axis, 1));
  }
  return index;
}

IndexBox unmatched_nodes(const ComponentGrid& grid, int lines) {
  return grid.layer && grid.layer->matched ? inside_layers(grid, grid.layer->unmatched, lines)
                                           : grid.nodes;
}

IndexBox bulk_nodes(const ComponentGrid& grid, int lines) {
  return has_supergrid(grid) ? inside_layers(grid, grid.layer->stated, lines) : grid.nodes;
}

bool in_layer(const ComponentGrid& grid, const Vec3& index) {
  return grid.layer && norm(index - grid.layer->foot(index)) > 1e-6;
}

double layer_cell_size(const ComponentGrid& grid, int axis, int side) {
  return depth_of(grid, axis, side, 1);
}

void add_layers(ComponentGrid& grid, const LayerSizes& sizes, int order) {
  const auto layer = std::make_shared<AbsorbingLayer>(
      AbsorbingLayer{grid.nodes, grid.mapping, {}, sizes.matched, grid.nodes});
  IndexBox nodes = grid.nodes;
  for (int face = 0; face < 2 * grid.dimension; ++face) {
    if (sizes.cells[face] == 0) continue;
    const int axis = face / 2;
    const int side = face % 2;
    const int cells = sizes.spare[face] + sizes.cells[face];
    std::vector<double> near;
    for (int line = -1; line <= plain_cells(order); ++line)
      near.push_back(depth_of(grid, axis, side, line));
    layer->lines[axis][side] = sizes.matched ? even_lines(layer_cell_size(grid, axis, side), cells)
                                             : layer_profile(near, cells, order);
    const auto move_out = [&](IndexBox& box, int lines) {
      (side == 0 ? box.lo : box.hi)[axis] += side == 0 ? -lines : lines;
    };
    move_out(nodes, cells);
    move_out(layer->unmatched, sizes.matched ? sizes.spare[face] : cells);
  }
  if (nodes.size() == grid.nodes.size()) return;
  grid.nodes = nodes;
  grid.layer = layer;
  grid.mapping = std::make_shared<LayeredMapping>(layer);
}

ComponentGrid without_layers(ComponentGrid grid) {
  if (const auto layer = std::exchange(grid.layer, nullptr)) {
    grid.nodes = layer->stated;
    grid.mapping = layer->original;
  }
  return grid;
}

}  // namespace overwave
