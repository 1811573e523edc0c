#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "discrete/device/device_grid.hpp"
#include "discrete/device/wall_data.hpp"

namespace overwave {

/// U(n) and U(n-1), with n = `step`. Before the first step, `previous` is u - dt u_t.
struct TimeLevels {
  std::int64_t step = 0;
  AnyField current, previous;
};

/// A term on the right side of a step, other than K U(n): a forcing, or the known part of a
/// damping.
///
/// The explicit update subtracts U(n-1), and overwrites it. So a term enters a step by being
/// subtracted from U(n-1) first, and the update's kernels need not know of it.
class StepTerm {
 public:
  virtual ~StepTerm() = default;

  /// The advanced points at which it may be other than zero.
  virtual const Region& points() const = 0;

  /// Works out the term of the step from these levels. Null stands for zero data. Collective.
  virtual void prepare(const TimeLevels& u, const WallData* data) = 0;

  virtual void subtract_from(const AnyField& previous) const = 0;

  /// Adds to U(n+1) whatever the term needs after the upwind corrections.
  virtual void add_after_upwinding(const AnyField& /*next*/) const {}

  /// Throws InputError if a kernel has met a value that is not finite. Collective, and it waits for
  /// the device.
  virtual void check() const {}

  /// This rank's work so far at the points that `samples` does not stand for.
  virtual double unsampled_work() const { return 0; }

  /// Some of its points, each with the number of them that it stands for. The work that a forcing
  /// does is measured on these.
  struct Sample {
    std::size_t patch;
    Index3 node;
    double count;
  };
  virtual std::vector<Sample> samples() const { return every_one(points()); }

  static std::vector<Sample> every_one(const Region& region) {
    std::vector<Sample> all;
    for (std::size_t patch = 0; patch < region.sets.size(); ++patch) {
      for_each_node(region.sets[patch], [&](const Index3& node) {
        all.push_back({patch, node, 1});
      });
    }
    return all;
  }
};

using StepTerms = std::vector<std::unique_ptr<StepTerm>>;

/// The problem's forcing (collective), its point sources, and the damping in its supergrid layers.
std::unique_ptr<StepTerm> volume_forcing(const DeviceGrid& grid, const Communicator& world);
std::unique_ptr<StepTerm> point_sources(const DeviceGrid& grid);
std::unique_ptr<StepTerm> layer_damping(const DeviceGrid& grid);

/// The nodes at which the layers' damping reads both levels.
Region layer_reach(const Subdomain& local);

}  // namespace overwave
