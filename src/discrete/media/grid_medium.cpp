#include "discrete/media/grid_medium.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <map>

#include "core/weights.hpp"
#include "discrete/media/medium_tile.hpp"
#include "geometry/absorbing_layer.hpp"

namespace overwave {
namespace {

/// A mapping is finite this far beyond its grid.
constexpr int furthest_line = 6;
constexpr int continued_from = 5;

/// The tiles that one thread has asked for lately, of any grid.
class RecentTiles {
 public:
  const NodeMedium& at(const GridMedium& medium, std::uint64_t identity, const Index3& node) {
    Kept*& last = last_[identity % last_.size()];
    if (last == nullptr || last->identity != identity || !last->nodes.contains(node)) {
      const int dimension = medium.grid.dimension;
      const Index3 size = dimension == 3 ? Index3{16, 16, 8} : Index3{32, 32, 1};
      const IndexBox all = medium.grid.nodes.grown(dimension, furthest_line);
      Index3 first;
      for (int k = 0; k < 3; ++k) first[k] = node[k] - (node[k] - all.lo[k]) % size[k];
      if (held_ > most_nodes) *this = {};
      Kept& tile = tiles_[{identity, first}];
      if (tile.values.empty()) {
        const IndexBox nodes = intersection({first, shifted(first, size)}, all);
        tile = {identity, nodes, MediumTile(medium, nodes).means()};
        held_ += nodes.size();
      }
      last = &tile;
    }
    return last->values[last->nodes.offset(node)];
  }

 private:
  static constexpr std::int64_t most_nodes = 1 << 20;
  struct Kept {
    std::uint64_t identity = 0;
    IndexBox nodes;
    std::vector<NodeMedium> values;
  };

  std::map<std::pair<std::uint64_t, Index3>, Kept> tiles_;
  std::array<Kept*, 8> last_{};
  std::int64_t held_ = 0;
};

std::uint64_t new_medium_identity() {
  static std::atomic<std::uint64_t> made{0};
  return ++made;
}

/// Whether the values lie on a curve that can be extrapolated.
bool is_smooth(const std::array<double, continued_from>& y) {
  double rise = 0, third = 0;
  for (int n = 0; n + 1 < continued_from; ++n) rise = std::max(rise, std::abs(y[n + 1] - y[n]));
  for (int n = 0; n + 3 < continued_from; ++n)
    third = std::max(third, std::abs(y[n + 3] - y[n] - 3 * (y[n + 2] - y[n + 1])));
  return rise < steepest_density && third <= std::max(rise / 2, 1e-9);
}

}  // namespace

Vec3 levelled_index(const ComponentGrid& grid, const Vec3& index, double part) {
  if (!grid.layer) return index;
  const Vec3 foot = grid.layer->foot(index);
  if (grid.layer->matched) return foot;
  Vec3 beyond = index - foot;
  for (double& lines : beyond) lines = lines == 0 ? 0 : 8 * std::tanh(lines / 8);
  return foot + part * beyond;
}

std::vector<IndexBox> medium_tiles(const IndexBox& nodes, int dimension) {
  const Index3 size = dimension == 3 ? Index3{64, 48, 32} : Index3{256, 128, 1};
  IndexBox counts;
  for (int k = 0; k < 3; ++k) counts.hi[k] = (nodes.extent(k) + size[k] - 1) / size[k];
  std::vector<IndexBox> tiles;
  for_each_node(counts, [&](const Index3& number) {
    IndexBox& tile = tiles.emplace_back();
    for (int k = 0; k < 3; ++k) {
      const auto start = [&](std::int64_t n) {
        return nodes.lo[k] + static_cast<int>(n * nodes.extent(k) / counts.hi[k]);
      };
      tile.lo[k] = start(number[k]);
      tile.hi[k] = start(number[k] + 1);
    }
  });
  return tiles;
}

GridMedium::GridMedium(ComponentGrid geometry, Medium medium, int scheme_order, bool mirrored)
    : grid(std::move(geometry)),
      order(scheme_order),
      medium_(std::move(medium)),
      mirrored_(mirrored),
      identity_(new_medium_identity()) {
  int next = 0;
  for (const FunctionPtr& function :
       {medium_.varying_speed, medium_.varying_density, medium_.attenuation})
    chunked_[next++] = function ? std::make_shared<ChunkedFunction>(function) : nullptr;
}

NodeMedium GridMedium::at(const Index3& node) const {
  thread_local RecentTiles recent;
  Index3 own = grid.wrapped(node);
  for (int k = 0; k < grid.dimension; ++k)
    own[k] =
        std::clamp(own[k], grid.nodes.lo[k] - furthest_line, grid.nodes.end(k, 1) + furthest_line);
  return recent.at(*this, identity_, own);
}

void GridMedium::for_each_tile(
    const IndexBox& nodes,
    const std::function<void(const IndexBox&, const std::vector<NodeMedium>&)>& visit) const {
  const std::vector<IndexBox> tiles = medium_tiles(nodes, grid.dimension);
#pragma omp parallel for schedule(dynamic) if (tiles.size() > 1)
  for (const IndexBox& tile : tiles) visit(tile, MediumTile(*this, tile).means());
}

Vec3 GridMedium::folded(Vec3 index) const {
  for (int k = 0; k < grid.dimension; ++k) {
    const double low = grid.nodes.lo[k], high = grid.nodes.end(k, 1);
    double& i = index[k];
    if (i >= low && i <= high) continue;
    if (grid.periodic[k]) {
      i -= (high + 1) * std::floor(i / (high + 1));
      continue;
    }
    for (int turn = 0; turn < 2 * furthest_line && (i < low || i > high); ++turn) {
      if (grid.wall(k, i < low ? 0 : 1) == nullptr) break;
      i = 2 * (i < low ? low : high) - i;
    }
    i = std::clamp(i, low - furthest_line, high + furthest_line);
  }
  return index;
}

MediumPoint GridMedium::point_of(double speed, double density, double attenuation) const {
  const MediumPoint own{speed / medium_.speed, density / medium_.density,
                        medium_.level_of(attenuation, speed)};
  const bool usable =
      is_usable(own.speed) && is_usable(own.density) && own.loss >= 0 && own.loss < 1e9;
  return usable ? own : MediumPoint{1, 1, 0, false};
}

MediumPoint GridMedium::point(const Vec3& index) const {
  const auto at_index = [&](const Vec3& own) {
    const Vec3 x = grid.position(own);
    return point_of(medium_.speed_at(x), medium_.density_at(x),
                    medium_.attenuation ? medium_.attenuation->value(x, {}, 0) : 0);
  };
  Vec3 own = folded(index);
  if (const MediumPoint found = at_index(levelled_index(grid, own)); found.usable) return found;
  // The medium need not be defined beyond the grid.
  const IndexBox& stated = stated_nodes(grid);
  for (int k = 0; k < grid.dimension; ++k)
    own[k] = std::clamp<double>(own[k], stated.lo[k], stated.end(k, 1));
  return at_index(own);
}

std::vector<MediumPoint> GridMedium::samples(const IndexBox& nodes) const {
  std::vector<MediumPoint> points(nodes.size());
  thread_local TimedPlaces places;
  std::array<TimedPlaces::Numbers, 3> values{};
  values[0].fill(medium_.speed);
  values[1].fill(medium_.density);
  std::array<Vec3, chunk_points> indices;
  MediumPoint* next = points.data();
  const auto evaluate = [&] {
    for (int n = 0; n < 3; ++n) {
      if (chunked_[n]) chunked_[n]->evaluate(places, values[n]);
    }
    for (int n = 0; n < places.count; ++n, ++next) {
      *next = point_of(values[0][n], values[1][n], values[2][n]);
      if (!next->usable) *next = point(indices[n]);
    }
    places.count = 0;
  };
  places.count = 0;
  const IndexBox& stated = stated_nodes(grid);
  for_each_node(nodes, [&](const Index3& node) {
    const Vec3& index = indices[places.count] = to_vec3(node);
    places.set_position(
        places.count,
        grid.position(stated.contains(node) ? index : levelled_index(grid, folded(index))));
    if (++places.count == chunk_points) evaluate();
  });
  if (places.count > 0) evaluate();
  for (int face = 0; face < 2 * grid.dimension && !mirrored_; ++face)
    continue_beyond(face, nodes, points);
  return points;
}

/// The ghosts hold images on entry. The logarithms are extrapolated by a quartic.
void GridMedium::continue_beyond(int face, const IndexBox& nodes,
                                 std::vector<MediumPoint>& points) const {
  const int axis = face / 2, side = face % 2, outwards = 2 * side - 1;
  const int wall = grid.nodes.end(axis, side), depth = outwards * (nodes.end(axis, side) - wall);
  if (depth <= 0 || grid.wall(axis, side) == nullptr || is_absorbing(grid, axis, side) ||
      grid.nodes.extent(axis) < continued_from)
    return;
  IndexBox feet = nodes;
  feet.lo[axis] = wall;
  feet.hi[axis] = wall + 1;
  for_each_node(feet, [&](const Index3& foot) {
    const auto out = [&](int lines) -> MediumPoint& {
      return points[nodes.offset(shifted(foot, axis, outwards * lines))];
    };
    for (double MediumPoint::*part : {&MediumPoint::speed, &MediumPoint::density}) {
      if (out(-1).*part == out(0).*part && out(-2).*part == out(0).*part) continue;
      std::array<double, continued_from> logs{};
      for (int n = 1; n < continued_from; ++n) logs[n] = std::log(out(-n).*part / out(0).*part);
      for (int line = 1; line <= std::min(depth, furthest_line) && is_smooth(logs); ++line) {
        double sum = 0;
        for (int n = 1; n < continued_from; ++n)
          sum += lagrange_weight(continued_from, n, -line) * logs[n];
        const double most = steepest_density * line;
        out(line).*part = out(0).*part * std::exp(std::clamp(sum, -most, most));
      }
    }
  });
}

}  // namespace overwave
