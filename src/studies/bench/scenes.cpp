#include "studies/bench/benchmarks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace overwave::benchmarks {
namespace {

/// The problem's two boundaries: u = 0, and u = the wave.
constexpr WallTag at_rest{0}, moving{1};

GridSpec& add_grid(Problem& problem, const char* name, decltype(GridSpec::shape) shape,
                   bool implicit = false) {
  if (implicit) problem.scheme.implicit_grids[static_cast<int>(problem.domain.grids.size())] = true;
  GridSpec& grid = problem.domain.grids.emplace_back();
  grid.name = name;
  grid.origin = problem.file;
  grid.shape = std::move(shape);
  return grid;
}

Vec3 on_each_axis(int dimension, double value) {
  return {value, value, dimension == 3 ? value : 0};
}

BoxSpec cube(int dimension, double low, double high, double rotate = 0) {
  return {on_each_axis(dimension, low), on_each_axis(dimension, high), {}, rotate};
}

void add_body(Problem& problem, double side) {
  const double radius = std::min(40.0, side / 8);
  GridSpec& body = add_grid(problem, "body",
                            AnnulusSpec{on_each_axis(2, side / 2), radius, radius + 12, {}}, true);
  body.wall_spacing = 0.2;
  body.walls["inner"] = moving;
}

void add_ring(Problem& problem, double side) {
  const double outer = 2 * side / pi;
  AnnulusSpec shape{{}, outer - side / 4, outer, {}};
  if (problem.domain.dimension == 3) shape.z = {0, side};
  GridSpec& ring = add_grid(problem, "ring", shape);
  ring.cells = {static_cast<int>(4 * side), static_cast<int>(std::round(side / 4)),
                static_cast<int>(side)};
  ring.cells.resize(problem.domain.dimension);
  ring.every_side = moving;
}

void add_blocks(Problem& problem, double side) {
  const int d = problem.domain.dimension;
  const double step = d == 2 ? 48 : 24;
  const double half = d == 2 ? 12 : 3;
  const int count = std::max(1, static_cast<int>(side / step));
  GridSpec& block = add_grid(problem, "block", cube(d, side / 2 - half, side / 2 + half), true);
  for_each_node(IndexBox{{}, {count, count, d == 3 ? count : 1}}, [&](const Index3& copy) {
    block.copies.push_back(step * (to_vec3(copy) - on_each_axis(d, (count - 1) / 2.0)));
  });
  problem.scheme.implicit_grids[0] = false;
}

}  // namespace

void set_wave(Problem& problem, Wave wave) {
  problem.exact = harmonic_function(std::move(wave.amplitude), wave.wavenumber, problem.file);
  problem.initial = {problem.exact, time_derivative(problem.exact, 1), {}};
  problem.boundaries.resize(2);
  problem.boundaries[moving.boundary].data = problem.exact;
}

Problem scene_problem(Scene scene, const Setting& setting, Stepping stepping) {
  const int d = setting.dimension;
  const double side = std::round(std::pow(setting.size, 1.0 / d));
  const double k = std::max(1.0, std::floor(cell_phase * side / (pi * std::sqrt(d)))) * pi / side;
  Problem problem;
  problem.file = fmt::format("--sizes {}", setting.size);
  problem.domain = {d, 1, {}};
  problem.time.end = 1e6;
  problem.scheme.order = setting.order;
  problem.scheme.stepping = stepping;
  if (setting.single) problem.scheme.precision = Precision::single_words;
  set_wave(problem, standing_wave(on_each_axis(d, k), d));
  if (scene == Scene::ring) {
    add_ring(problem, side);
    return problem;
  }
  add_grid(problem, "room", cube(d, 0, side)).every_side =
      scene == Scene::driven_box ? moving : at_rest;
  if (scene == Scene::body && d == 2) add_body(problem, side);
  if (scene == Scene::blocks) add_blocks(problem, side);
  if (scene == Scene::two_boxes)
    add_grid(problem, "inner", cube(d, 0.31 * side, 0.69 * side, d == 2 ? 30 : 0));
  return problem;
}

double wave_tolerance(const Setting& setting) { return std::pow(cell_phase, setting.order); }

}  // namespace overwave::benchmarks
