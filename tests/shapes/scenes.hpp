// Cases round users' geometry, solved from end to end.
#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gmock/gmock.h>

#include <cmath>
#include <string>
#include <vector>

#include "overwave/overwave.hpp"

namespace overwave::scenes {

inline const std::vector<std::string> wall_types{"dirichlet", "neumann"};

/// A plane wave with k = 5. Sides that name the boundary "own" take its data.
inline Case plane_wave(const std::string& grids, double spacing, const std::string& wall,
                       int dimension = 2) {
  return Case::from_text(fmt::format(R"(
    domain.spacing = {}
    time.end = 0.3
    exact = {{ type = "plane-wave", k = 5, direction = [2, 1{}] }}
    boundary.own = {{ type = "{}", value = "exact" }}
    grid = [{}])",
                                     spacing, dimension == 3 ? ", 2" : "", wall, grids));
}

/// The same grids with random data and no data on the walls.
inline Case randomised(const Case& wave, double end) {
  return wave.with(
      {"initial.type=random", "boundary.own.value=0", fmt::format("time.end={}", end)});
}

/// A box to list before other grids.
inline std::string room(const std::string& min = "[-1, -1]", const std::string& max = "[1, 1]") {
  return fmt::format(R"({{ name = "room", type = "box", min = {}, max = {}, boundary = "own" }},)",
                     min, max);
}

/// `keys` give its shape.
inline std::string curve(const std::string& keys, const std::string& name = "body") {
  return fmt::format(R"({{ name = "{}", type = "curve", {}, boundary = "own" }},)", name, keys);
}

inline std::string plot3d(const std::string& file, const std::string& boundary = R"("own")") {
  return fmt::format(R"({{ name = "body", type = "plot3d", file = "{}", boundary = {} }},)", file,
                     boundary);
}

inline Summary solve(const Case& wave) {
  Simulation simulation(wave);
  while (!simulation.finished()) simulation.step();
  return simulation.summary();
}

inline double error_of(const Case& wave) { return solve(wave).max_error.value_or(HUGE_VAL); }

/// Prints the errors at levels that double, and bounds the last one and the mean rate.
template <class CaseAt>
void expect_fourth_order(const std::string& title, const std::vector<int>& levels, double bound,
                         CaseAt case_at) {
  std::vector<double> errors;
  errors.reserve(levels.size());
  for (const int j : levels) errors.push_back(error_of(case_at(j)));
  const double rate =
      std::log2(errors.front() / errors.back()) / static_cast<double>(levels.size() - 1);
  fmt::print("{}, j = {}: {:.1e}, rate {:.1f}\n", title, fmt::join(levels, ", "),
             fmt::join(errors, ", "), rate);
  EXPECT_LT(errors.back(), bound) << title;
  EXPECT_GT(rate, 3.5) << title;
}

/// The energy of random data must fall in each half of the run.
inline void expect_decay(const std::string& title, const Case& wave, double end) {
  Simulation simulation(randomised(wave, end));
  while (simulation.time() < end / 2) simulation.step();
  const Summary half = simulation.summary();
  while (!simulation.finished()) simulation.step();
  const Summary last = simulation.summary();
  const double start = last.energy_initial.value_or(0);
  const double middle = half.energy_final.value_or(HUGE_VAL) / start;
  const double left = last.energy_final.value_or(HUGE_VAL) / start;
  fmt::print("{}: energy left {:.1e} at t = {}, {:.1e} at {}; max |u| {:.2g}\n", title, middle,
             end / 2, left, end, last.max_abs.value_or(HUGE_VAL));
  EXPECT_LT(middle, 1) << title;
  EXPECT_LT(left, middle) << title;
}

}  // namespace overwave::scenes
