#include "discrete/device/formulas/tiled_formula.hpp"

#include <algorithm>
#include <climits>
#include <vector>

#include "discrete/device/coefficient_tables.hpp"
#include "geometry/absorbing_layer.hpp"
#include "physics/function_formulas.hpp"

namespace overwave {
namespace {

/// The tables of a `TiledFormula`, on the host.
class TileTables {
 public:
  TileTables(const Subdomain& local, const Program& program)
      : discrete_(local.discrete), program_(program), dimension_(discrete_.overset.dimension) {}

  /// Cuts the patch into equal parts. A halo costs evaluations, so they are not thin.
  void add_patch(const StoredPatch& patch, const IndexSet& nodes) {
    add_box(patch);
    const IndexBox bounds = nodes.bounds();
    const Index3 most{chunk_points, dimension_ == 3 ? 16 : 32, 16};
    IndexBox parts;
    for (int axis = 0; axis < 3; ++axis)
      parts.hi[axis] = (bounds.extent(axis) - 1) / most[axis] + 1;
    for_each_node(parts, [&](const Index3& part) {
      IndexBox box;
      for (int axis = 0; axis < 3; ++axis) {
        const auto edge = [&](std::int64_t n) {
          return bounds.lo[axis] + static_cast<int>(bounds.extent(axis) * n / parts.hi[axis]);
        };
        box.lo[axis] = edge(part[axis]);
        box.hi[axis] = edge(part[axis] + 1);
      }
      if (const IndexSet own = nodes.clipped(box); !own.empty()) add_tile(patch, own);
    });
  }

  std::vector<Tile> tiles;
  std::vector<TiledBox> boxes;
  std::vector<double> lines, stored;
  std::vector<std::uint32_t> masks;
  std::vector<Interval> ranges;
  int columns = 1;

 private:
  /// The first axis that moves a coordinate has all of it, and later ones have their changes.
  /// Unless the box is rotated, a node then has the very position that its grid gives it, so that a
  /// test such as x < 0.5 comes out as on the host.
  void add_box(const StoredPatch& patch) {
    const DiscreteGrid& grid = discrete_.grids[patch.grid];
    const PatchInfo constants = patch_constants(discrete_, patch.grid);
    const Index3 corner = stated_nodes(grid).lo;
    const Frame tangents = grid.mapping->tangents(to_vec3(corner));
    const Vec3 origin = grid.position(corner);
    const IndexBox reach = patch.nodes.grown(dimension_, 1);
    TiledBox box{{}, {}, {}, discrete_.weights(patch.grid).forcing, {}, constants.volume};
    std::array<bool, 3> begun{};
    for (int axis = 0; axis < 3; ++axis) {
      const int first = patch.nodes.lo[axis];
      box.low[axis] = grid.periodic[axis] ? INT_MIN : grid.nodes.lo[axis] - first;
      box.high[axis] = grid.periodic[axis] ? INT_MAX : grid.nodes.end(axis, 1) - first;
      box.second[axis] = constants.in_double.square * constants.in_double.second[axis];
      for (int m = 0; m < 3; ++m) {
        box.lines[axis][m] = TiledBox::none;
        if (tangents[axis][m] == 0) continue;
        box.lines[axis][m] = static_cast<int>(lines.size()) + first - reach.lo[axis];
        for (Index3 node = shifted(corner, axis, reach.lo[axis] - corner[axis]);
             node[axis] < reach.hi[axis]; ++node[axis]) {
          lines.push_back(grid.position(grid.wrapped(node))[m] - (begun[m] ? origin[m] : 0));
        }
        lines.resize(lines.size() + chunk_alignment, double{lines.back()});
        begun[m] = true;
      }
    }
    boxes.push_back(box);
  }

  void add_tile(const StoredPatch& patch, const IndexSet& own) {
    const IndexBox box = own.bounds();
    Tile tile{static_cast<int>(boxes.size()) - 1,
              {},
              {},
              {patch.slot(box.lo), {patch.strides()[1], patch.strides()[2]}},
              own.size() == box.size() ? -1 : static_cast<std::int64_t>(masks.size()),
              static_cast<std::int64_t>(stored.size())};
    for (int axis = 0; axis < 3; ++axis) {
      tile.first[axis] = box.lo[axis] - patch.nodes.lo[axis];
      tile.extent[axis] = box.extent(axis);
    }
    if (tile.mask >= 0) {
      masks.resize(masks.size() + (box.size() + 31) / 32);
      for_each_node(own, [&](const Index3& node) {
        masks[tile.mask + box.offset(node) / 32] |= 1U << box.offset(node) % 32;
      });
    }
    for (int m = 0; m < first_stored_input; ++m) add_coordinate_range(tile, m);
    for (int m = first_stored_input; m < program_.input_count(); ++m)
      add_stored(discrete_.grids[patch.grid], box.grown(dimension_, 1), m);
    columns = std::max(columns, tile.extent[0] * (dimension_ == 3 ? tile.extent[1] : 1));
    tiles.push_back(tile);
  }

  static Interval range_of(const double* first, const double* last) {
    Interval range{*first, *first};
    for (; first != last; ++first) range = range.joined({*first, *first});
    return range;
  }

  void add_coordinate_range(const Tile& tile, int m) {
    Interval sum{0, 0};
    for (int axis = 2; axis >= 0; --axis) {
      const int table = boxes.back().lines[axis][m];
      if (table == TiledBox::none) continue;
      const int halo = axis < dimension_ ? 1 : 0;
      const double* first = &lines[table + tile.first[axis]];
      const Interval part = range_of(first - halo, first + tile.extent[axis] + halo);
      sum = {sum.low + part.low, sum.high + part.high};
    }
    ranges.push_back(sum);
  }

  void add_stored(const DiscreteGrid& grid, const IndexBox& box, int m) {
    stored.resize(stored.size() + box.size());
    double* values = &stored[stored.size() - box.size()];
    for_each_node_in_threads(IndexSet(box), [&](const Index3& node) {
      values[box.offset(node)] = program_.input(m, variables_at(grid.position(grid.wrapped(node))));
    });
    ranges.push_back(range_of(values, values + box.size()));
  }

  const Discretisation& discrete_;
  const Program& program_;
  int dimension_;
};

/// Each thread of a CPU takes consecutive tiles. Dealing them out like cards gives every thread its
/// share of the few where a narrow forcing lies.
void deal_out(TileTables& tables, std::size_t threads, std::size_t inputs) {
  std::vector<Tile> tiles;
  std::vector<Interval> ranges;
  for (std::size_t thread = 0; thread < threads; ++thread) {
    for (std::size_t n = thread; n < tables.tiles.size(); n += threads) {
      tiles.push_back(tables.tiles[n]);
      const Interval* first = &tables.ranges[n * inputs];
      ranges.insert(ranges.end(), first, first + inputs);
    }
  }
  tables.tiles = std::move(tiles);
  tables.ranges = std::move(ranges);
}

}  // namespace

Region plain_box_nodes(const Subdomain& local, const Region& among) {
  return local.select(among & local.stated(),
                      [&](int number) { return local.discrete.grids[number].is_box(); });
}

TiledFormula::TiledFormula(const Subdomain& local, const Region& nodes, const Program& program,
                           bool in_chunks) {
  TileTables tables(local, program);
  for (std::size_t n = 0; n < nodes.sets.size(); ++n) {
    if (!nodes.sets[n].empty()) tables.add_patch(local.layout.patches()[n], nodes.sets[n]);
  }
  tables.stored.resize(tables.stored.size() +
                       chunk_alignment);  // The last chunk reads past its end.
  if (in_chunks) deal_out(tables, Space().concurrency(), program.input_count());
  tiles_ = upload("overwave::tiles", tables.tiles);
  boxes_ = upload("overwave::tiled_boxes", tables.boxes);
  lines_ = upload("overwave::line_positions", tables.lines);
  stored_ = upload("overwave::tile_inputs", tables.stored);
  masks_ = upload("overwave::tile_masks", tables.masks);
  ranges_ = upload("overwave::tile_ranges", tables.ranges);
  compact_ = upload("overwave::instructions", program.compact.instructions);
  if (in_chunks) chunked_ = upload("overwave::instructions", program.chunked.instructions);
  views_ = {tiles_.data(),
            boxes_.data(),
            lines_.data(),
            stored_.data(),
            masks_.data(),
            ranges_.data(),
            {compact_.data(), program.compact.code().length, program.compact.registers},
            {chunked_.data(), static_cast<int>(chunked_.size()), program.chunked.registers},
            static_cast<int>(tables.tiles.size()),
            program.input_count(),
            local.discrete.overset.dimension,
            tables.columns};
}

}  // namespace overwave
