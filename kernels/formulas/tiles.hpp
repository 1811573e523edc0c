// Formulas on boxes, where the position of a node follows from its indices.
//
// A CPU takes a tile a thread, and evaluates it row by row. A GPU takes a column of a tile a
// thread: the nodes in a line along the slowest axis.
#pragma once

#include "core/formula/chunks.hpp"
#include "kernels/measures.hpp"

namespace overwave {

/// What the tiles of one patch share. Lines are counted from the patch's first.
struct TiledBox {
  /// [axis][m]: the place of line 0 in the table of what the axis adds to coordinate m; or `none`.
  int lines[3][3];
  int low[3], high[3];  ///< the first and the last line that are not beyond a side
  double forcing;       ///< as in `StepWeights`
  double second[3];     ///< of L_2 along each axis, times the weight of L_2 L_2 in a step
  double volume;        ///< of a cell

  static constexpr int none = -1;
};

/// A small box of nodes. Its own nodes are those that its mask has, or all of them.
struct Tile {
  int box, first[3], extent[3];
  Address slots;        ///< in the time levels
  std::int64_t mask;    ///< the first of its words, with a bit for each node; or -1
  std::int64_t stored;  ///< its first stored input. Each is an array over the tile and its halo.
};

struct TileViews {
  const Tile* tiles;
  const TiledBox* boxes;
  const double* lines;
  const double* stored;
  const std::uint32_t* masks;
  const Interval* ranges;  ///< of each input, over each tile and its halo
  Code compact, chunked;   ///< the second is empty if a thread takes one column, as on a GPU
  int tile_count, input_count, dimension;
  int columns;  ///< the most of any tile

  /// Each tile has a halo of one node along the axes of the problem.
  KOKKOS_INLINE_FUNCTION int halo(int axis) const { return axis < dimension ? 1 : 0; }

  /// The indices of a launch.
  std::size_t index_count() const {
    return static_cast<std::size_t>(tile_count) * (chunked.length > 0 ? 1 : columns);
  }

  KOKKOS_INLINE_FUNCTION bool owns(const Tile& tile, int i, int j, int k) const {
    const int bit = (k * tile.extent[1] + j) * tile.extent[0] + i;
    return tile.mask < 0 || (masks[tile.mask + bit / 32] >> bit % 32 & 1U) != 0;
  }

  KOKKOS_INLINE_FUNCTION double line(const Tile& tile, int axis, int m, int index) const {
    const int table = boxes[tile.box].lines[axis][m];
    return table == TiledBox::none ? 0 : lines[table + tile.first[axis] + index];
  }

  KOKKOS_INLINE_FUNCTION const double* stored_at(const Tile& tile, int m, int i, int j,
                                                 int k) const {
    const std::int64_t plane =
        (m - first_stored_input) * (tile.extent[2] + 2 * halo(2)) + k + halo(2);
    const std::int64_t row = plane * (tile.extent[1] + 2 * halo(1)) + j + halo(1);
    return stored + tile.stored + row * (tile.extent[0] + 2) + i + 1;
  }

  /// At the node (i, j, k) of a tile, which may be in its halo.
  KOKKOS_INLINE_FUNCTION double value(const Tile& tile, const Uniforms& uniforms, int i, int j,
                                      int k) const {
    return interpret<double>(compact, uniforms, [&](int m) {
      return m >= first_stored_input
                 ? *stored_at(tile, m, i, j, k)
                 : line(tile, 0, m, i) + (line(tile, 1, m, j) + line(tile, 2, m, k));
    });
  }

  /// No value in the tile or its halo is larger. It is infinite if one might not be finite.
  KOKKOS_INLINE_FUNCTION double bound(int number, const Uniforms& uniforms) const {
    const Interval* range = ranges + std::int64_t{number} * input_count;
    return interpret<Interval>(compact, uniforms, [&](int m) { return range[m]; }).size();
  }

  /// Calls visit(i, j, k) at the tile's own nodes in one of its columns.
  template <class Visit>
  KOKKOS_INLINE_FUNCTION void for_each_in_column(const Tile& tile, int column,
                                                 const Visit& visit) const {
    const int i = column % tile.extent[0];
    const int across = column / tile.extent[0];
    if (across >= (dimension == 3 ? tile.extent[1] : 1)) return;
    for (int along = 0; along < (dimension == 3 ? tile.extent[2] : tile.extent[1]); ++along) {
      const int j = dimension == 3 ? across : along;
      const int k = dimension == 3 ? along : 0;
      if (owns(tile, i, j, k)) visit(i, j, k);
    }
  }
};

/// The rows of one tile at one time, for a CPU.
class TileRows {
 public:
  /// Rows that are in use at once need different `evaluator` numbers.
  TileRows(const TileViews& views, const Tile& tile, const Uniforms& uniforms, int evaluator = 0)
      : views_(views), tile_(tile), evaluator_(ChunkEvaluator::of_thread(evaluator)) {
    for (int axis = 0; axis < 3; ++axis) {
      moves_[axis] = 1U << first_stored_input;
      for (int m = 0; m < 3; ++m) {
        if (views.boxes[tile.box].lines[axis][m] != TiledBox::none) moves_[axis] |= 1U << m;
      }
    }
    evaluator_.start(views.chunked, uniforms, tile.extent[0] + 2, moves_[0]);
  }

  /// The values from i = -1 to one past the row's end. They last until the next call.
  const double* at(int j, int k) {
    const unsigned changed =
        started_ ? moves_[1] | (k != plane_ ? moves_[2] : 0) : ChunkEvaluator::all_inputs;
    started_ = true;
    plane_ = k;
    for (int m = 0; m < first_stored_input; ++m) {
      if ((changed >> m & 1U) == 0) continue;
      const double across = views_.line(tile_, 1, m, j) + views_.line(tile_, 2, m, k);
      inputs_[m] = coordinates_[m];
      coordinates_[m][0] = across;
      const int table = views_.boxes[tile_.box].lines[0][m];
      if (table == TiledBox::none) continue;
      const double* along = views_.lines + table + tile_.first[0] - 1;
      const int count = padded_chunk(tile_.extent[0] + 2);
      for (int i = 0; i < count; ++i) coordinates_[m][i] = along[i] + across;
    }
    for (int m = first_stored_input; m < views_.input_count; ++m)
      inputs_[m] = views_.stored_at(tile_, m, -1, j, k);
    return evaluator_.run(inputs_, changed) + 1;
  }

 private:
  const TileViews& views_;
  const Tile& tile_;
  ChunkEvaluator& evaluator_;
  unsigned moves_[3];  ///< the inputs that change along each axis
  bool started_ = false;
  int plane_ = 0;
  const double* inputs_[most_inputs];
  double coordinates_[3][chunk_room];
};

/// Few threads get past the test, so the atomic operation is rare.
KOKKOS_FORCEINLINE_FUNCTION void raise_to(double* largest, double value) {
  if (value > *largest) Kokkos::atomic_fetch_max(largest, value);
}

namespace detail {

template <class Body>
struct LargestInColumns {
  TileViews views;
  Uniforms uniforms;
  Body body;
  double* result;

  KOKKOS_INLINE_FUNCTION void operator()(int index) const {
    const Tile tile = views.tiles[index / views.columns];
    double largest = 0;
    views.for_each_in_column(tile, index % views.columns, [&](int i, int j, int k) {
      const double value = views.value(tile, uniforms, i, j, k);
      largest = fmax(largest, magnitude(body(tile.slots.moved(i, j, k).start, value)));
    });
    raise_to(result, largest);
  }
};

template <class Body>
struct LargestInRows {
  LargestInColumns<Body> each;

  void operator()(int index) const {
    const Tile tile = each.views.tiles[index];
    const Body body = each.body;
    TileRows rows(each.views, tile, each.uniforms);
    double largest = 0;
    for (int k = 0; k < tile.extent[2]; ++k) {
      for (int j = 0; j < tile.extent[1]; ++j) {
        const double* values = rows.at(j, k);
        const Address slots = tile.slots.moved(0, j, k);
        for (int i = 0; i < tile.extent[0]; ++i) {
          if (each.views.owns(tile, i, j, k))
            largest = std::max(largest, magnitude(body(slots(i), values[i])));
        }
      }
    }
    raise_to(each.result, largest);
  }
};

}  // namespace detail

/// Calls body(slot, value) at every node, and returns the largest `magnitude` of what that gives.
/// `result` is room for one number on the device.
template <class Body>
double largest_over_tiles(const char* label, const Space& space, const TileViews& views,
                          const Uniforms& uniforms, const Field& result, const Body& body) {
  Kokkos::deep_copy(space, result, 0);
  const detail::LargestInColumns<Body> each{views, uniforms, body, result.data()};
  if constexpr (!has_gpu) {
    if (views.chunked.length > 0)
      for_each_index(label, space, views.index_count(), detail::LargestInRows<Body>{each});
  }
  if (views.chunked.length == 0) for_each_index(label, space, views.index_count(), each);
  return download(result)[0];
}

/// Sets u to the formula, and returns its largest magnitude.
template <class Real>
double set_to_formula(const Space& space, const TileViews& views, const Uniforms& uniforms,
                      const Field& result, Values<Real> u) {
  return largest_over_tiles(
      "overwave::set_to_formula", space, views, uniforms, result,
      KOKKOS_LAMBDA(int slot, double value) {
        u(slot) = static_cast<Real>(value);
        return value;
      });
}

/// The largest magnitude of u less the formula.
template <class Real>
double distance_from_formula(const Space& space, const TileViews& views, const Uniforms& uniforms,
                             const Field& result, Values<Real> u) {
  return largest_over_tiles(
      "overwave::distance_from_formula", space, views, uniforms, result,
      KOKKOS_LAMBDA(int slot, double value) { return u(slot) - value; });
}

}  // namespace overwave
