// A simulation's fields as Kokkos Views, for one patch of this rank at a time. Nothing here is
// collective. This is the one public header that needs Kokkos.
#pragma once

#include <Kokkos_Core.hpp>
#include <cstdint>
#include <type_traits>

#include "overwave/error.hpp"
#include "overwave/simulation.hpp"

namespace overwave {

using FieldMemory = Kokkos::DefaultExecutionSpace::memory_space;

/// Indexed (i, j, k) from the patch's first node; i is contiguous.
template <class Real>
using FieldView = Kokkos::View<Real***, Kokkos::LayoutStride, FieldMemory,
                               Kokkos::MemoryTraits<Kokkos::Unmanaged>>;

/// The solver's own memory, not a copy: the view is good until the next step. `Real` is double, or
/// float if `scheme.precision` is "single", and may be const; the other type throws Error. Values
/// where the mask is 0 mean nothing. After writing, call `Simulation::fields_changed`.
template <class Real = double>
FieldView<Real> field_view(Simulation& simulation, const GridPatch& patch,
                           TimeLevel level = TimeLevel::current) {
  using Plain = std::remove_const_t<Real>;
  static_assert(std::is_same_v<Plain, double> || std::is_same_v<Plain, float>);
  const FieldStorage storage = simulation.storage(patch, level);
  if (storage.single != std::is_same_v<Plain, float>) {
    throw Error("field_view", storage.single ? "the field holds floats" : "the field holds doubles",
                "Ask for the type that scheme.precision gives.");
  }
  return FieldView<Real>(
      static_cast<Real*>(storage.first),
      Kokkos::LayoutStride(patch.extent[0], storage.strides[0], patch.extent[1], storage.strides[1],
                           patch.extent[2], storage.strides[2]));
}

/// A new array: (i, j, k, axis) is a coordinate of that node.
inline auto position_view(const Simulation& simulation, const GridPatch& patch) {
  const auto& [ni, nj, nk] = patch.extent;
  Kokkos::View<double****, Kokkos::LayoutLeft, FieldMemory> view("overwave::positions", ni, nj, nk,
                                                                 3);
  const auto host = Kokkos::create_mirror(view);
  std::size_t node = 0;
  for (const auto& x : simulation.positions(patch)) {
    for (int axis = 0; axis < 3; ++axis)
      host(node % ni, node / ni % nj, node / ni / nj, axis) = x[axis];
    ++node;
  }
  Kokkos::deep_copy(view, host);
  return view;
}

/// A new array: 0 at unused nodes, 1 at discretisation points, 2 at interpolation points.
inline auto mask_view(const Simulation& simulation, const GridPatch& patch) {
  const auto& [ni, nj, nk] = patch.extent;
  Kokkos::View<std::uint8_t***, Kokkos::LayoutLeft, FieldMemory> view("overwave::mask", ni, nj, nk);
  const std::vector<std::uint8_t> mask = simulation.mask(patch);
  Kokkos::deep_copy(
      view, Kokkos::View<const std::uint8_t***, Kokkos::LayoutLeft, Kokkos::HostSpace>(mask.data(),
                                                                                       ni, nj, nk));
  return view;
}

}  // namespace overwave
