#pragma once

#include <vector>

#include "core/disjoint_sets.hpp"
#include "discrete/cut/lattice.hpp"
#include "overset/bodies/pieces.hpp"

namespace overwave {

/// On each piece the field is the tensor polynomial through a block of nodes, `width` wide. A *use*
/// is a node of one piece's block, and is numbered by the piece and then by the place in the block.
/// Pieces that share an open face share their common nodes, so their uses are joined.
DisjointSets join_uses(const FluidPieces& pieces, const std::vector<PieceLink>& links,
                       int dimension, int width);

/// The nodes round the bodies in a box. One near a thin wall has a copy for each side.
class CutNodes {
 public:
  /// The pieces must fill the supports of the nodes that are `near`. Numbers are given to all the
  /// nodes `around`, and further ones to the copies that are not the field at their place.
  CutNodes(const DiscreteGrid& box, const FluidPieces& pieces, const IndexSet& near,
           const IndexSet& around, const IndexSet& fluid);

  int count() const { return static_cast<int>(places.size()); }
  int number(const Index3& node) const { return numbers_.number(node); }
  bool is_extra(int node) const { return node >= first_extra_; }

  /// Calls visit(piece, place in its block) for each use of a node.
  template <class Visit>
  void for_each_use(int node, const Visit& visit) const {
    for (int n = starts_[node]; n < starts_[node + 1]; ++n)
      visit(uses_[n] / block, uses_[n] % block);
  }

  const int block;             ///< the nodes of a piece
  std::vector<Index3> places;  ///< by node; a ghost may lie beyond the box
  /// By node. One in the solid is absent, and a plain one has whole cells all round it.
  enum Kind : char { absent, plain, near_wall };
  std::vector<Kind> kinds;
  /// By node: the part of its support that is on this side of the box's walls, and whether it lies
  /// on a Dirichlet one.
  std::vector<float> shares;
  std::vector<bool> pinned;
  std::vector<int> of_use;
  std::vector<signed char> sign_of_use;

 private:
  /// `sides` has a bit for each face of the box that may hold it. Returns its number.
  int add(const DiscreteGrid& box, const Index3& place, Kind kind, int sides);
  void list_uses();

  NodeLookup numbers_;
  int first_extra_;
  std::vector<int> starts_, uses_;
};

}  // namespace overwave
