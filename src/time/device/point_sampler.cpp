
#include <algorithm>

#include "discrete/cut/cut_plan.hpp"
#include "discrete/sources/receiver_weights.hpp"
#include "kernels/forcing.hpp"
#include "time/device/integrator.hpp"

namespace overwave {
namespace {

/// A row for each point, over the nodes of its block that this rank owns.
SparseRows own_weights(const Subdomain& local, const std::vector<Vec3>& points) {
  const Discretisation& discrete = local.discrete;
  const PointFinder finder(discrete.overset);
  SparseRows rows;
  for (const Vec3& x : points) {
    if (const FoundProbe found = find_cut_receiver(discrete, x)) {
      for (const auto& [unknown, weight] : found->first->unknowns) {
        if (const auto slot = slot_of(local, found->second, unknown)) rows.add(*slot, weight);
      }
      rows.end_row();
      continue;
    }
    const auto [grid, stencil] = receiver_weights(discrete, finder, x);
    for (const auto& [node, weight] : stencil) {
      const StoredPatch* patch = local.layout.find(discrete.partition.owner(grid, node));
      if (patch != nullptr) rows.add(patch->slot(node), weight);
    }
    rows.end_row();
  }
  return rows;
}

}  // namespace

struct PointSampler::Parts {
  const Integrator& integrator;
  Communicator world;
  std::size_t points;
  DeviceRows rows{};
  Array<double> waiting{};
  std::size_t taken = 0;  ///< values in `waiting`
  std::vector<double> collected{};
};

PointSampler::PointSampler(const Stepper& stepper, const std::vector<Vec3>& points,
                           const Communicator& world)
    : parts_(std::make_unique<Parts>(Parts{stepper.integrator(), world, points.size()})) {
  world.together([&] {
    const std::size_t takes = std::clamp<std::size_t>((1 << 20) / (points.size() + 1), 1, 256);
    parts_->rows = {"overwave::sample_rows", own_weights(stepper.integrator().grid, points)};
    parts_->waiting = uninitialised<double>("overwave::samples", takes * points.size());
    parts_->collected.reserve(parts_->waiting.size());
  });
}

PointSampler::~PointSampler() = default;

void PointSampler::take() {
  Parts& s = *parts_;
  with_values(s.integrator.state().current, [&](auto u) {
    take_samples(s.integrator.grid.space, s.rows.views(), u, slice(s.waiting, s.taken, s.points));
  });
  s.taken += s.points;
}

bool PointSampler::full() const { return parts_->taken == parts_->waiting.size(); }

const std::vector<double>& PointSampler::collect() {
  Parts& s = *parts_;
  s.collected.resize(s.taken);
  if (s.taken == 0) return s.collected;
  Kokkos::deep_copy(HostValues<double>(s.collected.data(), s.taken), slice(s.waiting, 0, s.taken));
  s.world.sum(s.collected.data(), static_cast<int>(s.taken));
  s.taken = 0;
  return s.collected;
}

}  // namespace overwave
