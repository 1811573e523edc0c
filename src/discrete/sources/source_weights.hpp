// Point sources as weights on nodes.
#pragma once

#include <vector>

#include "discrete/subdomain.hpp"
#include "overset/point_finder.hpp"

namespace overwave {

/// What a weight multiplies, for a signal s: s(n); its second difference; and the change of each
/// from step n - 1 to step n + 1.
enum SignalPart { signal_value, signal_second, value_change, second_change, signal_parts };

struct SourceWeight {
  int grid;
  Index3 node;
  SignalPart part;
  double value;
};

struct SourceWeights {
  std::vector<SourceWeight> right_side;       ///< of the step
  std::vector<SourceWeight> after_upwinding;  ///< added to the new level
};

/// The weights of a source in the domain: at least those on this rank's advanced nodes.
SourceWeights source_weights(const Subdomain& local, const PointFinder& finder, const Vec3& x);

}  // namespace overwave
