// A forcing that is a formula, on boxes. One pass evaluates it at three times and subtracts its
// term from U(n-1), so that nothing is stored for a node.
#pragma once

#include <vector>

#include "kernels/formulas/tiles.hpp"

namespace overwave {

/// The term is the sum of plain[level] f(level), and `laplacian` times L_2 f(centre).
struct ForcingWeights {
  double plain[3], laplacian;
  double lag;    ///< of f(0) - f(1), in the term's value half a step earlier
  double floor;  ///< an f that is no larger counts as zero
  int centre;
  bool first;  ///< in the first step, where level 0 is before the run, and U(n-1) is no real level
};

/// The work that the forcing has done at the nodes of one index of the launch, times dt^2.
///
/// Summed by parts, the work of the terms F is that of (F(n) + F(n-1)) (U(n) - U(n-1)) / 2, which
/// is known before the step, and a last half step's, which is at most `unsettled`.
struct ForcingWork {
  double settled, unsettled;
};

template <class Real>
struct BoxForcing {
  TileViews views;
  Uniforms uniforms[3];
  ForcingWeights weights;
  const Real* squared_speed;  ///< null if it is 1
  const Real* current;
  Real* previous;
  ForcingWork* work;
  long long*
      failed_step;  ///< set, if it is negative, where f is not finite at one of the tiles' nodes
  long long step;

  struct Term {
    double now, midway;
  };

  KOKKOS_INLINE_FUNCTION bool is_used(int level) const {
    return weights.plain[level] != 0 || level == weights.centre || (level < 2 && weights.lag != 0);
  }

  KOKKOS_INLINE_FUNCTION bool is_negligible(int tile) const {
    for (int level = 0; level < 3; ++level) {
      if (is_used(level) && views.bound(tile, uniforms[level]) > weights.floor / 2) return false;
    }
    return true;
  }

  /// The function need not be defined beyond a side, or before t = 0: those values serve only to
  /// take differences. NaN if it is not defined within them either.
  KOKKOS_INLINE_FUNCTION double continued(const Tile& tile, int level, int i, int j, int k) const {
    const TiledBox& box = views.boxes[tile.box];
    const auto within = [&](int axis, int index) {
      const int line = tile.first[axis] + index;
      return line < box.low[axis] ? index + 1 : line > box.high[axis] ? index - 1 : index;
    };
    double value = 0;
    for (int attempt = 0; attempt < 2; ++attempt) {
      value = views.value(tile, uniforms[level], i, j, k);
      if (is_finite(value)) break;
      i = within(0, i);
      j = within(1, j);
      k = within(2, k);
      if (weights.first && level == 0) level = 1;
    }
    return value;
  }

  /// The term at one node, from each of its values in turn: first its own at the three levels, and
  /// then those of its neighbours.
  KOKKOS_INLINE_FUNCTION Term term_at(const Tile& tile, int i, int j, int k) const {
    const TiledBox& box = views.boxes[tile.box];
    double plain = 0, change = 0, middle = 0, laplacian = 0;
    for (int n = 0; n < 3 + (weights.laplacian != 0 ? 2 * views.dimension : 0); ++n) {
      if (n < 3 && !is_used(n)) continue;
      const int axis = n < 3 ? -1 : (n - 3) / 2;
      const int by = n % 2 == 0 ? 1 : -1;
      double f = continued(tile, n < 3 ? n : weights.centre, axis == 0 ? i + by : i,
                           axis == 1 ? j + by : j, axis == 2 ? k + by : k);
      if (!is_finite(f)) {
        if (n < 3 && *failed_step < 0) Kokkos::atomic_fetch_max(failed_step, step);
        f = 0;
      }
      if (n == weights.centre) middle = f;
      if (n < 2) change += n == 0 ? f : -f;
      if (n < 3) plain += weights.plain[n] * f;
      if (n >= 3) laplacian += box.second[axis] * (f - middle);
    }
    const double speed =
        squared_speed != nullptr ? squared_speed[tile.slots.moved(i, j, k).start] : 1;
    const double now = box.forcing * (plain + weights.laplacian * speed * laplacian);
    return {now, now + box.forcing * weights.lag * change};
  }

  /// A term that values under the floor could give is dropped too. The field then does not depend
  /// on which tiles were passed over, and so not on the number of ranks.
  struct Cut {
    double plain, by_speed;
  };

  KOKKOS_INLINE_FUNCTION Cut cut_of(const TiledBox& box) const {
    const double scale = weights.floor * fabs(box.forcing);
    return {scale * (fabs(weights.plain[0]) + fabs(weights.plain[1]) + fabs(weights.plain[2])),
            4 * scale * fabs(weights.laplacian * (box.second[0] + box.second[1] + box.second[2]))};
  }

  /// `moving` is 0 in the first step, and else 1.
  KOKKOS_FORCEINLINE_FUNCTION static void subtract(const Term& term, const Cut& cut, double speed,
                                                   double moving, Real now, Real& before,
                                                   double& settled, double& unsettled) {
    const double kept = fabs(term.now) > cut.plain + cut.by_speed * speed ? term.now : 0;
    const double change = moving * (now - before);
    settled += term.midway * change / speed;
    unsettled += fabs(kept) * (fabs(change) + fabs(kept)) / speed;
    before -= static_cast<Real>(kept);
  }

  KOKKOS_INLINE_FUNCTION void subtract_at(const Tile& tile, int i, int j, int k, const Term& term,
                                          ForcingWork& sum) const {
    const int slot = tile.slots.moved(i, j, k).start;
    subtract(term, cut_of(views.boxes[tile.box]),
             squared_speed != nullptr ? squared_speed[slot] : 1, weights.first ? 0 : 1,
             current[slot], previous[slot], sum.settled, sum.unsettled);
  }

  KOKKOS_INLINE_FUNCTION void record(int index, const Tile& tile, const ForcingWork& sum) const {
    const double volume = views.boxes[tile.box].volume;
    work[index] = {work[index].settled + volume * sum.settled,
                   fmax(work[index].unsettled, 0.5 * volume * sum.unsettled)};
  }

  /// One column of a tile.
  KOKKOS_INLINE_FUNCTION void operator()(int index) const {
    if (is_negligible(index / views.columns)) return;
    const Tile tile = views.tiles[index / views.columns];
    ForcingWork sum{};
    views.for_each_in_column(tile, index % views.columns, [&](int i, int j, int k) {
      subtract_at(tile, i, j, k, term_at(tile, i, j, k), sum);
    });
    record(index, tile, sum);
  }
};

/// The same on a CPU, a tile at a time. It keeps three planes of f(centre), so that L_2 needs no
/// more evaluations than those of the tile's halo.
template <class Real>
class BoxForcingInRows {
 public:
  explicit BoxForcingInRows(const BoxForcing<Real>& each) : each_(each) {}

  void operator()(int index) const {
    if (each_.is_negligible(index)) return;
    const TileViews& views = each_.views;
    const Tile tile = views.tiles[index];
    TileRows levels[3] = {{views, tile, each_.uniforms[0], 0},
                          {views, tile, each_.uniforms[1], 1},
                          {views, tile, each_.uniforms[2], 2}};
    const int plane_size = (tile.extent[1] + 2) * chunk_room;
    thread_local std::vector<double> planes;
    planes.resize(std::max<std::size_t>(planes.size(), std::size_t{3} * plane_size));
    const auto row_of = [&](int j, int k) {
      return &planes[(k + 1) % 3 * plane_size + (j + 1) * chunk_room + 1];
    };
    const auto keep = [&](int j, int k) {
      std::copy_n(levels[each_.weights.centre].at(j, k) - 1, tile.extent[0] + 2, row_of(j, k) - 1);
    };
    // The centre's rows are made one step ahead along the slowest axis.
    const int dj = views.halo(1), dk = views.halo(2);
    for (int k = -dk; k < dk; ++k) {
      for (int j = 0; j < tile.extent[1]; ++j) keep(j, k);
    }
    ForcingWork sum{};
    for (int k = 0; k < tile.extent[2]; ++k) {
      if (dj > 0) keep(-1, k);
      if (dj > 0) keep(dk > 0 ? tile.extent[1] : 0, k);
      for (int j = 0; j < tile.extent[1]; ++j) {
        const int slot = tile.slots.moved(0, j, k).start;
        fetch(each_.previous + slot, tile.extent[0]);
        keep(j + dj - dk, k + dk);
        fetch(each_.current + slot, tile.extent[0]);
        Rows rows{{},
                  row_of(j, k),
                  {{row_of(j - dj, k), row_of(j + dj, k)}, {row_of(j, k - dk), row_of(j, k + dk)}}};
        for (int level = 0; level < 3; ++level) {
          const bool own = level != each_.weights.centre && each_.is_used(level);
          rows.levels[level] = own ? levels[level].at(j, k) : rows.centre;
        }
        each_.squared_speed != nullptr ? sweep<true>(tile, j, k, rows, sum)
        : dk > 0                       ? sweep<false>(tile, j, k, rows, sum)
                                       : sweep<false, false>(tile, j, k, rows, sum);
      }
    }
    each_.record(index, tile, sum);
  }

 private:
  using Each = BoxForcing<Real>;

  struct Rows {
    const double* levels[3];
    const double* centre;
    const double* beside[2][2];  ///< the centre's, along axes 1 and 2
  };

  /// The row comes from memory while the formula is evaluated.
  static void fetch(const Real* row, int length) {
    for (int i = 0; i < length; i += 64 / sizeof(Real)) __builtin_prefetch(row + i);
  }

  template <bool Varying, bool Deep = true>
  void sweep(const Tile& tile, int j, int k, const Rows rows, ForcingWork& sum) const {
    const TiledBox box = each_.views.boxes[tile.box];
    const ForcingWeights w = each_.weights;
    const int slot = tile.slots.moved(0, j, k).start;
    const int length = tile.extent[0];
    const Real* speeds = Varying ? each_.squared_speed + slot : nullptr;
    alignas(64) double now[chunk_room], midway[chunk_room];
    const double plain[3] = {box.forcing * w.plain[0], box.forcing * w.plain[1],
                             box.forcing * w.plain[2]};
    const double scale = box.forcing * w.laplacian;
    const double second[3] = {scale * box.second[0], scale * box.second[1], scale * box.second[2]};
    const double middle = -2 * (second[0] + second[1] + second[2]);
    const double lag = box.forcing * w.lag;
    double check = 0;  // It is not finite if a term is not.
#pragma omp simd reduction(+ : check)
    for (int i = 0; i < length; ++i) {
      double laplacian = middle * rows.centre[i] +
                         second[0] * (rows.centre[i - 1] + rows.centre[i + 1]) +
                         second[1] * (rows.beside[0][0][i] + rows.beside[0][1][i]);
      if (Deep) laplacian += second[2] * (rows.beside[1][0][i] + rows.beside[1][1][i]);
      const double earlier = rows.levels[0][i], present = rows.levels[1][i];
      const double term = (Varying ? speeds[i] : 1) * laplacian + plain[0] * earlier +
                          plain[1] * present + plain[2] * rows.levels[2][i];
      now[i] = term;
      midway[i] = term + lag * (earlier - present);
      check += term;
    }
    if (tile.mask >= 0 || !is_finite(check)) {
      for (int i = 0; i < length; ++i) {
        typename Each::Term term{now[i], midway[i]};
        if (!each_.views.owns(tile, i, j, k)) term = {0, 0};
        if (!is_finite(term.now)) term = each_.term_at(tile, i, j, k);
        now[i] = term.now;
        midway[i] = term.midway;
      }
    }
    const typename Each::Cut cut = each_.cut_of(box);
    const double moving = w.first ? 0 : 1;
    const Real* current = each_.current + slot;
    Real* previous = each_.previous + slot;
    double settled = 0, unsettled = 0;
#pragma omp simd reduction(+ : settled, unsettled)
    for (int i = 0; i < length; ++i) {
      Each::subtract({now[i], midway[i]}, cut, Varying ? speeds[i] : 1, moving, current[i],
                     previous[i], settled, unsettled);
    }
    sum = {sum.settled + settled, sum.unsettled + unsettled};
  }

  Each each_;
};

template <class Real>
void subtract_box_forcing(const Space& space, const BoxForcing<Real>& forcing) {
  static_assert(sizeof(forcing) <= 448, "with its policy, a kernel must carry under 512 bytes");
  const char* label = "overwave::box_forcing";
  const std::size_t count = forcing.views.index_count();
  if constexpr (!has_gpu) {
    if (forcing.views.chunked.length > 0)
      return for_each_index(label, space, count, BoxForcingInRows<Real>(forcing));
  }
  for_each_index(label, space, count, forcing);
}

}  // namespace overwave
