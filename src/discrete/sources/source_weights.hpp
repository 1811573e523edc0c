// Point sources as weights on nodes.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "discrete/sources/source_ball.hpp"
#include "discrete/subdomain.hpp"

namespace overwave {

/// A function of time at steps n - 1, n and n + 1.
using ThreeLevels = std::array<double, 3>;

/// The weights of those levels in what step n takes of f, and of dt^2 f_tt. The first step takes
/// half of each, and dt f_t / 6.
inline ThreeLevels value_weights(bool first) {
  return first ? ThreeLevels{-1.0 / 12, 0.5, 1.0 / 12} : ThreeLevels{0, 1, 0};
}
inline ThreeLevels second_weights(bool first) {
  return first ? ThreeLevels{0.5, -1, 0.5} : ThreeLevels{1, -2, 1};
}

inline double weighted(const ThreeLevels& weights, const double* levels) {
  return weights[0] * levels[0] + weights[1] * levels[1] + weights[2] * levels[2];
}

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
SourceWeights source_weights(const Subdomain& local, const PointFinder& finder,
                             const PointSource& source);

SourceWeights ball_weights(const Discretisation& discrete, const PointFinder& finder,
                           const SourceBall& ball, const std::vector<BallPart>& parts);

/// Adds a node's share of a delta function, over its mass or else over its volume.
void add_share(const Discretisation& discrete, int number, const Index3& node, double share,
               bool by_mass, SourceWeights& weights);

/// The longest side of a box's cells, by which the points of a transducer in it are spaced.
double box_cell(const DiscreteGrid& box);

/// Whether a source is a transducer that cannot fit in a grid.
bool is_wider_than(const PointSource& source, const DiscreteGrid& grid);

/// Throws InputError if a transducer, whose middle is in the domain, leaves it or meets an overlap.
void check_sheet(const Discretisation& discrete, const PointFinder& finder,
                 const PointSource& source);

/// They multiply the time derivative of its signal. A cut operator has the points near a body.
SourceWeights sheet_weights(const Discretisation& discrete, const PointFinder& finder,
                            const PointSource& source);

/// In cycles a unit of time, from samples about `step` apart over the start of a run.
double highest_frequency(const Function& signal, double step, double end);

/// The largest cell of the boxes, through which waves do most of their travelling.
double bulk_cell(const Discretisation& discrete);

/// The shortest wavelength that matters in a signal sent from x, where cells have this size. It
/// does not depend on the length of the run, and is zero if the signal starts too late to tell.
double shortest_wavelength(const Discretisation& discrete, const Function& signal, const Vec3& x,
                           double cell);

/// A warning if a signal sent from x has too few points, or steps, to its shortest wavelength:
/// that at which its spectrum falls for good below 5% of its peak. `cell` is the size of the cells
/// at x. Throws InputError where the signal is not finite.
std::optional<std::string> coarse_signal(const Discretisation& discrete, const Function& signal,
                                         const Vec3& x, double cell);

}  // namespace overwave
