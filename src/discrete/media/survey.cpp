#include "discrete/media/survey.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "discrete/media/medium_tile.hpp"
#include "overset/bounds.hpp"
#include "physics/media/sampled_map.hpp"

namespace overwave {
namespace {

/// Numbers of which the largest is wanted, over all tiles and ranks.
enum Extreme { quickest, slowest, heaviest, lightest, lossiest, roughest, extremes };

struct TileSurvey {
  int grid;
  IndexBox nodes;
  std::array<double, extremes> largest{0, -HUGE_VAL, 0, -HUGE_VAL, 0, 0};
  Index3 slowest_node{};
  std::optional<Index3> unusable{};
};

void look_at(const GridMedium& medium, const GridMask& mask, TileSurvey& found) {
  const IndexBox round = found.nodes.grown(medium.grid.dimension, 1);
  const IndexSet stepped = mask.discretisation.clipped(round),
                 used = stepped | mask.fringe.clipped(round);
  if (used.empty()) return;
  const MediumTile tile(medium, found.nodes);
  const auto raise = [&](Extreme which, double value) {
    found.largest[which] = std::max(found.largest[which], value);
  };
  for_each_node(used.clipped(found.nodes), [&](const Index3& node) {
    const MediumPoint& point = tile.sample(node);
    if (!point.usable && !found.unusable) found.unusable = node;
    raise(heaviest, point.density);
    raise(lightest, -point.density);
    raise(lossiest, point.loss);
    for (int k = 0; k < medium.grid.dimension; ++k) {
      if (tile.is_rough(node, k) && used.contains(shifted(node, k, 1))) raise(roughest, 1);
    }
  });
  for_each_node(stepped.clipped(found.nodes), [&](const Index3& node) {
    const double speed = tile.sample(node).speed;
    if (-speed > found.largest[slowest]) found.slowest_node = node;
    raise(slowest, -speed);
    raise(quickest, speed);
  });
}

[[noreturn]] void refuse_medium(const Medium& medium, const ComponentGrid& grid,
                                const Index3& node) {
  const Vec3 x = grid.position(node);
  const bool speed = !is_usable(medium.speed_at(x) / medium.speed);
  const bool density =
      !speed && (!is_usable(medium.density_at(x) / medium.density) || !medium.attenuation);
  const FunctionPtr& function = speed || (density && !medium.varying_density) ? medium.varying_speed
                                : density ? medium.varying_density
                                          : medium.attenuation;
  const double value = function->value(x, {}, 0);
  const std::string place =
      fmt::format(R"({} in grid "{}")", describe_position(x, grid.dimension), grid.name);
  if (const SampledMap* map = as_map(function); map != nullptr && std::isnan(value)) {
    throw InputError(map->origin(),
                     fmt::format("the samples span {} to {}, and do not cover {}",
                                 describe_position(map->lattice().origin, grid.dimension),
                                 describe_position(map->lattice().max(), grid.dimension), place),
                     "Sample the whole domain. The last axis of the dataset is x.");
  }
  throw InputError(function->origin(),
                   fmt::format("the {} is {:.6g} at {}",
                               speed     ? "speed"
                               : density ? "density"
                                         : "attenuation",
                               value, place),
                   speed || density ? "Make it positive and finite throughout the domain."
                                    : "Make it finite and not negative throughout the domain.");
}

/// This rank's share is a run of tiles, so it reads one part of a map.
std::vector<TileSurvey> survey_share(const Medium& medium, const OversetGrid& overset,
                                     const Communicator& world) {
  std::vector<TileSurvey> tiles;
  for (int grid = 0; grid < static_cast<int>(overset.grids.size()); ++grid) {
    for (const IndexBox& nodes : medium_tiles(overset.grids[grid].nodes, overset.dimension))
      tiles.push_back({grid, nodes});
  }
  const auto start = [&](int rank) {
    return tiles.begin() + static_cast<std::ptrdiff_t>(tiles.size()) * rank / world.size();
  };
  tiles = {start(world.rank()), start(world.rank() + 1)};
#pragma omp parallel for schedule(dynamic) if (tiles.size() > 1)
  for (TileSurvey& tile : tiles)
    look_at({overset.grids[tile.grid], medium, 2, true}, overset.masks[tile.grid], tile);
  for (const FunctionPtr& function :
       {medium.varying_speed, medium.varying_density, medium.attenuation}) {
    if (const SampledMap* map = as_map(function)) map->check();
  }
  for (const TileSurvey& tile : tiles) {
    if (tile.unusable) refuse_medium(medium, overset.grids[tile.grid], *tile.unusable);
  }
  return tiles;
}

}  // namespace

std::vector<MediumSurvey> survey_medium(const Medium& medium, const OversetGrid& overset,
                                        const Communicator& world) {
  std::vector<MediumSurvey> surveys(overset.grids.size());
  if (medium.is_plain()) return surveys;
  std::vector<TileSurvey> tiles;
  world.together([&] { tiles = survey_share(medium, overset, world); });

  std::vector<double> largest(extremes * surveys.size(), -HUGE_VAL),
      places(surveys.size(), -HUGE_VAL);
  const auto of = [&](std::size_t grid, int which) -> double& {
    return largest[extremes * grid + which];
  };
  for (const TileSurvey& tile : tiles) {
    for (int n = 0; n < extremes; ++n)
      of(tile.grid, n) = std::max(of(tile.grid, n), tile.largest[n]);
  }
  world.max(largest.data(), static_cast<int>(largest.size()));
  for (const TileSurvey& tile : tiles) {
    const auto offset =
        static_cast<double>(overset.grids[tile.grid].nodes.offset(tile.slowest_node));
    if (tile.largest[slowest] == of(tile.grid, slowest))
      places[tile.grid] = std::max(places[tile.grid], -offset);
  }
  world.max(places.data(), static_cast<int>(places.size()));
  for (std::size_t n = 0; n < surveys.size(); ++n) {
    if (!(of(n, quickest) > 0)) continue;  // the grid is not used
    const IndexBox& nodes = overset.grids[n].nodes;
    Index3 node = nodes.lo;
    auto rest = static_cast<std::int64_t>(-places[n]);
    for (int k = 0; k < 3; rest /= nodes.extent(k++))
      node[k] += static_cast<int>(rest % nodes.extent(k));
    surveys[n] = {of(n, quickest), -of(n, slowest),    node, of(n, heaviest), -of(n, lightest),
                  of(n, lossiest), of(n, roughest) > 0};
  }
  return surveys;
}

}  // namespace overwave
