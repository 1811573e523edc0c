#include "bench/scenes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "case/read_case.hpp"

namespace overwave::benchmarks {
namespace {

/// Lengths are in cells.
std::string box_text(const char* name, int dimension, double low, double high) {
  return fmt::format("[[grid]]\nname = '{}'\ntype = 'box'\nmin = [{}]\nmax = [{}]\n", name,
                     fmt::join(std::vector(dimension, low), ", "),
                     fmt::join(std::vector(dimension, high), ", "));
}

std::string room_text(int dimension, double side) {
  return box_text("room", dimension, 0, side) + "boundary = 'dirichlet'\n";
}

std::string body_text(double side) {
  const double radius = std::min(40.0, side / 8);
  return fmt::format(
      "[[grid]]\nname = 'body'\ntype = 'annulus'\ncenter = [{0}, {0}]\nradius = [{1}, {2}]\n"
      "wall_spacing = 0.2\nstepping = 'implicit'\nboundary = {{ inner = 'wave' }}\n",
      side / 2, radius, radius + 12);
}

std::string ring_text(int dimension, double side) {
  const double outer = 2 * side / pi;
  return fmt::format(
      "[[grid]]\nname = 'ring'\ntype = 'annulus'\ncenter = [0, 0{}]\nradius = [{}, {}]\n"
      "cells = [{}, {}{}]\nboundary = 'wave'\n{}",
      dimension == 3 ? ", 0" : "", outer - side / 4, outer, 4 * side, std::round(side / 4),
      dimension == 3 ? fmt::format(", {}", side) : "",
      dimension == 3 ? fmt::format("z = [0, {}]\n", side) : "");
}

std::string blocks_text(int dimension, double side) {
  const double step = dimension == 2 ? 48 : 24;
  const double half = dimension == 2 ? 12 : 3;
  return box_text("block", dimension, side / 2 - half, side / 2 + half) +
         fmt::format("stepping = 'implicit'\ncopies = {{ count = [{}], step = [{}] }}\n",
                     fmt::join(std::vector(dimension, std::floor(side / step)), ", "),
                     fmt::join(std::vector(dimension, step), ", "));
}

std::string grids_text(Scene scene, int dimension, double side) {
  switch (scene) {
    case Scene::ring:
      return ring_text(dimension, side);
    case Scene::blocks:
      return room_text(dimension, side) + blocks_text(dimension, side);
    case Scene::two_boxes:
      return room_text(dimension, side) + box_text("inner", dimension, 0.31 * side, 0.69 * side) +
             (dimension == 2 ? "rotate = 30\n" : "");
    default:
      return room_text(dimension, side) +
             (scene == Scene::body && dimension == 2 ? body_text(side) : "");
  }
}

}  // namespace

Problem prepare_scene(Scene scene, const Setting& setting, std::vector<std::string> changes) {
  const int d = setting.dimension;
  const double side = std::round(std::pow(setting.size, 1.0 / d));
  const double k = std::max(1.0, std::floor(cell_phase * side / (pi * std::sqrt(d)))) * pi / side;
  const std::string text = fmt::format(
      "domain.spacing = 1\ntime.end = 1e6\nexact = {{ type = 'standing-wave', k = [{}] }}\n"
      "boundary.wave = {{ type = 'dirichlet', value = 'exact' }}\n{}",
      fmt::join(std::vector(d, k), ", "), grids_text(scene, d, side));
  changes.push_back(fmt::format("scheme.order={}", setting.order));
  if (setting.single) changes.emplace_back("scheme.precision=single");
  return prepare_problem(parse_case(text, fmt::format("--sizes {}", setting.size), changes),
                         setting.world);
}

double wave_tolerance(const Setting& setting) { return std::pow(cell_phase, setting.order); }

}  // namespace overwave::benchmarks
