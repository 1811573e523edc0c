// The lines of a matched layer that one call takes: how they are read from the box, with the term t
// of kernels/layers/matched.hpp, and how they are written back.
#pragma once

#include "kernels/layers/line_groups.hpp"
#include "kernels/layers/stretched_line.hpp"
#include "kernels/media/edge_update.hpp"

namespace overwave {

template <class Real>
struct LayerArrays {
  const LayerSide* sides;
  const LineGroup* groups;
  const Real* squared_speed;  ///< null if it is 1
  Real* memories;
  EdgeArrays<Real> edges{};
};

/// The lines that one call takes. With `AlongRows` they run along axis 0, and are read in squares
/// that are then transposed.
template <int Order, bool AlongRows, class Real>
class LayerLines {
 public:
  using Value = OnLines<Real>;
  static constexpr int face = Order / 2, radius = Order / 4, width = lines_at_once<Real>;

  KOKKOS_FORCEINLINE_FUNCTION LayerLines(const LayerArrays<Real>& arrays, int call)
      : arrays_(arrays),
        group_(arrays.groups[call / (lines_in_group<Real> / width)]),
        lane_(call % (lines_in_group<Real> / width)),
        side_(arrays.sides[group_.side]),
        first_(group_.beside + lane_),
        lines_(side_.extent[AlongRows ? 1 : 0]),
        length_(face + side_.cells) {}

  KOKKOS_FORCEINLINE_FUNCTION bool empty() const { return first_ + width <= 0 || first_ >= lines_; }
  KOKKOS_FORCEINLINE_FUNCTION const LayerSide& side() const { return side_; }
  KOKKOS_FORCEINLINE_FUNCTION int length() const { return length_; }

  /// F of one use's first cell. G follows, and then the next cell.
  KOKKOS_FORCEINLINE_FUNCTION Real* memories(int use) const {
    return arrays_.memories + group_.memory + use * side_.cells * 2 * lines_in_group<Real> + lane_;
  }

  /// Fetches what the lines one further across will be the first to touch.
  KOKKOS_FORCEINLINE_FUNCTION void fetch_next(const Real* level, const Real* written) const {
    const int next = side_.level.stride[AlongRows ? 0 : side_.across() - 1];
    if constexpr (AlongRows) {
      const int front = radius * side_.level.stride[1];
      for (int r = width; r < 2 * width; ++r) {
        const int row = row_of(0) + r * next;
        for (int i = 0; i < length_ + 63 / int{sizeof(Real)}; i += 64 / sizeof(Real)) {
          const int slot = row + (i < length_ ? i : length_ - 1);
          fetch_slot(level + slot + front);
          fetch_slot(written + slot);
        }
        if (arrays_.squared_speed != nullptr)
          fetch_slot(arrays_.squared_speed + row + front + side_.offset(face));
      }
    } else if ((start(side_.level, 0) + first_) * sizeof(Real) % 64 == 0) {
      for (int n = 0; n < length_; ++n) {
        fetch_slot(level + start(side_.level, n) + first_ + (radius + 1) * next);
        fetch_slot(written + start(side_.level, n) + first_ + next);
      }
    }
  }

  /// Reads u and t, and returns mu.
  KOKKOS_FORCEINLINE_FUNCTION Value gather(const Real* level, const Real* edges, Line<Value>& u,
                                           Line<Value>& t) const {
    Value speed{};
    if constexpr (AlongRows) {
      speed = gather_rows(level, edges, u, t);
    } else {
      const auto at = places(first_, lines_);
      const Across<Value> across(*this, start(side_.level, face), at);
      const Edges earlier = edges_at(side_.first[1], side_.first[2] + group_.across);
      const int first = start(side_.level, 0), step = start(side_.level, 1) - first;
      for (int n = 0; n < face - radius; ++n) u[n] = load(level, first + n * step, at);
      for (int n = face - radius; n < length_; ++n) {
        u[n] = load(level, first + n * step, at);
        if (radius > 0)
          t[n] = across.of(level, first + n * step, at, earlier.sum(edges, side_.offset(n), at));
      }
      speed = across.speed;
    }
    for (int n = 0; n < face - radius; ++n) t[n] = Value{};
    u.template extend<face>(length_);
    t.template extend<radius>(length_);
    return speed * Real(side_.square * side_.second[side_.axis]);
  }

  /// Subtracts c^2 term(n) from a time level.
  template <class Term>
  KOKKOS_FORCEINLINE_FUNCTION void subtract(const Term& term, Real* level) const {
    const auto weight = Real(side_.second[side_.axis]);
    const Real* const speed = arrays_.squared_speed;
    const auto from = [&](int row, const auto& at, int speed_row, const Value& value) {
      const Value scaled = speed == nullptr ? value : value * load(speed, speed_row, at);
      store(level, row, at, load(level, row, at) - weight * scaled);
    };
    if constexpr (AlongRows) {
      Line<Value> rows;
      rows[side_.offset(0)] = Value{};
      for (int n = length_; n % width != 0; ++n) rows[n] = Value{};
      for (int n = 1; n < length_; ++n) rows[side_.offset(n)] = term(n);
      const int count = lines_ - first_ < width ? lines_ - first_ : width, first = row_of(0);
      for (int i = 0; i < length_; i += width) {
        transpose<Real>(&rows[i]);
        for (int r = 0; r < count; ++r) {
          const int row = first + r * side_.level.stride[0];
          from(row, places(i, length_), row, rows[i + r]);
        }
      }
    } else {
      const int first = start(side_.level, 0), step = start(side_.level, 1) - first;
      for (int n = 1; n < length_; ++n)
        from(first + n * step, places(first_, lines_), first + (n < face ? n : face) * step,
             term(n));
    }
  }

  /// Whether the lines of a later axis cross these.
  KOKKOS_FORCEINLINE_FUNCTION bool is_crossed() const {
    if (AlongRows || radius == 0) return false;
    const int last = (first_ + width < lines_ ? first_ + width : lines_) - 1;
    return (first_ < side_.clear_first[0] && side_.clear_first[0] > 0) ||
           last >= side_.clear_end[0] || group_.across < side_.clear_first[1] ||
           group_.across >= side_.clear_end[1];
  }

  /// Leaves a change to Q u for them.
  KOKKOS_FORCEINLINE_FUNCTION void leave(int n, const Value& change, Real* edges) const {
    if (n <= face - radius) return;
    store(edges, start(side_.edge, n), places(first_, lines_),
          change * Real(side_.second[side_.axis]));
  }

 private:
  /// The weights of t, each a number or one for each line.
  template <class Weight>
  struct Across {
    static constexpr int first_axis = AlongRows ? 1 : 0;

    int stride[2];
    Weight speed, of_edges, centre{}, weights[2][2 * radius + 1];

    /// The speed is read at the layer's face.
    template <class Place>
    KOKKOS_FORCEINLINE_FUNCTION Across(const LayerLines& lines, int row, const Place& at) {
      const LayerSide& side = lines.side_;
      stride[0] = side.level.stride[AlongRows ? 0 : side.across() - 1];
      stride[1] = side.level.stride[1];
      const Real* const speeds = lines.arrays_.squared_speed;
      const auto c = nodes_at(speeds, {row, {stride[0], stride[1]}}, at);
      const Weight one = Weight{} + Real(1);
      speed = speeds == nullptr ? one : c.value();
      of_edges = speed * Real(2 * side.square);
      if constexpr (radius > 0) {
        constexpr auto difference = centred_weights<2 * radius>(2);
        OVERWAVE_UNROLL
        for (int k = 0; k < 2; ++k) {
          const auto scale =
              Real(side.square * side.second[k == 0 ? side.beside() : side.across()]);
          OVERWAVE_UNROLL
          for (int m = -radius; m <= radius; ++m) {
            const Weight there = speeds == nullptr ? one : c.moved(first_axis + k, m).value();
            weights[k][radius + m] =
                (speed + there) * (scale * Real(difference.of[m < 0 ? -m : m]));
          }
          if (lines.arrays_.edges.inverse_mass != nullptr) weigh_by_density(lines, k, row, at);
          centre += weights[k][radius];
        }
      }
    }

    /// With a density, T c^2 u and c^2 T u take the conductances across the lines.
    template <class Place>
    KOKKOS_FORCEINLINE_FUNCTION void weigh_by_density(const LayerLines& lines, int k, int row,
                                                      const Place& at) {
      const int axis = k == 0 ? lines.side_.beside() : lines.side_.across();
      if (lines.side_.second[axis] == 0) return;
      const EdgeArrays<Real>& arrays = lines.arrays_.edges;
      const Address address{row, {stride[0], stride[1]}};
      const auto edges = nodes_at(arrays.conductances[axis], address, at);
      const auto speeds = nodes_at(lines.arrays_.squared_speed, address, at);
      const Weight scale =
          nodes_at(arrays.inverse_mass, address, at).value() * Real(lines.side_.square);
      constexpr auto difference = centred_weights<2 * radius>(2);
      weights[k][radius] = Weight{};
      OVERWAVE_UNROLL
      for (int way = -1; way <= 1; way += 2) {
        Weight resistance{};
        OVERWAVE_UNROLL
        for (int m = 1; m <= radius; ++m) {
          resistance += Real(1) / edges.moved(first_axis + k, way > 0 ? m - 1 : -m).value();
          const Weight pull = scale * Real(m * difference.of[m]) / resistance;
          weights[k][radius + way * m] =
              pull + pull * speeds.moved(first_axis + k, way * m).value() / speed;
          weights[k][radius] -= pull + pull;
        }
      }
    }

    template <class Place>
    KOKKOS_FORCEINLINE_FUNCTION Value of(const Real* level, int row, const Place& at,
                                         const Value& edges) const {
      const auto u = nodes_at(level, {row, {stride[0], stride[1]}}, at);
      Value sums[2] = {centre * u.value(), of_edges * edges};
      OVERWAVE_UNROLL
      for (int k = 0; k < 2; ++k) {
        OVERWAVE_UNROLL
        for (int m = -radius; m <= radius; ++m) {
          if (m != 0) sums[k] += weights[k][radius + m] * u.moved(first_axis + k, m).value();
        }
      }
      return sums[0] + sums[1];
    }
  };

  /// The rows that earlier sides have left at one place: at most one for each axis.
  struct Edges {
    int count = 0;
    Address rows[2] = {};

    template <class Place>
    KOKKOS_FORCEINLINE_FUNCTION Value sum(const Real* edges, int further, const Place& at) const {
      Value total{};
      if (count > 0) total = load(edges, rows[0].moved(0, further, 0).start, at);
      if (count > 1) total += load(edges, rows[1].moved(0, further, 0).start, at);
      return total;
    }
  };

  KOKKOS_FORCEINLINE_FUNCTION Edges edges_at(int j, int k) const {
    Edges edges;
    for (int n = 0; radius > 0 && n < 4 && side_.earlier[n] >= 0; ++n) {
      const LayerSide& other = arrays_.sides[side_.earlier[n]];
      const int along = (other.axis == 1 ? j : k) - other.first[other.axis];
      if (along < 0 || along >= other.extent[other.axis]) continue;
      (edges.count == 0 ? edges.rows[0] : edges.rows[1]) =
          other.edge.moved(side_.first[0] - other.first[0], j - other.first[1], k - other.first[2]);
      ++edges.count;
    }
    return edges;
  }

  /// The row that holds the n-th nodes of lines that lie side by side along it.
  KOKKOS_FORCEINLINE_FUNCTION int start(const Address& array, int n) const {
    return array.start + side_.offset(n) * array.stride[side_.axis - 1] +
           group_.across * array.stride[side_.across() - 1];
  }

  /// With `AlongRows`: the row that is one of the lines.
  KOKKOS_FORCEINLINE_FUNCTION int row_of(int line) const {
    return side_.level.moved(0, first_ + line, group_.across).start;
  }

  KOKKOS_FORCEINLINE_FUNCTION Value gather_rows(const Real* level, const Real* edges,
                                                Line<Value>& u, Line<Value>& t) const {
    Line<Value> values, across_values;
    Real speeds[width];
    const int last = (first_ + width < lines_ ? first_ + width : lines_) - 1;
    const int j = side_.first[1], k = side_.first[2] + group_.across;
    // Layers along y lie at the ends of the lines, so one between two clear lines is clear too.
    const bool clear = edges_at(j + first_, k).count + edges_at(j + last, k).count == 0;
    Across<Real> across(*this, row_of(0), side_.offset(face));
    for (int r = 0; r < width; ++r) {
      const int line = first_ + r < lines_ ? r : 0;
      const int row = row_of(line);
      if (r > 0 && arrays_.squared_speed != nullptr)
        across = Across<Real>(*this, row, side_.offset(face));
      const Edges earlier = clear ? Edges{} : edges_at(j + first_ + line, k);
      speeds[r] = across.speed;
      for (int i = 0; i < length_; i += width) {
        const auto at = places(i, length_);
        values[i + r] = load(level, row, at);
        if (radius > 0) across_values[i + r] = across.of(level, row, at, earlier.sum(edges, 0, at));
      }
    }
    for (int i = 0; i < length_; i += width) {
      transpose<Real>(&values[i]);
      if (radius > 0) transpose<Real>(&across_values[i]);
    }
    for (int n = 0; n < length_; ++n) {
      u[n] = values[side_.offset(n)];
      if (radius > 0) t[n] = across_values[side_.offset(n)];
    }
    return load(static_cast<const Real*>(speeds), 0, places(0, width));
  }

  const LayerArrays<Real>& arrays_;
  const LineGroup group_;
  const int lane_;
  const LayerSide side_;
  const int first_, lines_, length_;
};

}  // namespace overwave
