#include "stepping/point_sampler.hpp"

#include <algorithm>

#include "kernels/forcing.hpp"
#include "operators/node_roles.hpp"
#include "overset/point_finder.hpp"
#include "stepping/stepper_parts.hpp"

namespace overwave {
namespace {

/// A row for each point, over the nodes of its block that this rank owns.
SparseRows own_weights(const Share& share, const std::vector<Vec3>& points) {
  const Problem& problem = share.problem;
  const PointFinder finder(problem.overset);
  SparseRows rows;
  for (const Vec3& x : points) {
    const Donor block = finder.block_at(x).value();
    const auto add = [&](const Index3& node, double weight) {
      const StoredPatch* patch = share.layout.find(problem.partition.owner(block.grid, node));
      if (patch != nullptr) rows.add(patch->slot(node), weight);
    };
    for_each_donor_node(problem.overset.grids[block.grid], block, problem.overset.order + 1, add);
    rows.end_row();
  }
  return rows;
}

}  // namespace

struct PointSampler::State {
  const Fields& fields;
  Communicator world;
  std::size_t points;
  DeviceRows rows{};
  Array<double> waiting{};
  std::size_t taken = 0;  ///< values in `waiting`
  std::vector<double> collected{};
};

PointSampler::PointSampler(const Stepper& stepper, const std::vector<Vec3>& points,
                           const Communicator& world)
    : state_(std::make_unique<State>(State{stepper.parts().fields, world, points.size()})) {
  world.together([&] {
    const std::size_t takes = std::clamp<std::size_t>((1 << 20) / (points.size() + 1), 1, 256);
    state_->rows = {"overwave::sample_rows", own_weights(stepper.parts().grid, points)};
    state_->waiting = uninitialised<double>("overwave::samples", takes * points.size());
    state_->collected.reserve(state_->waiting.size());
  });
}

PointSampler::~PointSampler() = default;

void PointSampler::take() {
  State& s = *state_;
  with_values(s.fields.current, [&](auto u) {
    take_samples(Space(), s.rows.views(), u, slice(s.waiting, s.taken, s.points));
  });
  s.taken += s.points;
}

bool PointSampler::full() const { return state_->taken == state_->waiting.size(); }

const std::vector<double>& PointSampler::collect() {
  State& s = *state_;
  s.collected.resize(s.taken);
  if (s.taken == 0) return s.collected;
  Kokkos::deep_copy(HostValues<double>(s.collected.data(), s.taken), slice(s.waiting, 0, s.taken));
  s.world.sum(s.collected.data(), static_cast<int>(s.taken));
  s.taken = 0;
  return s.collected;
}

}  // namespace overwave
