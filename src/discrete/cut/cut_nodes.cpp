#include "discrete/cut/cut_nodes.hpp"

#include <numeric>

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

CutNodes::CutNodes(const DiscreteGrid& box, const FluidPieces& pieces, const IndexSet& near,
                   const IndexSet& around, const IndexSet& fluid)
    : block(1 << 2 * box.dimension),
      numbers_(around),
      first_extra_(static_cast<int>(around.size())) {
  for_each_node(around, [&](const Index3& node) { places.push_back(node); });
  kinds.assign(places.size(), absent);
  for_each_node((around & fluid) - near, [&](const Index3& node) { kinds[number(node)] = plain; });

  const IndexBox offsets = block_offsets(box.dimension, 4);
  const auto count_of_pieces = static_cast<int>(pieces.list().size());
  DisjointSets same =
      join_uses(pieces, pieces.links([&](const Index3& cell) { return box.wrapped(cell); }),
                box.dimension, 4);
  const auto use_of = [&](int piece, const Index3& offset) {
    return piece * block + static_cast<int>(offsets.offset(offset));
  };
  for (int piece = 0; piece < count_of_pieces; ++piece) {
    const Index3& cell = pieces.list()[piece].cell;
    for_each_node(offsets, [&](const Index3& offset) {
      const FoldedNode image = folded(box, shifted(cell, offset));
      Index3 mirrored = offset;
      for (int k = 0; k < box.dimension; ++k)
        mirrored[k] = box.periodic[k] ? offset[k] : image.node[k] - cell[k];
      if (mirrored != offset) same.join(use_of(piece, offset), use_of(piece, mirrored));
      of_use.push_back(number(image.node));
      sign_of_use.push_back(static_cast<signed char>(image.sign));
    });
  }

  // The copy that serves the fluid at a node's own place keeps the node's number.
  std::vector<int> of_root(of_use.size(), -1);
  for (int piece = 0; piece < count_of_pieces; ++piece) {
    for_each_node(block_offsets(box.dimension, 2), [&](const Index3& corner) {
      const int use = use_of(piece, corner), node = of_use[use];
      if (kinds[node] != absent ||
          pieces.piece_at_corner(pieces.list()[piece].cell, corner) != piece)
        return;
      kinds[node] = near_wall;
      of_root[same.root(use)] = node;
    });
  }
  for (int use = 0; use < static_cast<int>(of_use.size()); ++use) {
    if (kinds[of_use[use]] == plain) continue;
    int& node = of_root[same.root(use)];
    if (node < 0) {
      node = count();
      places.push_back(Index3(places[of_use[use]]));
      kinds.push_back(near_wall);
    }
    of_use[use] = node;
  }
  list_uses();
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
