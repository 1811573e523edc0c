#pragma once

// The medium's loss; see core/loss_step.hpp. `EdgeUpdate` takes it within the update. At any other
// node one kernel goes before the update, and one after it.

#include "core/loss_step.hpp"
#include "kernels/any_field.hpp"
#include "kernels/lanes.hpp"
#include "kernels/wall_data.hpp"

namespace overwave {

/// The first step has mixed its levels, and takes half of each term.
template <class Real>
struct StepShares {
  Real now = 1, before = -1;  ///< of the two levels in U(n) - U(n-1)
  Real known = 1;

  static StepShares of_step(std::int64_t step) {
    return step == 0 ? StepShares{0, -1.5, 0.5} : StepShares{};
  }
};

template <class Real>
struct LossArrays {
  const Real* levels = nullptr;
  Real* memories = nullptr;  ///< an array for each term, laid out as the levels are
  std::ptrdiff_t stride = 0;
  LossStep<Real> step{};
  StepShares<Real> shares{};

  template <class Value>
  KOKKOS_FORCEINLINE_FUNCTION Value change(const Value& now, const Value& before) const {
    return shares.now * now + shares.before * before;
  }

  /// It advances the memories too.
  template <class Value, class Place>
  KOKKOS_FORCEINLINE_FUNCTION Value known(const Value& level, const Value& change, int row,
                                          const Place& i) const {
    fetch_ahead(levels, row, i);
    return shares.known * step.known(level, change, TermsAt<Place>{memories, stride, row, i});
  }

 private:
  template <class Place>
  struct TermsAt {
    Real* memories;
    std::ptrdiff_t stride;
    int row;
    Place i;

    KOKKOS_FORCEINLINE_FUNCTION auto get(int term) const {
      const Real* own = memories + term * stride;
      fetch_ahead(own, row, i);
      return load(own, row, i);
    }
    template <class Value>
    KOKKOS_FORCEINLINE_FUNCTION void set(int term, const Value& value) const {
      store(memories + term * stride, row, i, value);
    }
  };
};

/// A value of the time levels. Losses act on the total field, so it may have an incident wave too.
struct TotalSlot {
  int slot;
  int wave;  ///< its data point, or -1
};

/// The incident wave in a step.
struct IncidentLevels {
  DataLevels change, second;  ///< its first and second differences
};

/// Keeps what the step loses at a node, but for inertia times the lossless U(n+1).
template <class Real>
struct PrepareLoss {
  const TotalSlot* nodes;
  LossArrays<Real> loss;
  IncidentLevels wave;
  const Real *current, *previous;
  double* lost;
  int first_implicit;  ///< from there on, the matrix has the inertia

  KOKKOS_FORCEINLINE_FUNCTION void operator()(int n) const {
    const Real now = current[nodes[n].slot], before = previous[nodes[n].slot],
               level = loss.levels[n];
    const Real change =
        loss.change(now, before) + static_cast<Real>(wave.change.at(nodes[n].wave, 0));
    const double second =
        wave.second.at(nodes[n].wave, 0) - (n < first_implicit ? 2.0 * now - before : 0);
    lost[n] = loss.known(level, change, 0, n) + loss.step.inertia.at(level) * second;
  }
};

/// next = (next - lost) / (1 + inertia)
template <class Real>
struct TakeLoss {
  const TotalSlot* nodes;
  const Real* levels;
  const double* lost;
  ByLevel<Real> inertia;
  Real* next;

  KOKKOS_FORCEINLINE_FUNCTION void operator()(int n) const {
    next[nodes[n].slot] =
        static_cast<Real>((next[nodes[n].slot] - lost[n]) / (1.0 + inertia.at(levels[n])));
  }
};

/// result += factor (lost + inertia (now U(n) + before U(n-1)))
template <class Real>
struct AddLoss {
  const TotalSlot* nodes;
  const Real* levels;
  const double* lost;
  ByLevel<Real> inertia;
  double factor, now, before;
  const Real *current, *previous;
  Real* result;

  KOKKOS_FORCEINLINE_FUNCTION void operator()(int n) const {
    const int slot = nodes[n].slot;
    const double second = now * current[slot] + before * previous[slot];
    result[slot] += static_cast<Real>(factor * (lost[n] + inertia.at(levels[n]) * second));
  }
};

}  // namespace overwave
