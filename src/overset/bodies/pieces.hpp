#pragma once

#include <functional>
#include <optional>
#include <unordered_map>
#include <vector>

#include "overset/bodies/moments.hpp"

namespace overwave {

/// A connected part of the fluid in one cell. A whole cell has no moments of its own.
struct FluidPiece : PieceMoments {
  Index3 cell;
  Vec3 inside;  ///< a point of it, counted from the cell's lowest corner

  bool is_whole() const { return volume.values.empty(); }
};

/// Two pieces that share an open face. `high` is in the next cell along the axis.
struct PieceLink {
  int low, high, axis;
};

/// The fluid in some cells of a box, or of a lattice that is `scale` times finer. A cell is known
/// by its lowest node. The solid must outlive this.
class FluidPieces {
 public:
  /// Finds the pieces of those among the cells that a wall cuts. `detailed` is as for
  /// `integrate_piece`.
  FluidPieces(const Solid& solid, const IndexSet& cells, int scale,
              const std::vector<bool>& detailed);

  /// Adds those among these cells that no wall cuts. They must be fluid, and new.
  void add_whole_cells(const IndexSet& cells);

  const std::vector<FluidPiece>& list() const { return pieces_; }
  const IndexSet& cut_cells() const { return cut_; }

  /// Within the bounds of the cells that it was made with.
  const IndexSet& fluid_nodes() const { return fluid_; }

  /// The piece that holds a point, which is counted from the cell's lowest corner.
  std::optional<int> piece_at(const Index3& cell, const Vec3& x) const;

  /// The piece of a cell that holds one of its corners, if that is in the fluid.
  std::optional<int> piece_at_corner(const Index3& cell, const Index3& corner) const;

  /// Whether a piece is open at the low or the high face of its cell.
  bool reaches(int piece, int axis, int side) const;

  /// `wrapped` brings a cell's periodic indices into range.
  std::vector<PieceLink> links(const std::function<Index3(const Index3&)>& wrapped) const;

 private:
  struct Cell {
    Fragments fragments;
    std::vector<int> piece_of_sheet;  ///< counted from `first`; negative if it is too small to keep
    int first = 0, count = 0;
  };

  std::vector<FluidPiece> part(const Index3& index, Cell& cell,
                               const std::vector<bool>& detailed) const;
  void add_links(const Index3& low, const Index3& high, int axis,
                 std::vector<PieceLink>& links) const;

  const Solid& solid_;
  IndexSet cut_, fluid_, present_;
  NodeLookup is_fluid_;
  std::vector<FluidPiece> pieces_;
  std::unordered_map<Index3, Cell, NodeHash> cells_;
};

}  // namespace overwave
