#pragma once

#include <type_traits>

#include "linear/device/panel_solver.hpp"
#include "linear/device/staged_solver.hpp"

namespace overwave {

/// Solves families of systems exactly. Either form works on a CPU, so that tests can try both.
using DirectSolver = std::conditional_t<runs_on_host, PanelSolver, StagedSolver>;

/// The sides of a solve as plain vectors, which may be one and the same.
struct VectorSides {
  ConstField right_side;
  Field solution;

  KOKKOS_FORCEINLINE_FUNCTION double load(int n) const { return right_side(n); }
  KOKKOS_FORCEINLINE_FUNCTION void store(int n, double value) const { solution(n) = value; }
};

}  // namespace overwave
