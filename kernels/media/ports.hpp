#pragma once

// The ports of impedance walls; see discrete/media/losses.hpp. An array x has two numbers for each
// node that they read.

#include "kernels/media/loss.hpp"
#include "kernels/sparse_rows.hpp"

namespace overwave {

struct PortLaw {
  int first_filter, filters;
  double direct, inertia, spring;
};

struct Port {
  int law;
  double divisor;
  double known;    ///< the part of the flux that does not depend on U(n+1)
  double changes;  ///< W less the second difference
  double driving;  ///< the flux that the lossless step would give
};

/// x = U(n) and U(n) - U(n-1), of the total field.
template <class Real>
struct GatherPorts {
  const TotalSlot* nodes;
  StepShares<double> shares;
  DataLevels wave_now;
  IncidentLevels wave;
  const Real *current, *previous;
  double *x, *extrapolated;

  KOKKOS_FORCEINLINE_FUNCTION void operator()(int n) const {
    const double now = current[nodes[n].slot], before = previous[nodes[n].slot];
    x[std::ptrdiff_t{2} * n] = now + wave_now.at(nodes[n].wave, 0);
    x[2 * n + 1] = shares.now * now + shares.before * before + wave.change.at(nodes[n].wave, 0);
    extrapolated[n] = 2 * now - before - wave.second.at(nodes[n].wave, 0);
  }
};

/// The first of each pair in x becomes the second difference.
template <class Real>
struct GatherSecond {
  const TotalSlot* nodes;
  const Real* next;
  const double* extrapolated;
  double* x;

  KOKKOS_FORCEINLINE_FUNCTION void operator()(int n) const {
    x[std::ptrdiff_t{2} * n] = next[nodes[n].slot] - extrapolated[n];
  }
};

struct PortArrays {
  Port* ports;
  const PortLaw* laws;
  const Biquad* filters;
  double* memories;  ///< `width` for each port
  int width;
  bool starts;  ///< it is the first step, before which the filters have had a steady input

  KOKKOS_FORCEINLINE_FUNCTION double* memories_of(int port) const {
    return memories + std::ptrdiff_t{port} * width;
  }
};

/// The flux is the known part, with a second difference of `foreseen` times the field.
struct BeginPorts {
  PortArrays arrays;
  RowViews reading;
  const double* x;
  double share, foreseen;
  double* flux;

  KOKKOS_FORCEINLINE_FUNCTION void operator()(int n) const {
    Port& port = arrays.ports[n];
    const PortLaw& law = arrays.laws[port.law];
    const double field = law.spring != 0 || foreseen != 0 ? reading.times(n, x) : 0;
    port.changes = 2 * share * reading.times(n, x + 1);
    port.known = law.direct * port.changes + 4 * law.spring * field;
    for (std::ptrdiff_t filter = 0; filter < law.filters; ++filter)
      port.known += arrays.starts ? -arrays.filters[law.first_filter + filter].b0 * port.changes
                                  : arrays.memories_of(n)[2 * filter];
    flux[n] = port.known + law.inertia * foreseen * field;
  }
};

struct DrivePorts {
  PortArrays arrays;
  RowViews reading;
  const double* x;
  double* flux;

  KOKKOS_FORCEINLINE_FUNCTION void operator()(int n) const {
    Port& port = arrays.ports[n];
    port.driving = port.known + arrays.laws[port.law].inertia * reading.times(n, x);
    flux[n] = port.driving / port.divisor;
  }
};

struct SweepPorts {
  const Port* ports;
  RowViews coupling;
  const double* flux;
  double* better;

  KOKKOS_FORCEINLINE_FUNCTION void operator()(int n) const {
    better[n] = flux[n] + (ports[n].driving - flux[n] - coupling.times(n, flux)) / ports[n].divisor;
  }
};

/// The filters take the W that goes with the flux, so that a rough solve is passive too.
struct AdvanceFilters {
  PortArrays arrays;
  const double* flux;

  KOKKOS_FORCEINLINE_FUNCTION void operator()(int n) const {
    const Port& port = arrays.ports[n];
    const PortLaw& law = arrays.laws[port.law];
    const double input = (flux[n] - port.known) / law.inertia + port.changes;
    double* memory = arrays.memories_of(n);
    for (int filter = 0; filter < law.filters; ++filter, memory += 2) {
      const Biquad& own = arrays.filters[law.first_filter + filter];
      own.advance(input, memory[0], memory[1]);
      if (!arrays.starts) continue;
      memory[0] = -own.b0 * 2 * port.changes;
      memory[1] = own.b2 * 2 * port.changes;
    }
  }
};

/// Adds the fluxes to a level, times `scale` and any `yielding`.
template <class Real>
struct SpreadFluxes {
  const TotalSlot* nodes;
  RowViews forcing;
  const double *flux, *yielding;
  double scale;
  Real* level;

  KOKKOS_FORCEINLINE_FUNCTION void operator()(int n) const {
    level[nodes[n].slot] +=
        static_cast<Real>(scale * (yielding != nullptr ? yielding[n] : 1) * forcing.times(n, flux));
  }
};

}  // namespace overwave
