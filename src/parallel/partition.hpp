#pragma once

#include <utility>
#include <vector>

#include "overset/overset_grid.hpp"

namespace overwave {

/// A box of one component grid, owned by one rank.
struct Patch {
  int grid;
  IndexBox nodes;
  int rank;
};

/// A box of a grid that is either one patch, or cut in two.
struct Bisection {
  int patch = -1;
  int axis = 0, cut = 0;  ///< nodes from this index on are in the high part
  int high = 0;           ///< the place of that part in the list; the low part comes next
};

/// Patches that tile every grid's nodes exactly. Every rank holds the same one.
struct Partition {
  std::vector<Patch> patches;
  std::vector<std::vector<int>> of_grid;      ///< indices into `patches`
  std::vector<std::vector<Bisection>> trees;  ///< by grid, for `owner`

  /// The patch that owns a node, which must be in range.
  int owner(int grid, const Index3& node) const;
};

/// The modelled time of a step at one point of a grid.
struct PointCost {
  double discretisation = 1;
  double fringe = 1;
  double layer = 0;     ///< on top of `discretisation`, in an absorbing layer
  int whole_axis = -1;  ///< a solve runs along its lines, so no patch may end across them
  double cut = 0;       ///< on top of `discretisation`, round a body
};

/// Hands out small grids whole and cuts large ones, so that the ranks' costs are equal. The grids
/// of each group in `kept_together` stay whole and on one rank.
Partition partition_grids(const OversetGrid& overset, const std::vector<PointCost>& costs,
                          const std::vector<std::vector<int>>& kept_together, int ranks);

/// The modelled time of a step on one patch.
double patch_cost(const OversetGrid& overset, const std::vector<PointCost>& costs,
                  const Patch& patch);

/// Where a patch of this rank lies in a field. A slot is a place in that flat array.
struct StoredPatch {
  int patch;  ///< in the partition
  int grid;
  IndexBox nodes;
  IndexBox stored;  ///< with the halo, and rows padded for alignment
  int start;

  int slot(const Index3& node) const { return start + static_cast<int>(stored.offset(node)); }
  Index3 node(int slot) const {
    const int row = (slot - start) / stored.extent(0);
    return shifted(stored.lo, {(slot - start) % stored.extent(0), row % stored.extent(1),
                               row / stored.extent(1)});
  }
  Index3 strides() const { return {1, stored.extent(0), stored.extent(0) * stored.extent(1)}; }
};

/// Rows are padded to a multiple of this many slots: a cache line of floats.
inline constexpr int row_alignment = 16;

/// Spare slots at each end of a field, for the SIMD registers that overhang a stencil.
inline constexpr int field_margin = 3 * row_alignment;

/// A grid, and a place in its mask's `extras`.
using ExtraNumber = std::pair<int, int>;

/// Those whose nodes a rank owns, rising.
std::vector<ExtraNumber> own_extras(const OversetGrid& overset, const Partition& partition,
                                    int rank);

/// All the patches of one rank, end to end. The curved ones come first in memory, and the extra
/// unknowns of bodies come last.
class Layout {
 public:
  /// Throws InputError if the rank's share is too large to index.
  Layout(const OversetGrid& overset, const Partition& partition, int rank);

  const std::vector<StoredPatch>& patches() const { return patches_; }
  int size() const { return size_; }
  int curved_size() const { return curved_size_; }  ///< of a field that has only those patches

  /// By its number in the partition. Null for a patch of another rank.
  const StoredPatch* find(int patch) const {
    return local_[patch] < 0 ? nullptr : &patches_[local_[patch]];
  }

  /// The extra unknowns, and their slots as one row of nodes.
  const std::vector<ExtraNumber>& extras() const { return extras_; }
  const StoredPatch& extra_row() const { return extra_row_; }
  int slot_of(const ExtraNumber& extra) const;

 private:
  std::vector<ExtraNumber> extras_;
  StoredPatch extra_row_{};
  std::vector<StoredPatch> patches_;
  std::vector<int> local_;
  int size_ = 0, curved_size_ = 0;
};

}  // namespace overwave
