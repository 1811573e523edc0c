// The damping of discrete/damped_blocks.hpp, as sparse rows and messages.
#pragma once

#include <vector>

#include "discrete/subdomain.hpp"

namespace overwave {

/// A pass takes M^-1 R^T B^T w B R W from W. R takes the means of blocks, B their differences,
/// w is positive and M holds the nodes' masses. So it takes energy from every wave, whatever the
/// shape of the damped region.
///
/// The stages share one array: this rank's parts of the means, those to send, those received, and
/// the blocks' losses.
struct BlockRows {
  Region points;
  SparseRows means;      ///< R, from slots of the time levels to the start of the array
  TargetedRows losses;   ///< B^T w B, within the array
  TargetedRows spreads;  ///< M^-1 R^T, from the array to slots of the time levels
  std::vector<Message> sends, receives;  ///< offsets count from the first place of their kind
  int first_sent = 0, size = 0;          ///< those received follow the rows of `means`
};

/// The passes of a step, each with at most one lattice of a grid. Collective.
std::vector<BlockRows> plan_block_rows(const Subdomain& local, const Communicator& world);

/// The points of all the passes.
Region block_points(const Subdomain& local, const std::vector<BlockRows>& passes);

}  // namespace overwave
