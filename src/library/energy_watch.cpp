#include "library/energy_watch.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace overwave {

bool is_unforced(const Discretisation& discrete) {
  const Problem& problem = discrete.problem;
  if (problem.excitation || problem.incident) return false;
  const auto has_data = [](const Boundary& wall) { return wall.data != nullptr; };
  if (discrete.overset.bodies &&
      std::any_of(problem.boundaries.begin(), problem.boundaries.end(), has_data))
    return false;
  for (const DiscreteGrid& grid : discrete.grids) {
    for (int face = 0; face < 2 * grid.dimension; ++face) {
      const Boundary* wall = grid.boundary(face);
      if (wall != nullptr && wall->data) return false;
    }
  }
  return true;
}

bool may_be_an_echo(const Discretisation& discrete, const std::vector<Diagnostics>& history) {
  const std::vector<DiscreteGrid>& grids = discrete.grids;
  return std::any_of(grids.begin(), grids.end(),
                     [](const auto& grid) { return grid.layer != nullptr; }) &&
         std::any_of(history.begin(), history.end(),
                     [&](const Diagnostics& row) { return row.energy > history.back().energy; });
}

std::optional<std::string> rising_energy(const std::vector<Diagnostics>& history, double dt) {
  constexpr std::size_t parts = 4;
  const std::size_t length = history.size() / (2 * parts);
  if (length < 2) return std::nullopt;
  const std::size_t first = history.size() - parts * length;
  const Diagnostics& from = history[first];
  const Diagnostics& to = history.back();
  // Over a few steps, rough data only trades the energy that is measured for that which is not.
  if (to.time - from.time < 50 * dt) return std::nullopt;
  if (to.energy < std::pow(1e-12 * to.max_abs / dt, 2)) return std::nullopt;

  std::array<double, parts> lowest{}, highest{};
  lowest.fill(HUGE_VAL);
  for (std::size_t row = 0; row < parts * length; ++row) {
    lowest[row / length] = std::min(lowest[row / length], history[first + row].energy);
    highest[row / length] = std::max(highest[row / length], history[first + row].energy);
  }
  for (std::size_t part = 1; part < parts; ++part) {
    if (highest[part] <= highest[part - 1] || lowest[part] <= lowest[part - 1]) return std::nullopt;
  }
  if (lowest.back() < 1.2 * highest.front()) return std::nullopt;
  return fmt::format(
      "the energy keeps rising, from {:.3g} at t = {:.4g} to {:.3g} at t = {:.4g}, though nothing "
      "drives the waves. The step may be unstable: check it with overwave stability",
      from.energy, from.time, to.energy, to.time);
}

}  // namespace overwave
