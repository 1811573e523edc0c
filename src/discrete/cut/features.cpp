#include "discrete/cut/features.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "core/disjoint_sets.hpp"
#include "discrete/cut/cut_walls.hpp"
#include "discrete/cut/lattice.hpp"
#include "overset/bounds.hpp"
#include "overset/grid_finder.hpp"

namespace overwave {
namespace {

/// With fewer parts to a cell, the fine field has hardly more freedom than the cubics.
constexpr int least_scale = 4;

struct Feature {
  Index3 cell;
  bool is_gap;  ///< otherwise it is an edge that juts into the fluid
  int scale;
  bool automatic;
};

/// Sums over the walls of a few pieces. Positions are from a cell's middle.
struct WallSums {
  void add(const FluidPiece& piece, const Vec3& from, const DiscreteGrid& box) {
    volume += piece.volume.total();
    for (const WallMoments& wall : piece.walls) {
      const WallMeans means(wall);
      const Eigen::Vector3d x = means.centre + Eigen::Vector3d(from.data());
      area += means.area;
      normal += means.area * means.normal;
      position += means.area * x;
      outwards += means.area * (means.turning.trace() + means.normal.dot(x));
      // A wall that overhangs a side of the box makes a gap with it.
      for (int face = 0; face < 2 * box.dimension; ++face) {
        const int axis = face / 2;
        const double overhang = means.area * means.normal[axis];
        if (box.boundary(face) == nullptr ||
            piece.cell[axis] + face % 2 != box.nodes.end(axis, face % 2) ||
            (overhang > 0) != (face % 2 == 0))
          continue;
        facing[axis] -= overhang;
      }
    }
  }

  /// Its width if the walls face each other, and otherwise infinity. Slivers of wall do not count.
  double gap() const {
    const double both = area + facing.lpNorm<1>();
    return both > 0.01 && (normal + facing).norm() < 0.5 * both ? 2 * volume / both : HUGE_VAL;
  }

  bool juts() const { return outwards < normal.dot(position) / area && normal.norm() < 0.9 * area; }

  double volume = 0, area = 0, outwards = 0;
  Eigen::Vector3d normal{0, 0, 0}, position{0, 0, 0}, facing{0, 0, 0};
};

/// A gap lies within a piece, or between two that open into each other. For an edge, a piece is
/// judged together with all of those.
std::vector<Feature> find_features(const FluidPieces& pieces, const DiscreteGrid& box,
                                   const Bodies& bodies) {
  const std::vector<FluidPiece>& list = pieces.list();
  std::vector<WallSums> own(list.size());
  std::vector<double> widths(list.size());
  for (std::size_t n = 0; n < list.size(); ++n) {
    own[n].add(list[n], {}, box);
    widths[n] = own[n].gap();
  }
  std::vector<WallSums> around = own;
  for (const PieceLink& link :
       pieces.links([&](const Index3& cell) { return box.wrapped(cell); })) {
    for (const auto& [n, other] : {std::pair{link.low, link.high}, {link.high, link.low}}) {
      const Vec3 way = separation(box, to_vec3(list[n].cell), to_vec3(list[other].cell));
      around[n].add(list[other], way, box);
      WallSums pair = own[n];
      pair.add(list[other], way, box);
      widths[n] = std::min(widths[n], pair.gap());
    }
  }
  std::vector<Feature> features;
  for (std::size_t n = 0; n < list.size(); ++n) {
    const bool is_gap = widths[n] < 1.5;
    if (!is_gap && !around[n].juts()) continue;
    int scale = least_scale;  // about ten fine cells across a gap
    while (is_gap && box.dimension == 2 && scale < 16 && scale * widths[n] < 10) scale *= 2;
    const std::optional<int> asked = bodies.list[list[n].walls.front().body].refine;
    features.push_back({list[n].cell, is_gap, asked.value_or(scale), !asked});
  }
  return features;
}

/// The parts of a set of cells that are joined through faces.
std::vector<IndexSet> connected_parts(const IndexSet& cells) {
  const NodeLookup numbers(cells);
  DisjointSets joined(cells.size());
  for_each_node(cells, [&](const Index3& cell) {
    for (int axis = 0; axis < 3; ++axis) {
      if (const Index3 next = shifted(cell, axis, 1); numbers.contains(next))
        joined.join(numbers.number(cell), numbers.number(next));
    }
  });
  std::map<int, std::vector<Index3>> lists;
  for_each_node(
      cells, [&](const Index3& cell) { lists[joined.root(numbers.number(cell))].push_back(cell); });
  std::vector<IndexSet> parts;
  for (const auto& [root, list] : lists) parts.emplace_back(list);
  return parts;
}

/// The work on a patch goes as the cube of its cells, so large ones are halved.
void add_patches(const IndexSet& cells, const std::map<Index3, int>& scales, int dimension,
                 std::vector<FinePatch>& patches) {
  for (IndexSet& part : connected_parts(cells)) {
    int scale = 1;
    for_each_node(part, [&](const Index3& cell) {
      if (const auto found = scales.find(cell); found != scales.end())
        scale = std::max(scale, found->second);
    });
    const auto size = static_cast<double>(part.size());
    const bool small =
        size <= 200 && size * std::pow(scale, dimension) <= (dimension == 2 ? 2e5 : 1.3e4);
    if (scale == 1) continue;
    if (small) {
      patches.push_back({std::move(part), scale});
      continue;
    }
    for (const IndexBox& half : halves_of(part.bounds()))
      add_patches(part.clipped(half), scales, dimension, patches);
  }
}

std::vector<FinePatch> patches_round(const std::vector<Feature>& features, const IndexSet& allowed,
                                     const DiscreteGrid& box) {
  std::array<std::vector<Index3>, 2> cells;  // of edges and of gaps
  std::map<Index3, int> scales;
  for (const Feature& feature : features) {
    if (feature.scale == 1 || !allowed.contains(feature.cell)) continue;
    cells[feature.is_gap ? 1 : 0].push_back(feature.cell);
    scales[feature.cell] = std::max(scales[feature.cell], feature.scale);
  }
  const int reach = box.dimension == 2 ? 3 : 2;
  std::vector<FinePatch> patches;
  add_patches(
      (spread(box, IndexSet(cells[0]), -2, 2) | spread(box, IndexSet(cells[1]), -reach, reach)) &
          allowed,
      scales, box.dimension, patches);
  return patches;
}

double fine_cells(const std::vector<FinePatch>& patches, int dimension) {
  double sum = 0;
  for (const FinePatch& patch : patches)
    sum += static_cast<double>(patch.cells.size()) * std::pow(patch.scale, dimension);
  return sum;
}

/// Automatic refinement may take a few seconds of set-up. It is made coarser until it does, and
/// then given up: first at edges, and then at gaps.
std::vector<FinePatch> affordable_patches(std::vector<Feature> features, const IndexSet& allowed,
                                          const DiscreteGrid& box) {
  const double budget = box.dimension == 2 ? 2e5 : 3e4;
  for (const auto& [at_edges, at_gaps] : {std::pair{4, 16}, {4, 8}, {4, 4}, {1, 4}}) {
    for (Feature& feature : features) {
      if (feature.automatic)
        feature.scale = std::min(feature.scale, feature.is_gap ? at_gaps : at_edges);
    }
    std::vector<FinePatch> patches = patches_round(features, allowed, box);
    if (fine_cells(patches, box.dimension) <= budget) return patches;
  }
  for (Feature& feature : features) feature.scale = feature.automatic ? 1 : feature.scale;
  return patches_round(features, allowed, box);
}

/// "2 narrow gaps, such as that at (1, 2)". Features that lie side by side count as one.
void add_note(const std::vector<Index3>& cells, const char* noun, const std::string& rest,
              const DiscreteGrid& box, std::vector<std::string>& notes) {
  if (cells.empty()) return;
  const std::size_t count = connected_parts(spread(box, IndexSet(cells), -1, 1)).size();
  Vec3 place = box.position(to_vec3(cells.front()) + cell_centre(box.dimension));
  const double digit = std::pow(10, std::floor(std::log10(cell_size(box, {}) / 2)));
  for (double& x : place) x = digit * std::round(x / digit) + 0.0;
  notes.push_back(fmt::format("{} {}{} near {}: {}", count, noun, count > 1 ? "s, the first" : "",
                              describe_position(place, box.dimension), rest));
}

}  // namespace

Refinement choose_refinement(const FluidPieces& pieces, const DiscreteGrid& box,
                             const Bodies& bodies, const Problem& problem,
                             const IndexSet& allowed) {
  const std::vector<Feature> features = find_features(pieces, box, bodies);
  std::vector<Index3> other_walls;
  for (const FluidPiece& piece : pieces.list()) {
    for (const WallMoments& wall : piece.walls) {
      const Boundary& condition = problem.boundary(wall.wall);
      if (condition.a != 0 || condition.data || condition.admittance)
        other_walls.push_back(piece.cell);
    }
  }
  Refinement refinement{
      affordable_patches(features, allowed - spread(box, IndexSet(other_walls), -4, 4), box), {}};
  std::map<Index3, int> scales;
  for (const FinePatch& patch : refinement.patches)
    for_each_node(patch.cells, [&](const Index3& cell) { scales[cell] = patch.scale; });
  for (const bool gaps : {true, false}) {
    std::vector<Index3> refined, left;
    std::set<int> used;
    for (const Feature& feature : features) {
      if (feature.is_gap != gaps) continue;
      const auto found = scales.find(feature.cell);
      (found != scales.end() ? refined : left).push_back(feature.cell);
      if (found != scales.end()) used.insert(found->second);
    }
    const char* const noun = gaps ? "narrow gap" : "sharp edge";
    add_note(refined, noun, fmt::format("refined {} times", fmt::join(used, " or ")), box,
             refinement.notes);
    add_note(left, noun, "not resolved", box, refinement.notes);
  }
  return refinement;
}

}  // namespace overwave
