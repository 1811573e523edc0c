// Sparse triangular solves by levels, for a GPU.
#pragma once

#include "kernels/sparse_rows.hpp"
#include "kernels/teams.hpp"

namespace overwave {

/// The levels of one system: those of L, and from `turn` on those of U.
struct SweptBlock {
  int first, turn, end;
};

/// The rows of all triangles, without their diagonals, level by level.
struct SweptRows {
  RowViews rows;
  Values<const int> targets;
  ConstField scales;  ///< the inverse of each row's diagonal
  Values<const int> level_starts;
  Values<const SweptBlock> blocks;
};

/// Solves L U x = b in each block. The two vectors may be the same.
inline void sweep_levels(const Space& space, const SweptRows& swept, ConstField b, Field x) {
  for_each_team(
      "overwave::sweep_levels", space, swept.blocks.size(), detail::lanes,
      KOKKOS_LAMBDA(const detail::Team& team, int number) {
        const SweptBlock block = swept.blocks(number);
        for (int level = block.first; level < block.end; ++level) {
          const double* side = level < block.turn ? b.data() : x.data();
          Kokkos::parallel_for(Kokkos::TeamVectorRange(team, swept.level_starts(level),
                                                       swept.level_starts(level + 1)),
                               [&](int n) {
                                 const int row = swept.targets(n);
                                 x(row) =
                                     swept.scales(n) * (side[row] - swept.rows.times(n, x.data()));
                               });
          team.team_barrier();
        }
      });
}

}  // namespace overwave
