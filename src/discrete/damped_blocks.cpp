#include "discrete/damped_blocks.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "discrete/dissipation.hpp"
#include "discrete/media/edges.hpp"
#include "discrete/node_roles.hpp"
#include "geometry/absorbing_layer.hpp"
#include "overset/reach.hpp"
#include "overset/small_boxes.hpp"
#include "physics/time_harmonic.hpp"

namespace overwave {
namespace {

/// How far the viscosity reaches from a jump, in cells.
constexpr int jump_spread = 2;

/// These strengths were fitted on small random cases. That of blocks is twice what the coarser
/// grid's two corrections take.
constexpr double block_strength = 4, jump_strength = 0.15;

/// The passes of WaveHoltz are too short for slow growth, and blocks would only cost iterations.
bool wants_blocks(const Problem& problem) {
  return problem.scheme.upwind.coefficient == UpwindCoefficient::local &&
         harmonic_settings(problem) == nullptr;
}

/// The interpolation points that one other grid serves.
struct Overlap {
  std::vector<Index3> fringe;
  Vec3 ratio{HUGE_VAL, HUGE_VAL, HUGE_VAL};  ///< the fewest cells in one of the other's, by axis
};

std::map<int, Overlap> overlaps_of(const Discretisation& discrete, int number) {
  const DiscreteGrid& grid = discrete.grids[number];
  std::map<int, Overlap> overlaps;
  for (const Donor& donor : discrete.overset.masks[number].donors) {
    Overlap& overlap = overlaps[donor.grid];
    overlap.fringe.push_back(donor.node);
    const Frame tangents = grid.mapping->tangents(to_vec3(donor.node));
    const Metric other =
        metric_at(*discrete.grids[donor.grid].mapping, to_vec3(donor.corner) + donor.index);
    const Vec3 ratio = refinement_ratios(tangents, other, grid.dimension);
    for (int k = 0; k < grid.dimension; ++k)
      overlap.ratio[k] = std::min(overlap.ratio[k], ratio[k]);
  }
  return overlaps;
}

/// Upwinding copes with ratios up to 2, and with the thin cells of a body's grid. Blocks would only
/// upset those overlaps, since they damp one grid's copy of the field and not the other's.
/// A grid of a higher order carries as much as a finer one.
bool is_much_finer(const DiscreteGrid& grid, const DiscreteGrid& other, const Vec3& ratio,
                   int order) {
  const auto [least, most] = std::minmax_element(ratio.begin(), ratio.begin() + grid.dimension);
  return (grid.is_box() && other.is_box() ? *most : *least) >
         plain_refinement * std::max(1, order_on(other, order) / order_on(grid, order));
}

/// Sets the origin and the blocks of a lattice, to those that lie whole in a set of nodes.
void tile(const IndexSet& nodes, BlockLattice& lattice) {
  lattice.origin = nodes.bounds().lo;
  const Index3& size = lattice.size;
  IndexSet corners = nodes.shifted({-lattice.origin[0], -lattice.origin[1], -lattice.origin[2]});
  for (int axis = 0; axis < 3; ++axis) {
    for (int line = 1; line < size[axis]; ++line)
      corners = corners & corners.shifted(shifted(Index3{}, axis, -1));
  }
  std::vector<Span> blocks;
  for (const Span& span : corners.spans()) {
    const Span row{span.k / size[2], span.j / size[1], (span.begin + size[0] - 1) / size[0],
                   (span.end + size[0] - 1) / size[0]};
    if (span.j % size[1] == 0 && span.k % size[2] == 0 && row.length() > 0) blocks.push_back(row);
  }
  lattice.blocks = IndexSet(std::move(blocks));
}

/// The nodes beside the overlaps with coarser grids, by the size of the blocks that they need.
std::map<Index3, IndexSet> beside_coarser_grids(const Discretisation& discrete, int number) {
  const DiscreteGrid& grid = discrete.grids[number];
  std::map<Index3, IndexSet> bands;
  if (!wants_blocks(discrete.problem)) return bands;
  for (const auto& [other, overlap] : overlaps_of(discrete, number)) {
    const auto size_at = [&, &ratio = overlap.ratio](double scale) {
      Index3 size{1, 1, 1};
      for (int k = 0; k < grid.dimension; ++k)
        size[k] = std::max(1, static_cast<int>(scale * ratio[k] + 0.5 + 1e-6));
      return size;
    };
    if (!is_much_finer(grid, discrete.grids[other], overlap.ratio, discrete.overset.order))
      continue;
    IndexSet band(overlap.fringe);
    for (int k = 0; k < grid.dimension; ++k) {
      const int depth = std::min(coarse_band_cells * size_at(1)[k], grid.nodes.extent(k));
      band = within_grid(grid, band.swept(k, -depth, depth));
    }
    for (double scale = 1; size_at(scale) != Index3{1, 1, 1};) {
      bands[size_at(scale)] = bands[size_at(scale)] | band;
      // Under explicit steps a wave spends many steps in a block, so a few small sizes are enough.
      scale *= discrete.plan.implicit[number] || scale > 0.7 ? 0.8 : 0.5;
    }
  }
  return bands;
}

IndexSet beside_jumps(const Discretisation& discrete, int number) {
  const DiscreteGrid& grid = discrete.grids[number];
  if (!grid.relative_speed) return {};
  const GridMask& mask = discrete.overset.masks[number];
  const IndexSet damped = nodes_to_damp(discrete, number) & (mask.discretisation | mask.fringe);
  return within_grid(grid, cube_reach(grid, jumps_among(grid, damped), jump_spread));
}

}  // namespace

IndexBox BlockLattice::nodes(const Index3& block) const {
  const Index3 first =
      shifted(origin, {block[0] * size[0], block[1] * size[1], block[2] * size[2]});
  return {first, shifted(first, size)};
}

IndexSet coarsely_damped_nodes(const Discretisation& discrete, int grid) {
  IndexSet nodes;
  for (const auto& [size, band] : beside_coarser_grids(discrete, grid)) nodes = nodes | band;
  return nodes;
}

std::vector<BlockLattice> damped_blocks(const Discretisation& discrete, int grid) {
  const UpwindSpec& upwind = discrete.problem.scheme.upwind;
  if (!wants_blocks(discrete.problem)) return {};
  const DiscreteGrid& own = discrete.grids[grid];
  const IndexSet free =
      advanced_nodes(own, discrete.overset.masks[grid]).clipped(stated_nodes(own)) -
      discrete.overset.masks[grid].cut;
  std::vector<BlockLattice> lattices;
  const auto add = [&](const IndexSet& nodes, const Index3& size, int difference, double strength) {
    if (nodes.empty()) return;
    lattices.push_back(
        {{}, size, {}, difference, upwind.safety * strength, std::min(upwind.safety, 0.9)});
    tile(nodes & free, lattices.back());
  };
  for (const auto& [size, band] : beside_coarser_grids(discrete, grid))
    add(band, size, halo_width(discrete.overset.order), block_strength);
  add(beside_jumps(discrete, grid), {1, 1, 1}, 1, jump_strength);
  return lattices;
}

}  // namespace overwave
