#include "overset/media.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <set>
#include <utility>

#include "case/functions.hpp"
#include "case/sampled_speed.hpp"
#include "geometry/absorbing_layer.hpp"
#include "overset/bounds.hpp"

namespace overwave {
namespace {

void refuse_covered_sides(const ComponentGrid& grid, const GridMask& mask) {
  for (int face = 0; face < 2 * grid.dimension; ++face) {
    if (!is_absorbing(grid, face / 2, face % 2)) continue;
    const IndexSet covered = IndexSet(grid.nodes.face(face / 2, face % 2)) - mask.discretisation;
    if (covered.empty()) continue;
    throw InputError(
        grid.origin,
        fmt::format(
            R"(grid "{}": its absorbing side {} meets another grid at {})", grid.name,
            grid.sides[face / 2][face % 2].name,
            describe_position(grid.position(covered.spans().front().first()), grid.dimension)),
        "No other grid may reach an absorbing side or its layer. Make the box larger, and give "
        "the sides next to that one a boundary.");
  }
}

void extend(ComponentGrid& grid, GridMask& mask, int order, std::vector<std::string>& notes) {
  refuse_covered_sides(grid, mask);
  add_layers(grid, order);
  if (!grid.layer) return;
  const IndexBox& stated = grid.layer->stated;
  mask.discretisation = mask.discretisation | (IndexSet(grid.nodes) - IndexSet(stated));
  std::set<int> cells;
  for (int face = 0; face < 2 * grid.dimension; ++face) {
    cells.insert(std::abs(grid.nodes.end(face / 2, face % 2) - stated.end(face / 2, face % 2)));
  }
  cells.erase(0);
  notes.push_back(fmt::format(R"(grid "{}" has absorbing layers of {} cells, with {} more points)",
                              grid.name, fmt::join(cells, " and "),
                              grid.nodes.size() - stated.size()));
}

/// Speeds further than this from the typical one would overflow, or are rounding error about zero.
bool is_usable(double relative_speed) { return relative_speed > 1e-9 && relative_speed < 1e9; }

void check_speed(const ComponentGrid& grid, const GridMask& mask, const CaseSpec& spec) {
  const Function& speed = *spec.varying_speed;
  const IndexSet used = mask.discretisation | mask.fringe;
  const std::vector<Span>& spans = used.spans();
  const auto first_bad = [&](const Span& span) {
    Index3 node = span.first();
    while (node[0] < span.end &&
           is_usable(grid.relative_speed->value(grid.position(node), {}, 0))) {
      ++node[0];
    }
    return node;
  };
  std::size_t bad = spans.size();
#pragma omp parallel for schedule(dynamic, 16) reduction(min : bad) if (spans.size() > 64)
  for (std::size_t n = 0; n < spans.size(); ++n) {
    if (n < bad && first_bad(spans[n])[0] < spans[n].end) bad = n;
  }
  if (bad == spans.size()) return;
  const Vec3 x = grid.position(first_bad(spans[bad]));
  const std::string place =
      fmt::format(R"({} in grid "{}")", describe_position(x, grid.dimension), grid.name);
  const auto* samples = dynamic_cast<const SampledSpeed*>(&speed);
  if (samples != nullptr && std::isnan(speed.value(x, {}, 0))) {
    throw InputError(speed.origin(),
                     fmt::format("the samples span {} to {}, and do not cover {}",
                                 describe_position(samples->min(), grid.dimension),
                                 describe_position(samples->max(), grid.dimension), place),
                     "Sample the whole domain. The last axis of the dataset is x.");
  }
  throw InputError(speed.origin(),
                   fmt::format("the speed is {:.6g} at {}", speed.value(x, {}, 0), place),
                   "Make it positive and finite throughout the domain.");
}

FunctionPtr relative_speed(const CaseSpec& spec, int dimension) {
  const FunctionPtr speed = spec.varying_speed;
  if (!speed) return nullptr;
  const auto* samples = dynamic_cast<const SampledSpeed*>(speed.get());
  if (samples != nullptr && samples->dimension() != dimension) {
    throw InputError(
        speed->origin(),
        fmt::format("the dataset is {}D, but the grids are {}D", samples->dimension(), dimension),
        "Give it one axis for each of theirs.");
  }
  const auto relative = [speed, typical = spec.wave_speed](const Vec3& x, const Vec3& normal) {
    return speed->value(x, normal, 0) / typical;
  };
  return harmonic_function(relative, 0, speed->origin());
}

}  // namespace

void add_media(OversetGrid& overset, const CaseSpec& spec, std::vector<std::string>& notes) {
  const FunctionPtr speed = relative_speed(spec, overset.dimension);
  for (std::size_t n = 0; n < overset.grids.size(); ++n) {
    overset.grids[n].relative_speed = speed;
    if (speed) check_speed(overset.grids[n], overset.masks[n], spec);
    extend(overset.grids[n], overset.masks[n], overset.order, notes);
  }
}

OversetGrid stated_part(OversetGrid overset) {
  for (std::size_t n = 0; n < overset.grids.size(); ++n) {
    if (!overset.grids[n].layer) continue;
    overset.grids[n] = without_layers(std::move(overset.grids[n]));
    IndexSet& points = overset.masks[n].discretisation;
    points = points.clipped(overset.grids[n].nodes);
  }
  return overset;
}

}  // namespace overwave
