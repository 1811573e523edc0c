// What the direct solver of a GPU will need, from the sizes of its blocks alone.
#pragma once

#include <cstdint>
#include <vector>

namespace overwave {

/// Blocks that share one matrix.
struct FamilySize {
  std::int64_t points;  ///< of each
  int copies = 1;
};

/// A larger block never gets a dense inverse: reading it would take longer than the launches of a
/// dissection.
inline constexpr int most_inverted_points = 2560;

/// Whether a rank's blocks get dense inverses. Either all do or none: once one block pays for the
/// stages of a dissection, the others share them for nothing.
bool inverts_whole(const std::vector<FamilySize>& families);

/// Of one solve of all the blocks of a rank.
struct StagedCost {
  int stages = 0;  ///< launches, each of which depends on the one before
  double device_bytes = 0;
  double bytes_read = 0;       ///< from device memory. Copies are taken to share weights in cache.
  double multiplications = 0;  ///< each with an addition
};

/// Exact for dense inverses. For dissections it is fitted to stiff blocks that are about as wide as
/// they are long; thin blocks, and those with a low CFL number, need less.
StagedCost estimate_staged_solve(int dimension, int order, const std::vector<FamilySize>& families);

/// The cost of a solve with these numbers of stored weights, columns and tiles.
StagedCost staged_cost(int stages, double unknowns, double weights, double sources, double tiles,
                       double multiplications);

}  // namespace overwave
