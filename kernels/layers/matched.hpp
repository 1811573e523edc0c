// What the matched layers add to a step: its stretched terms, less the plain ones that the box's
// kernel takes there.
//
// The axes are stretched one after another, and the speed c is constant along a line. With T for
// the inner differences across the line, the terms that hold X are c^2 (P u + Q t + mu Q Q u),
// where
//   t = square (c^2 T u + T c^2 u),    mu = square c^2.
// So a line needs nothing from its neighbours but u, and no message is sent.
#pragma once

#include "kernels/layers/layer_lines.hpp"
#include "kernels/loops.hpp"

// The work of some lines, which a CPU keeps in its registers only if all that it calls is inlined.
#ifdef OVERWAVE_HAS_LANES
#define OVERWAVE_LINE_LOOP __attribute__((flatten, noinline))
#else
#define OVERWAVE_LINE_LOOP KOKKOS_INLINE_FUNCTION
#endif

namespace overwave {

/// The memories of one use of the stretched difference.
template <class Real>
struct LineMemory {
  static constexpr int group = lines_in_group<Real>, width = lines_at_once<Real>;

  Real* values;

  KOKKOS_FORCEINLINE_FUNCTION auto mean(int c) const {
    return load(static_cast<const Real*>(values), 2 * c * group, places(0, width));
  }
  KOKKOS_FORCEINLINE_FUNCTION auto slope(int c) const {
    return load(static_cast<const Real*>(values), (2 * c + 1) * group, places(0, width));
  }
  KOKKOS_FORCEINLINE_FUNCTION void keep(int c, OnLines<Real> new_mean,
                                        OnLines<Real> new_slope) const {
    // Memories lie in the order of their uses, and are too many to stay in cache.
    for (int part = 0; part < 2 * group; part += 64 / sizeof(Real))
      fetch_slot(values + 2 * c * group + part + 4096 / sizeof(Real));
    store(values, 2 * c * group, places(0, width), new_mean);
    store(values, (2 * c + 1) * group, places(0, width), new_slope);
  }
};

/// Subtracts the layers' term from U(n-1), and advances their memories.
template <int Order, bool AlongRows, class Real>
struct AbsorbOnLines {
  using Value = OnLines<Real>;
  using Terms = LineTerms<Order, Real, Value, Value>;

  LayerArrays<Real> arrays;
  const CellFactors<Real>* factors;
  const Real* current;
  Real *previous, *edges;

  OVERWAVE_LINE_LOOP void operator()(int call) const {
    const LayerLines<Order, AlongRows, Real> lines(arrays, call);
    if (lines.empty()) return;
    const LayerSide& side = lines.side();
    Line<Value> u, t;
    lines.fetch_next(current, previous);
    const auto mu = lines.gather(current, edges, u, t);
    const Terms terms(u, t, mu);
    const bool crossed = lines.is_crossed();
    Line<Value> total;
    terms.stretched(
        factors + side.factors, side.cells,
        [&](int use) { return LineMemory<Real>{lines.memories(use)}; },
        [&](int n, const Value& inner) {
          if (crossed) lines.leave(n, inner - Terms::Plain::inner(u, n), edges);
        },
        [&](int n, const Value& sum) { total[n] = sum; });
    const typename Terms::Plain plain(terms);
    lines.subtract([&](int n) { return total[n] - plain(n); }, previous);
  }
};

/// Sets the memories to those of the wave Re(u exp(i n theta)) that has these two levels. Its
/// factors have the whole stretch at that frequency, and no decay.
template <int Order, bool AlongRows>
struct RecallOnLines {
  using Value = OnLines<double>;

  LayerArrays<double> arrays;
  const CellFactors<Pair<double>>* factors;
  const double *current, *previous;
  const double* edges;
  double cosine, sine;  ///< of theta

  struct Memory {
    LineMemory<double> stored;

    KOKKOS_FORCEINLINE_FUNCTION static Pair<Value> mean(int /*c*/) { return {Value{}, Value{}}; }
    KOKKOS_FORCEINLINE_FUNCTION static Pair<Value> slope(int /*c*/) { return {Value{}, Value{}}; }
    KOKKOS_FORCEINLINE_FUNCTION void keep(int c, const Pair<Value>& f, const Pair<Value>& g) const {
      stored.keep(c, f.real, g.real);
    }
  };

  OVERWAVE_LINE_LOOP void operator()(int call) const {
    const LayerLines<Order, AlongRows, double> lines(arrays, call);
    if (lines.empty()) return;
    const LayerSide& side = lines.side();
    Line<Value> now, before, t;
    lines.gather(previous, edges, before, t);
    const Value mu = lines.gather(current, edges, now, t);
    // WaveHoltz is of second order in time, so t and mu are zero.
    Line<Pair<Value>> u, zero{};
    for (int n = 0; n <= lines.length(); ++n) u[n] = {now[n], (before[n] - cosine * now[n]) / sine};
    const auto unused = [](int /*n*/, const Pair<Value>& /*term*/) {};
    LineTerms<Order, double, Pair<Value>, Value>(u, zero, mu)
        .stretched(
            factors + side.factors, side.cells,
            [&](int use) { return Memory{{lines.memories(use)}}; }, unused, unused);
  }
};

}  // namespace overwave
