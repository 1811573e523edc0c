// The update of kernels/medium.hpp for a CPU, in one sweep. Each thread keeps L_q u on the few rows
// round its own, so that those values are worked out once and never leave its cache.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>

#include "kernels/medium.hpp"

namespace overwave {

#ifdef OVERWAVE_HAS_LANES
template <int Dim, int Order>
inline constexpr bool caches_rows = Dim > 1 && has_square<Order>;
#else
template <int Dim, int Order>
inline constexpr bool caches_rows = false;
#endif

/// The room of one thread: a ring of planes, each of which is a ring of rows. In 2D a plane is one
/// row.
struct RowCacheShape {
  static constexpr int most_rows = 256, line = 16, margin = 2 * line;

  int lowest = 0;  ///< the least index along axis 0
  int pitch = 0;   ///< of the rows
  int rows = 1;    ///< a power of two

  RowCacheShape() = default;

  /// For nodes from `begin` to before `end` along axis 0, taken in strips of this many rows.
  RowCacheShape(int begin, int end, int strip_rows)
      : lowest(begin), pitch((end - begin + 2 * line - 1) / line * line) {
    while (rows < std::min(strip_rows, most_rows)) rows *= 2;
  }

  /// The gap keeps the planes out of one another's sets in the processor's cache.
  int plane_pitch() const { return rows * pitch + 11 * line; }
  int size(int order) const { return (accuracy_of(order).inner + 1) * plane_pitch() + 2 * margin; }
};

#ifdef OVERWAVE_HAS_LANES
namespace detail {

/// Cached values round a place, as a grid function that can be moved along any one axis.
template <class Number, int Radius>
struct CachedNodes {
  using Real = Number;
  /// From the centre to the rows round it, along axes 1 and 2.
  using Offsets = std::array<std::array<std::ptrdiff_t, 2 * Radius + 1>, 2>;

  const Real* centre;
  const Offsets& offsets;
  std::ptrdiff_t offset;
  int shift;

  CachedNodes moved(int axis, int by) const {
    if (axis == 0) return {centre, offsets, offset, shift + by};
    return {centre, offsets, offsets[axis - 1][Radius + by], shift};
  }
  auto value() const { return load(centre + offset, 0, Lanes{0, 0, shift}); }
};

/// One thread's pass over its blocks. The formulas are like `MediumLaplacian` and `MediumUpdate`.
template <int Dim, int Order, class Inner, class Update>
class CachedSweep {
 public:
  using Real = typename Update::Real;

  CachedSweep(const Inner& inner, const Update& update, const RowCacheShape& shape, Real* cache)
      : inner_(inner), update_(update), shape_(shape), cache_(cache) {}

  void run(const BlockList& list, int thread) {
    for (int n = list.shares[thread]; n < list.shares[thread + 1]; ++n) {
      const Block block = list.blocks[n];
      enter(block, list.patches[block.patch]);
      const int most = Dim == 3 ? shape_.rows - 2 * radius : 1;
      for (int k = 0; k < block.extent[2]; ++k) {
        for (int j = 0; j < block.extent[1]; j += most) {
          const int end = std::min(j + most, block.extent[1]);
          fill_round(block, j, end, k);
          update_rows(block, j, end, k);
        }
      }
    }
  }

 private:
  static constexpr int radius = inner_order<Order> / 2, planes = 2 * radius + 1;
  static constexpr int width = lane_count<Real>;

  /// What a row of the cache holds.
  struct Held {
    int j, k, begin, end;
  };

  /// The rows that are held still serve, unless the block lies in another array's window.
  void enter(const Block& block, const PatchInfo& patch) {
    const std::array<std::int64_t, 4> window{block.patch, block.in.stride[0], block.in.stride[1],
                                             block.in.start - block.first[0] -
                                                 std::int64_t{block.first[1]} * block.in.stride[0] -
                                                 std::int64_t{block.first[2]} * block.in.stride[1]};
    if (window == window_) return;
    window_ = window;
    next_ = {};
    patch_ = &patch;
    // Cached rows are aligned as those of the array are.
    origin_ = RowCacheShape::margin - shape_.lowest +
              static_cast<int>((window[3] + shape_.lowest) & (width - 1));
    std::fill_n(held_.begin(), planes * shape_.rows, Held{0, 0, 0, 0});
  }

  /// Without the term in L_q L_q, the update gives no weight to a cache of L_q u.
  bool fills() const { return Inner::holds_field || patch_->weights<Real>().square != 0; }

  static int wrapped(int index) { return (index % planes + planes) % planes; }

  /// The plane of the ring that holds a row, and its place in that plane.
  static int plane_of(int j, int k) { return wrapped(Dim == 3 ? k : j); }
  int place_of(int j) const { return Dim == 3 ? j & (shape_.rows - 1) : 0; }

  int start_of(int plane, int place, int i) const {
    return plane * shape_.plane_pitch() + place * shape_.pitch + origin_ + i;
  }

  /// Makes the cache hold what the rows from `begin` to before `end` of a block's plane read, but
  /// for the rows in front. If the last call had the same rows of the plane before, most is there.
  void fill_round(const Block& block, int begin, int end, int plane) {
    const std::array here{block.first[0], block.extent[0], block.first[1] + begin, end - begin,
                          block.first[2] + plane};
    const bool marched = here == std::exchange(next_, here);
    ++next_.back();
    if (!fills()) return;
    for (int by = -radius; Dim == 3 && !marched && by < radius; ++by)
      fill_rows(block, begin, end, plane + by);
    fill_rows(block, begin - radius, Dim == 3 ? begin : begin + radius, plane);
    if (Dim == 3) fill_rows(block, end, end + radius, plane);
  }

  __attribute__((flatten, noinline)) void fill_rows(const Block& block, int begin, int end,
                                                    int plane) {
    const auto formula = inner_;
    Row row;
    row.patch = *patch_;
    const int low = block.first[0] - radius, high = low + block.extent[0] + 2 * radius;
    const int k = block.first[2] + plane;
    for (int j = block.first[1] + begin; j < block.first[1] + end; ++j) {
      const int ring = plane_of(j, k);
      Held& held = held_[ring * shape_.rows + place_of(j)];
      if (held.j != j || held.k != k || held.begin == held.end) held = {j, k, low, low};
      // What is held stays one stretch.
      while (low < held.begin || high > held.end) {
        const bool before = low < held.begin;
        const int from = before ? low : held.end, to = before ? held.begin : high;
        row.move_to(block, j - block.first[1], plane);
        row.in.start += from - block.first[0];
        row.table.start += from - block.first[0];
        fill_row(formula, row, to - from, start_of(ring, place_of(j), from));
        (before ? held.begin : held.end) = before ? from : to;
      }
    }
  }

  template <class Formula>
  void fill_row(const Formula& formula, const Row& row, int length, int start) const {
    Real* const cache = cache_;
    const int at_front = row.in.start + radius * row.in.stride[Dim - 2];
    for (Lanes i = first_lanes<Real>(row, length); i.first < length; i.first += width) {
      fetch_ahead(formula.u.data(), at_front, i);
      formula.fetch(row, i);
      store(cache, start + static_cast<int>(i.first), Lanes{0, width},
            formula.of(row, i, nodes_of(formula.u, row.in, i)));
    }
  }

  /// Each row also fills the one in front of it, `radius` planes on. That row comes from memory, so
  /// its loads are spread through the arithmetic of the update.
  __attribute__((flatten, noinline)) void update_rows(const Block& block, int begin, int end,
                                                      int plane) {
    const auto inner = inner_;
    using Cached = CachedNodes<Real, radius>;
    const auto formula = update_;
    const bool filling = fills();
    Real* const cache = cache_;
    const int length = block.extent[0];
    Row row;
    row.patch = *patch_;
    Row front = row;
    std::array<int, planes> rings{};  // from `radius` planes behind, or rows in 2D
    for (int n = 0; n < planes; ++n) {
      const int ring =
          plane_of(block.first[1] + begin + n - radius, block.first[2] + plane + n - radius);
      rings[n] = start_of(ring, 0, block.first[0]);
    }
    typename Cached::Offsets offsets{};
    for (int n = 0; n < planes; ++n) offsets[Dim - 2][n] = rings[n] - rings[radius];
    const int pitch = shape_.pitch, mask = shape_.rows - 1;
    for (int j = begin; j < end; ++j) {
      row.move_to(block, j, plane);
      const int place = Dim == 3 ? row.first[1] & mask : 0;
      if constexpr (Dim == 3) {
        OVERWAVE_UNROLL
        for (int n = 0; n < planes; ++n)
          offsets[0][n] = (((place + n - radius) & mask) - place) * pitch;
      }
      const Real* const cached = cache + rings[radius] + place * pitch;
      front.move_to(block, Dim == 3 ? j : j + radius, Dim == 3 ? plane + radius : plane);
      const int filled = rings[planes - 1] + place * pitch;
      const int ahead = front.in.start + radius * front.in.stride[Dim - 2];
      const auto fill = [&](const Lanes& i) {
        if (!filling) return;
        store(cache, filled + static_cast<int>(i.first), Lanes{0, width},
              inner.of(front, i, nodes_of(inner.u, front.in, i)));
      };
      Lanes i = first_lanes<Real>(row, length);
      if (i.first > -radius) fill(Lanes{i.first - width, length});
      for (; i.first < length; i.first += width) {
        fetch_ahead(inner.u.data(), ahead, i);
        inner.fetch(front, i);
        fetch_ahead(formula.u.previous.data(), row.in.start, i);
        formula.u.peaks.fetch(row.in.start, i);
        fill(i);
        formula.with(row, i, nodes_of(formula.u.current, row.in, i),
                     Cached{opaque(cached + i.first), offsets, 0, 0});
      }
      if (i.first < length + radius) fill(i);
      formula.streams().finish(row, 0, length);
      if (!filling) continue;
      held_[plane_of(front.first[1], front.first[2]) * shape_.rows + place] = {
          front.first[1], front.first[2], block.first[0] - radius,
          block.first[0] + length + radius};
    }
  }

  Inner inner_;
  Update update_;
  RowCacheShape shape_;
  Real* cache_;
  std::array<std::int64_t, 4> window_{-1};
  std::array<int, 5> next_{};  ///< the rows that would march on from the last ones
  const PatchInfo* patch_ = nullptr;
  int origin_ = 0;  ///< where index 0 along axis 0 lies in a cached row
  std::array<Held, std::size_t{planes} * RowCacheShape::most_rows> held_;
};

template <int Dim, int Order, class Inner, class Update>
struct CachedTask {
  using Real = typename Update::Real;
  static constexpr int scratch_bytes = 0;

  BlockList list;
  Inner inner;
  Update update;
  RowCacheShape shape;
  Values<Real> caches;

  int teams() const { return list.count; }

  void on_thread(int thread, int /*threads*/) const {
    Real* const own = caches.data() + static_cast<std::size_t>(thread) * shape.size(Order);
    CachedSweep<Dim, Order, Inner, Update>(inner, update, shape, own).run(list, thread);
  }
};

}  // namespace detail
#endif

/// The explicit update outside supergrid layers, where `caches_rows`. `caches` has the room of each
/// thread, and holds finite numbers.
template <int Dim, int Order, class Inner, class Update, class Shape>
void advance_by_cached_rows([[maybe_unused]] const Space& space,
                            [[maybe_unused]] const BasicIterationSpace<Shape>& nodes,
                            [[maybe_unused]] const Inner& inner,
                            [[maybe_unused]] const Update& update,
                            [[maybe_unused]] const RowCacheShape& shape,
                            [[maybe_unused]] Values<typename Update::Real> caches) {
  static_assert(caches_rows<Dim, Order>);
#ifdef OVERWAVE_HAS_LANES
  launch<Shape>(
      "overwave::advance_medium", space,
      detail::CachedTask<Dim, Order, Inner, Update>{nodes.list(), inner, update, shape, caches});
#endif
}

/// The same for a box in which only the speed may vary.
template <int Dim, int Order, bool Varying, class Real, class Shape>
void advance_by_cached_rows(const Space& space, const BasicIterationSpace<Shape>& nodes,
                            MediumViews<Real> medium, const RowCacheShape& shape,
                            Values<Real> caches, const StepFields<Real>& u) {
  advance_by_cached_rows<Dim, Order>(
      space, nodes, MediumLaplacian<Dim, Order, false, Varying, Real>{medium, u.current, {}},
      MediumUpdate<Dim, Order, false, Varying, Real>{medium, {}, u}, shape, caches);
}

}  // namespace overwave
