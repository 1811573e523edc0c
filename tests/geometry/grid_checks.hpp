// Small cases built in code, and checks that hold for every mapping.
#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>
#include <random>
#include <string>
#include <utility>
#include <vector>

#include "geometry/build_grids.hpp"
#include "overwave/error.hpp"

namespace overwave::grid_checks {

template <class Shape>
Domain one_grid(const Shape& shape, int dimension, double spacing,
                const std::vector<std::string>& walls = {}) {
  GridSpec grid;
  grid.name = "body";
  grid.origin = "case.toml:7";
  grid.shape = shape;
  for (const std::string& wall : walls) grid.walls[wall] = {};
  Domain domain;
  domain.dimension = dimension;
  domain.spacing = spacing;
  domain.grids.push_back(std::move(grid));
  return domain;
}

inline Geometry built(const Domain& domain) { return build_grids(domain, 4); }

inline NodeEstimate estimated(const Domain& domain) { return estimate_nodes(domain, 4); }

inline ComponentGrid first_grid(const Domain& domain) { return built(domain).grids.at(0); }

inline std::string refusal(const Domain& domain) {
  try {
    built(domain);
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

/// A random index in the grid, the room of its sides, and up to half a cell further.
inline Vec3 random_index(const ComponentGrid& grid, std::mt19937& random) {
  Vec3 index;
  for (int axis = 0; axis < grid.dimension; ++axis) {
    index[axis] = std::uniform_real_distribution<>(
        -0.5 - grid.sides[axis][0].room, grid.cells(axis) + 0.5 + grid.sides[axis][1].room)(random);
  }
  return index;
}

inline void expect_located(const ComponentGrid& grid, const Vec3& index) {
  const auto found = grid.mapping->locate(grid.mapping->position(index));
  ASSERT_TRUE(found) << index[0] << " " << index[1] << " " << index[2];
  for (int axis = 0; axis < 3; ++axis) {
    const double miss = (*found)[axis] - index[axis];
    EXPECT_NEAR(grid.periodic[axis] ? std::remainder(miss, grid.cells(axis)) : miss, 0, 1e-6);
  }
}

/// Derivatives agree with differences, `locate` inverts `position`, and `orthogonal` is true.
inline void expect_consistent(const ComponentGrid& grid) {
  const Mapping& mapping = *grid.mapping;
  std::mt19937 random(1);
  for (int trial = 0; trial < 100; ++trial) {
    const Vec3 index = random_index(grid, random);
    expect_located(grid, index);
    const Frame tangents = mapping.tangents(index);
    const auto second = mapping.second_derivatives(index, grid.dimension);
    const auto differenced = mapping.Mapping::second_derivatives(index, grid.dimension);
    for (int k = 0; k < grid.dimension; ++k) {
      Vec3 step;
      step[k] = 1e-4;
      const Vec3 slope = 5e3 * (mapping.position(index + step) - mapping.position(index - step));
      EXPECT_LT(norm(slope - tangents[k]), 1e-5 * norm(tangents[k]));
      for (int l = 0; l < grid.dimension; ++l) {
        EXPECT_LT(norm(second[k][l] - differenced[k][l]), 1e-6 * norm(tangents[l]));
        if (k == l || !mapping.orthogonal()) continue;
        EXPECT_NEAR(dot(tangents[k], tangents[l]) / norm(tangents[k]) / norm(tangents[l]), 0, 1e-9);
      }
    }
  }
}

}  // namespace overwave::grid_checks
