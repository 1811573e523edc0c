#include "overset/bodies/pieces.hpp"

#include <algorithm>
#include <utility>

namespace overwave {
namespace {

/// The moments of a smaller piece would be mostly rounding error.
constexpr double least_volume = 1e-11;

/// On no line of symmetry.
constexpr Vec3 some_point{0.4713, 0.5329, 0.4397};

IndexBox corners_of(IndexBox cells, int dimension) {
  for (int axis = 0; axis < dimension; ++axis) ++cells.hi[axis];
  return cells;
}

}  // namespace

FluidPieces::FluidPieces(const Solid& solid, const IndexSet& cells, int scale,
                         const std::vector<bool>& detailed)
    : solid_(solid),
      fluid_(solid.fluid_nodes(corners_of(cells.bounds(), solid.dimension()), scale)),
      is_fluid_(fluid_) {
  std::vector<CellFragments> clipped = clip_to_cells(solid, cells, scale);
  std::vector<Cell> found(clipped.size());
  std::vector<std::vector<FluidPiece>> parts(clipped.size());
#pragma omp parallel for schedule(dynamic, 16)
  for (std::size_t n = 0; n < clipped.size(); ++n) {
    keep_wetted(clipped[n], solid, scale);
    found[n].fragments = std::move(clipped[n].fragments);
    if (!found[n].fragments.empty()) parts[n] = part(clipped[n].cell, found[n], detailed);
  }
  std::vector<Index3> cut;
  for (std::size_t n = 0; n < clipped.size(); ++n) {
    if (found[n].fragments.empty()) continue;
    cut.push_back(clipped[n].cell);
    found[n].first = static_cast<int>(pieces_.size());
    found[n].count = static_cast<int>(parts[n].size());
    std::move(parts[n].begin(), parts[n].end(), std::back_inserter(pieces_));
    cells_.emplace(clipped[n].cell, std::move(found[n]));
  }
  present_ = cut_ = IndexSet(cut);
}

/// Sheets bound the same piece if no other lies between them.
std::vector<FluidPiece> FluidPieces::part(const Index3& index, Cell& cell,
                                          const std::vector<bool>& detailed) const {
  const std::vector<Vec3> points = find_sheets(cell.fragments);
  std::vector<std::size_t> leaders;  // by sheet: the first sheet of its piece
  for (const Vec3& x : points) {
    std::size_t leader = 0;
    while (&points[leader] != &x && !are_connected(cell.fragments, x, points[leader])) ++leader;
    leaders.push_back(leader < leaders.size() ? leaders[leader] : leader);
  }
  const bool single =
      std::count(leaders.begin(), leaders.end(), 0) == std::ptrdiff_t(leaders.size());
  const bool wet = is_fluid_.contains(shifted(index, {1, 1, solid_.dimension() - 2}));
  std::vector<FluidPiece> pieces;
  cell.piece_of_sheet.assign(points.size(), -1);
  for (std::size_t leader = 0; leader < points.size(); ++leader) {
    std::vector<const Fragment*> walls;
    for (const Fragment& fragment : cell.fragments) {
      if (leaders[fragment.sheet] == leader) walls.push_back(&fragment);
    }
    if (walls.empty()) continue;
    const Vec3 corner{1, 1, solid_.dimension() == 3 ? 1 : some_point[2]};
    const bool has_corner =
        wet && (single || are_connected(cell.fragments, corner, points[leader]));
    PieceMoments moments = integrate_piece(walls, has_corner, solid_, detailed);
    if (moments.volume.total() < least_volume) continue;
    for (std::size_t sheet = 0; sheet < points.size(); ++sheet) {
      if (leaders[sheet] == leader) cell.piece_of_sheet[sheet] = static_cast<int>(pieces.size());
    }
    pieces.push_back({std::move(moments), index, points[leader]});
  }
  return pieces;
}

void FluidPieces::add_whole_cells(const IndexSet& cells) {
  const IndexSet whole = cells - cut_;
  for_each_node(whole, [&](const Index3& cell) {
    cells_.emplace(cell, Cell{{}, {}, static_cast<int>(pieces_.size()), 1});
    pieces_.push_back({{}, cell, some_point});
  });
  present_ = present_ | whole;
}

std::optional<int> FluidPieces::piece_at(const Index3& cell, const Vec3& x) const {
  const auto found = cells_.find(cell);
  if (found == cells_.end()) return std::nullopt;
  const Cell& own = found->second;
  const Vec3 place{x[0], x[1], solid_.dimension() == 3 ? x[2] : some_point[2]};
  for (int piece = own.first; piece < own.first + own.count; ++piece) {
    if (are_connected(own.fragments, place, pieces_[piece].inside)) return piece;
  }
  return std::nullopt;
}

std::optional<int> FluidPieces::piece_at_corner(const Index3& cell, const Index3& corner) const {
  const auto found = cells_.find(cell);
  if (found == cells_.end()) return std::nullopt;
  if (found->second.fragments.empty()) return found->second.first;
  if (!is_fluid_.contains(shifted(cell, corner))) return std::nullopt;
  return piece_at(cell, to_vec3(corner));
}

bool FluidPieces::reaches(int piece, int axis, int side) const {
  const Cell& cell = cells_.at(pieces_[piece].cell);
  bool crossed = false, own = false;
  for (const Fragment& fragment : cell.fragments) {
    for_each_edge_in_face(fragment, axis, side, [&](const Vec3& /*from*/, const Vec3& /*to*/) {
      crossed = true;
      own = own || cell.piece_of_sheet[fragment.sheet] == piece - cell.first;
    });
  }
  Vec3 x = some_point;
  x[axis] = side;
  return crossed ? own : piece_at(pieces_[piece].cell, x) == piece;
}

void FluidPieces::add_links(const Index3& low, const Index3& high, int axis,
                            std::vector<PieceLink>& links) const {
  const auto next = cells_.find(high);
  if (next == cells_.end() || next->second.count == 0) return;
  const Cell& own = cells_.at(low);
  const std::size_t first = links.size();
  const auto link = [&](std::optional<int> a, std::optional<int> b) {
    const auto is_known = [&](const PieceLink& known) { return known.low == a && known.high == b; };
    if (a && b &&
        std::none_of(links.begin() + static_cast<std::ptrdiff_t>(first), links.end(), is_known))
      links.push_back({*a, *b, axis});
  };
  const auto beyond = [&](Vec3 x) {
    x[axis] = 0;
    return piece_at(high, x);
  };
  // Each open part of the face has a wall on its edge, unless it is the whole face.
  bool crossed = false;
  for (const Fragment& fragment : own.fragments) {
    for_each_edge_in_face(fragment, axis, 1, [&](const Vec3& from, const Vec3& to) {
      crossed = true;
      const int piece = own.piece_of_sheet[fragment.sheet];
      Vec3 inwards = -1 * fragment.facet->normal;
      inwards[axis] = 0;
      if (piece < 0 || norm(inwards) == 0) return;
      // Across a periodic side the same wall may be swollen by another amount.
      std::optional<int> other = next->second.first;
      for (const double step : {1e-9, 1e-5}) {
        if (next->second.piece_of_sheet.size() <= 1) break;
        other = beyond(0.5 * (from + to) + step / norm(inwards) * inwards);
        if (other) break;
      }
      link(own.first + piece, other);
    });
  }
  if (crossed) return;
  Vec3 x = some_point;
  x[axis] = 1;
  link(piece_at(low, x), beyond(x));
}

std::vector<PieceLink> FluidPieces::links(
    const std::function<Index3(const Index3&)>& wrapped) const {
  std::vector<PieceLink> all;
  for_each_node(present_, [&](const Index3& cell) {
    for (int axis = 0; axis < solid_.dimension(); ++axis)
      add_links(cell, wrapped(shifted(cell, axis, 1)), axis, all);
  });
  return all;
}

}  // namespace overwave
