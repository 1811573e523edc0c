// Small overset grids to draw.
#pragma once

#include <string>
#include <vector>

#include "case/read_case.hpp"
#include "geometry/build_grids.hpp"
#include "io/pictures/pictures.hpp"

namespace overwave::scenes {

inline OversetGrid assemble(const std::string& grids, double spacing) {
  const CaseSpec spec = parse_case("domain.spacing = " + std::to_string(spacing) +
                                   "\ntime.end = 1\ngrid = [" + grids + "]");
  return assemble_overset(build_grids(spec.domain, spec.scheme.order).grids, 2);
}

inline OversetGrid intervals() {
  return assemble(R"(
    {name = "left", type = "box", min = [-1], max = [0.1], boundary = {xmin = "dirichlet"}},
    {name = "right", type = "box", min = [0], max = [1], boundary = {xmax = "neumann"}})",
                  0.05);
}

/// A hole at (0.3, 0.1) in the square [-1, 1]^2.
inline OversetGrid hole(double radius) {
  return assemble(R"(
    {name = "square", type = "box", min = [-1, -1], max = [1, 1], boundary = "dirichlet"},
    {name = "hole", type = "annulus", center = [0.3, 0.1], boundary = {inner = "dirichlet"},)"
                  "radius = [" +
                      std::to_string(radius) + ", 0.45]}",
                  0.05);
}

inline OversetGrid periodic_strip() {
  return assemble(R"({name = "strip", type = "box", min = [0, 0], max = [2, 1], periodic = ["y"], )"
                  R"(boundary = "neumann"})",
                  0.05);
}

/// A ball of radius 0.25 at (0.1, 0, -0.1) in the cube [-1, 1]^3.
inline OversetGrid ball() {
  return assemble(R"(
    {name = "cube", type = "box", min = [-1, -1, -1], max = [1, 1, 1], boundary = "dirichlet"},
    {name = "ball", type = "sphere", center = [0.1, 0, -0.1], radius = [0.25, 0.55], )"
                  R"(boundary = {inner = "dirichlet"}})",
                  0.07);
}

/// Samples a function of space from each grid cut into `pieces` boxes. Unused nodes hold NaN.
template <class Field>
std::vector<double> sample(const OversetGrid& overset, const FieldSamples& samples, Field field,
                           int pieces = 1) {
  std::vector<double> pixels(samples.pixels);
  for (int number = 0; number < static_cast<int>(overset.grids.size()); ++number) {
    const ComponentGrid& grid = overset.grids[number];
    const IndexSet used = overset.masks[number].discretisation | overset.masks[number].fringe;
    for (int piece = 0; piece < pieces; ++piece) {
      IndexBox box = grid.nodes;
      box.lo[0] = grid.nodes.lo[0] + grid.nodes.extent(0) * piece / pieces;
      box.hi[0] = grid.nodes.lo[0] + grid.nodes.extent(0) * (piece + 1) / pieces;
      std::vector<double> values;
      for_each_node(box, [&](const Index3& node) {
        values.push_back(used.contains(node) ? field(grid.position(node)) : std::nan(""));
      });
      add_patch(overset, samples, number, box, values.data(), pixels);
    }
  }
  return pixels;
}

}  // namespace overwave::scenes
