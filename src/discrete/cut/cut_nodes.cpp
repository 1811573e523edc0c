#include "discrete/cut/cut_nodes.hpp"

#include <numeric>

#include "discrete/node_roles.hpp"

namespace overwave {

DisjointSets join_uses(const FluidPieces& pieces, const std::vector<PieceLink>& links,
                       int dimension, int width) {
  const IndexBox block = block_offsets(dimension, width);
  const auto size = static_cast<int>(block.size());
  DisjointSets uses(pieces.list().size() * size);
  for (const PieceLink& link : links) {
    IndexBox shared = block;
    --shared.hi[link.axis];
    for_each_node(shared, [&](const Index3& offset) {
      uses.join(link.low * size + static_cast<int>(block.offset(shifted(offset, link.axis, 1))),
                link.high * size + static_cast<int>(block.offset(offset)));
    });
  }
  return uses;
}

namespace {

/// The uses of the cubics' nodes, and the sides of the box that mirror them.
class CubicUses {
 public:
  CubicUses(const DiscreteGrid& box, const FluidPieces& pieces)
      : box_(box),
        offsets_(block_offsets(box.dimension, 4)),
        same_(join_uses(pieces, pieces.links([&](const Index3& cell) { return box.wrapped(cell); }),
                        box.dimension, 4)),
        sides_(pieces.list().size() * offsets_.size()) {
    for (int piece = 0; piece < static_cast<int>(pieces.list().size()); ++piece) {
      for (int face = 0; face < 2 * box.dimension; ++face) {
        const int axis = face / 2, side = face % 2;
        if (box.boundary(face) == nullptr ||
            pieces.list()[piece].cell[axis] + side != box.nodes.end(axis, side) ||
            !pieces.reaches(piece, axis, side))
          continue;
        for_each_node(offsets_, [&](const Index3& offset) {
          if (side == 0 ? offset[axis] <= 0 : offset[axis] >= 1)
            sides_[root(piece, offset)] |= 1 << face;
        });
      }
    }
  }

  /// The same for all uses of one copy of a node.
  int root(int piece, const Index3& offset) {
    return same_.root(static_cast<int>(piece * offsets_.size() + offsets_.offset(offset)));
  }

  /// A bit for each side that a copy lies on or beyond, and that its fluid touches. A side that is
  /// behind a body's wall has no say.
  int sides(int root) const { return sides_[root]; }

  /// The offset of the use whose value another has.
  FoldedNode image(int piece, const Index3& cell, const Index3& offset) {
    FoldedNode image{offset, 1};
    for (int face = 0; face < 2 * box_.dimension; ++face) {
      int& along = image.node[face / 2];
      if (depth_beyond(box_, face, shifted(cell, offset)) < 1 ||
          (sides(root(piece, image.node)) >> face & 1) == 0)
        continue;
      along = 1 - face % 2;
      if (box_.boundary(face)->b == 0) image.sign = -image.sign;
    }
    return image;
  }

 private:
  const DiscreteGrid& box_;
  IndexBox offsets_;
  DisjointSets same_;
  std::vector<unsigned char> sides_;  ///< by root
};

}  // namespace

CutNodes::CutNodes(const DiscreteGrid& box, const FluidPieces& pieces, const IndexSet& near,
                   const IndexSet& around, const IndexSet& fluid)
    : block(1 << 2 * box.dimension),
      numbers_(around),
      first_extra_(static_cast<int>(around.size())) {
  constexpr int all_sides = 63;
  for_each_node(around, [&](const Index3& place) { add(box, place, absent, all_sides); });
  for_each_node((around & fluid) - near,
                [&](const Index3& place) { kinds[number(place)] = plain; });

  // The copy that serves the fluid at a node's own place keeps the node's number.
  CubicUses uses(box, pieces);
  const auto count_of_pieces = static_cast<int>(pieces.list().size());
  std::vector<int> of_root(pieces.list().size() * block, -1);
  for (int piece = 0; piece < count_of_pieces; ++piece) {
    const Index3& cell = pieces.list()[piece].cell;
    for_each_node(block_offsets(box.dimension, 2), [&](const Index3& corner) {
      const int node = number(box.wrapped(shifted(cell, corner)));
      if (kinds[node] != absent || pieces.piece_at_corner(cell, corner) != piece) return;
      kinds[node] = near_wall;
      of_root[uses.root(piece, corner)] = node;
    });
  }
  for (int piece = 0; piece < count_of_pieces; ++piece) {
    for_each_node(block_offsets(box.dimension, 4), [&](const Index3& offset) {
      const Index3& cell = pieces.list()[piece].cell;
      const FoldedNode image = uses.image(piece, cell, offset);
      const Index3 place = box.wrapped(shifted(cell, image.node));
      const int root = uses.root(piece, image.node);
      if (of_root[root] < 0) {
        const bool is_plain = box.nodes.contains(place) && kinds[number(place)] == plain;
        of_root[root] = is_plain ? number(place) : add(box, place, near_wall, uses.sides(root));
      }
      of_use.push_back(of_root[root]);
      sign_of_use.push_back(static_cast<signed char>(image.sign));
    });
  }
  list_uses();
}

int CutNodes::add(const DiscreteGrid& box, const Index3& place, Kind kind, int sides) {
  places.push_back(place);
  kinds.push_back(kind);
  shares.push_back(1);
  pinned.push_back(false);
  for (int face = 0; face < 2 * box.dimension; ++face) {
    const Boundary* wall = box.boundary(face);
    if (wall == nullptr || (sides >> face & 1) == 0 ||
        place[face / 2] != box.nodes.end(face / 2, face % 2))
      continue;
    shares.back() /= 2;
    pinned.back() = pinned.back() || wall->b == 0;
  }
  return count() - 1;
}

void CutNodes::list_uses() {
  starts_.assign(places.size() + 1, 0);
  for (const int node : of_use) ++starts_[node + 1];
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  uses_.resize(of_use.size());
  std::vector<int> next = starts_;
  for (int use = 0; use < static_cast<int>(of_use.size()); ++use) uses_[next[of_use[use]]++] = use;
}

}  // namespace overwave
