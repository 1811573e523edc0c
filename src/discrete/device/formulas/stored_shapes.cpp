#include "discrete/device/formulas/stored_shapes.hpp"

#include <cmath>

namespace overwave {
namespace {

/// Fields of zeros that lie end to end.
std::vector<AnyField> fields_in_a_row(const char* label, std::size_t count, std::size_t stride,
                                      bool single) {
  std::vector<AnyField> fields;
  with_precision(single, [&](auto real) {
    const auto all = staggered<decltype(real)>(label, count * stride);
    ask_for_huge_pages(all);
    Kokkos::deep_copy(all, 0);
    for (std::size_t n = 0; n < count; ++n)
      fields.emplace_back(Array<decltype(real)>(slice(all, n * stride, stride)));
  });
  return fields;
}

}  // namespace

ForcingShare forcing_weights(const StepPlan& plan, bool first_step, const ThreeLevels& signal) {
  const double value = plan.dt * plan.dt * weighted(value_weights(first_step), signal.data());
  const double second = plan.dt * plan.dt * weighted(second_weights(first_step), signal.data());
  return {value + plan.scheme.explicit_step.forcing_tt * second,
          plan.scheme.accuracy.time == 4 ? value : 0};
}

StoredShapes::Support::Support(const DeviceGrid& grid, const Region& points)
    : read(SpatialOperator::reach(grid, points, 2)),
      band(grid, read),
      nodes(grid.nodes(points, band, grid.levels)),
      laplacian(grid, points - grid.self_adjoint(points), band, 2, grid.single()) {}

StoredShapes::StoredShapes(const DeviceGrid& grid, const Region& points, int count)
    : grid_(grid),
      fourth_order_(grid.discrete.plan.scheme.accuracy.time == 4),
      support_(std::make_unique<Support>(grid, points)),
      units_(count, 1) {
  weights_.count = count;
  weights_.stride = (support_->band.size() + row_alignment - 1) / row_alignment * row_alignment;
  values_ = fields_in_a_row("overwave::forcing_shapes", count, weights_.stride, grid.single());
  laplacians_ = fourth_order_ ? fields_in_a_row("overwave::forcing_laplacians", count,
                                                weights_.stride, grid.single())
                              : values_;
}

void StoredShapes::store(int shape, const Region& nodes, const std::vector<double>& host,
                         double size) {
  const double unit = size > 0 ? std::ldexp(1.0, std::ilogb(size)) : 1;
  store(shape, unit, [&](auto values, auto laplacian) {
    using Real = typename decltype(values)::value_type;
    std::vector<Real> packed(values.size());
    for (std::size_t n = 0; n < nodes.sets.size(); ++n) {
      for (const StoredPatch& window : support_->band.windows(n)) {
        for_each_node(nodes.sets[n].clipped(window.stored), [&](const Index3& node) {
          packed[window.slot(node)] =
              static_cast<Real>(host[grid_.layout.patches()[n].slot(node)] / unit);
        });
      }
    }
    Kokkos::deep_copy(grid_.space, laplacian, 0);
    Kokkos::deep_copy(values, HostValues<const Real>(packed.data(), packed.size()));
  });
}

void StoredShapes::weigh(int shape, const ForcingShare& share) {
  weights_.plain[shape] = -units_[shape] * share.plain;
  weights_.laplacian[shape] = -units_[shape] * share.laplacian;
}

void StoredShapes::subtract_from(const AnyField& previous) const {
  bool acts = false;
  for (int n = 0; n < weights_.count; ++n)
    acts = acts || weights_.plain[n] != 0 || weights_.laplacian[n] != 0;
  if (!acts) return;
  with_precision(previous.single(), [&](auto real) {
    add_shapes(grid_.space, support_->nodes, weights_, values_[0].as(real), laplacians_[0].as(real),
               previous.as(real));
  });
}

}  // namespace overwave
