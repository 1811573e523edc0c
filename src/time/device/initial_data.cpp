#include "time/device/monitor.hpp"

#include <cmath>

#include "discrete/device/field_sums.hpp"
#include "discrete/layers.hpp"
#include "geometry/absorbing_layer.hpp"

namespace overwave {
namespace {

/// Uniform in [-1, 1], and a function of the node alone, so that no rank count changes it.
/// The mixing step is SplitMix64's.
double random_value(std::uint64_t seed, int grid, const Index3& node) {
  std::uint64_t state = seed;
  for (const int part : {0, grid, node[0], node[1], node[2]}) {
    state += 0x9e3779b97f4a7c15 + static_cast<std::uint32_t>(part);
    state = (state ^ (state >> 30)) * 0xbf58476d1ce4e5b9;
    state = (state ^ (state >> 27)) * 0x94d049bb133111eb;
    state ^= state >> 31;
  }
  return std::ldexp(static_cast<double>(state >> 11), -52) - 1;
}

/// `weight` gives the share of the function at a node.
template <class Weight>
void evaluate(const DeviceGrid& grid, const FunctionPtr& function, double time,
              const Weight& weight, const AnyField& result) {
  if (!function) return;
  const auto value = [&](int number, const Index3& node) {
    const DiscreteGrid& component = grid.discrete.grids[number];
    const double share = weight(number, node);
    return share == 0 ? 0 : share * function->value(component.position(node), {}, time);
  };
  grid.fill(value, function->origin(), result);
}

/// 1 in the stated domain, and 0 in a layer.
auto stated_share(const DeviceGrid& grid) {
  return [&grids = grid.discrete.grids](int number, const Index3& node) {
    return stated_nodes(grids[number]).contains(node) ? 1.0 : 0.0;
  };
}

}  // namespace

ExactField::ExactField(const DeviceGrid& grid, FunctionPtr function)
    : grid_(grid),
      function_(std::move(function)),
      real_(zero_field("overwave::exact_real", grid.layout.size(), grid.single())) {
  if (!harmonic()) return;
  imaginary_ = zero_field("overwave::exact_imaginary", grid.layout.size(), grid.single());
  const auto amplitude = [&](int number, const Index3& node) {
    if (stated_share(grid)(number, node) == 0) return std::complex<double>();
    return function_->amplitude(grid.discrete.grids[number].position(node), {});
  };
  grid.fill(amplitude, function_->origin(), real_, imaginary_);
}

double ExactField::max_error(const IterationSpace& nodes, const AnyField& u, double time) const {
  if (!harmonic()) {
    evaluate(grid_, function_, time, stated_share(grid_), real_);
    return max_difference(grid_.space, nodes, u, 1, real_, 0, real_);
  }
  const double phase = *function_->frequency() * time;
  return max_difference(grid_.space, nodes, u, std::cos(phase), real_, std::sin(phase), imaginary_);
}

void ExactField::extrapolate_back(const IterationSpace& nodes, double lag,
                                  const AnyField& result) const {
  combine(grid_.space, nodes, 1, real_, -lag * *function_->frequency(), imaginary_, result);
}

void set_initial_data(const DeviceGrid& grid, const ExactField* exact, const TimeLevels& levels) {
  const InitialSpec& initial = grid.discrete.problem.initial;
  const IterationSpace nodes = grid.nodes(grid.shown);
  const double dt = grid.discrete.plan.dt;
  const LayerTaper taper(grid.discrete);
  if (exact != nullptr && exact->harmonic() && !taper.has_layers() &&
      initial.u == grid.discrete.problem.exact) {
    exact->extrapolate_back(nodes, 0, levels.current);
    exact->extrapolate_back(nodes, dt, levels.previous);
    return;
  }
  if (const auto seed = initial.random_seed) {
    grid.fill(
        [&](int number, const Index3& node) {
          return stated_share(grid)(number, node) * random_value(*seed, number, node);
        },
        "", levels.current);
  } else {
    evaluate(grid, initial.u, 0, taper, levels.current);
    evaluate(grid, initial.ut, 0, taper, levels.previous);
  }
  combine(grid.space, nodes, 1, levels.current, -dt, levels.previous, levels.previous);
}

}  // namespace overwave
