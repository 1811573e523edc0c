#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "discrete/device/spatial_operator.hpp"
#include "discrete/sources/source_weights.hpp"
#include "kernels/forcing.hpp"

namespace overwave {
namespace {

/// Of a shape's peak.
constexpr double negligible = 1e-18;

/// The function need not be defined beyond a wall, or before t = 0: those values serve only to
/// take differences.
double continued(const Function& f, const DiscreteGrid& grid, const Index3& stored, double time) {
  Index3 node = grid.wrapped(stored);
  const double value = f.value(grid.position(node), {}, time);
  if (std::isfinite(value)) return value;
  for (int axis = 0; axis < grid.dimension; ++axis) {
    node[axis] = std::clamp(node[axis], grid.nodes.lo[axis], grid.nodes.end(axis, 1));
  }
  return f.value(grid.position(node), {}, std::max(time, 0.0));
}

/// The points at which a shape matters.
struct Support {
  Support(const DeviceGrid& grid, const Region& points)
      : read(SpatialOperator::reach(grid, points, 2)),
        band(grid, read),
        nodes(grid.nodes(points, band, grid.levels)),
        laplacian(grid, points, band, 2, grid.single()) {}

  Region read;  ///< by L_2 at the points
  Band band;
  IterationSpace nodes;
  SpatialOperator laplacian;
};

/// A shape F and L_2 F, in units of a power of two so that single precision can hold them.
struct StoredShape {
  std::shared_ptr<const Support> support;
  AnyField values, laplacian;
  double unit = 1;
  ShapeWeights weights{};
};

/// The term of a step that a forcing f gives, as in `StepWeights`, outside the absorbing layers.
///
/// The shape of each product is evaluated once, and kept only where it is not negligible. Any rest
/// is evaluated on the host once a step, and kept for three steps.
class VolumeForcing final : public StepTerm {
 public:
  /// Collective.
  VolumeForcing(const DeviceGrid& grid, const Communicator& world)
      : grid_(grid),
        world_(world),
        forcing_(grid.discrete.problem.excitation->forcing),
        fourth_order_(grid.discrete.plan.scheme.accuracy.time == 4),
        forced_(grid.advanced & grid.stated()),
        points_(grid.nothing()),
        host_(grid.layout.size()) {
    for (const Product& product : forcing_.products)
      store(products_.emplace_back(make_shape(support_of(product.shape))));
    if (!forcing_.rest) {
      host_ = std::vector<double>();
      return;
    }
    const auto support = support_of(forcing_.rest_support);
    for (int level = 0; level < 3; ++level) rest_.push_back(make_shape(support));
    samples_ = every_one(points_);  // the rest may be large at any of them
  }

  const Region& points() const override { return points_; }

  void prepare(const TimeLevels& u, const WallData* /*data*/) override {
    const StepPlan& plan = grid_.discrete.plan;
    const auto weigh = [&](StoredShape& shape, const ThreeLevels& signal) {
      const double value = plan.dt * plan.dt * weighted(value_weights(u.step == 0), signal.data());
      const double second =
          plan.dt * plan.dt * weighted(second_weights(u.step == 0), signal.data());
      shape.weights = {shape.unit * (value + plan.scheme.explicit_step.forcing_tt * second),
                       fourth_order_ ? shape.unit * value : 0};
    };
    for (std::size_t n = 0; n < products_.size(); ++n) {
      ThreeLevels signal{};
      for (int level = 0; level < 3; ++level) {
        const double time = static_cast<double>(u.step + level - 1) * plan.scheme.data_step;
        signal[level] =
            checked_value(*forcing_.products[n].signal, time, grid_.discrete.problem.time.end);
      }
      weigh(products_[n], signal);
    }
    if (!forcing_.rest) return;
    sample_rest(u.step);
    for (int level = 0; level < 3; ++level) {
      ThreeLevels signal{};
      signal[level] = 1;
      weigh(rest_[(u.step + level + 2) % 3], signal);
    }
  }

  void subtract_from(const AnyField& previous) const override {
    for (const std::vector<StoredShape>* shapes : {&products_, &rest_}) {
      for (const StoredShape& shape : *shapes) {
        if (shape.weights.plain == 0 && shape.weights.laplacian == 0) continue;
        with_precision(previous.single(), [&](auto real) {
          add_shape(grid_.space, shape.support->nodes,
                    {-shape.weights.plain, -shape.weights.laplacian}, shape.values.as(real),
                    shape.laplacian.as(real), previous.as(real));
        });
      }
    }
  }

  std::vector<Sample> samples() const override { return samples_; }

 private:
  /// Fills `host_` at these nodes, and finds the largest value at a forced point.
  void evaluate(const Function& function, double time, const Region& nodes) {
    host_size_ = 0;
    for (std::size_t n = 0; n < nodes.sets.size(); ++n) {
      const StoredPatch& patch = grid_.layout.patches()[n];
      const DiscreteGrid& grid = grid_.grid(patch);
      const double factor = grid_.discrete.weights(patch.grid).forcing;
      for_each_node_in_threads(nodes.sets[n], [&](const Index3& node) {
        host_[patch.slot(node)] = factor * continued(function, grid, node, time);
      });
      for_each_node(nodes.sets[n], [&](const Index3& node) {
        double& value = host_[patch.slot(node)];
        if (!std::isfinite(value) && forced_.sets[n].contains(node)) {
          throw InputError(function.origin(),
                           fmt::format("the value is not finite at {}, t = {:.6g}",
                                       describe_position(grid.position(node), grid.dimension),
                                       std::max(time, 0.0)),
                           "Make it defined throughout the domain.");
        }
        if (!std::isfinite(value)) value = 0;
      });
      for_each_node(nodes.sets[n] & forced_.sets[n], [&](const Index3& node) {
        host_size_ = std::max(host_size_, std::abs(host_[patch.slot(node)]));
      });
    }
  }

  /// Leaves the shape in `host_`. A null one stands for a shape that matters everywhere.
  std::shared_ptr<const Support> support_of(const FunctionPtr& shape) {
    Region points = forced_;
    if (shape) {
      world_.together([&] { evaluate(*shape, 0, SpatialOperator::reach(grid_, forced_, 2)); });
      const double floor = negligible * world_.max(host_size_);
      std::vector<bool> matters(host_.size());
      for (std::size_t slot = 0; slot < host_.size(); ++slot)
        matters[slot] = std::abs(host_[slot]) > floor;
      points = forced_ & SpatialOperator::reach(grid_, grid_.marked(matters), 2);
    }
    points_ = points_ | points;
    if (shape) add_samples(points);
    return std::make_shared<const Support>(grid_, points);
  }

  StoredShape make_shape(std::shared_ptr<const Support> support) const {
    StoredShape shape;
    shape.support = std::move(support);
    world_.together([&] {
      const int slots = shape.support->band.size();
      shape.values = zero_field("overwave::forcing_shape", slots, grid_.single());
      shape.laplacian = fourth_order_
                            ? zero_field("overwave::forcing_laplacian", slots, grid_.single())
                            : shape.values;
    });
    return shape;
  }

  /// Picks a few thousand of the points, each with a chance that follows its value in `host_`. The
  /// golden ratio spreads the picks so that they cannot fall into step with the rows.
  void add_samples(const Region& points) {
    const double wanted = std::max(16.0, 2048.0 / static_cast<double>(points.sets.size()));
    double turn = 0;
    for (std::size_t n = 0; n < points.sets.size(); ++n) {
      const auto size = [&](const Index3& node) {
        return std::abs(host_[grid_.layout.patches()[n].slot(node)]);
      };
      double total = 0;
      for_each_node(points.sets[n], [&](const Index3& node) { total += size(node); });
      double due = 0.5;
      for_each_node(points.sets[n], [&](const Index3& node) {
        const double chance = total > 0 ? std::min(1.0, wanted * size(node) / total) : 0;
        if (chance < 1) {
          if (chance == 0 || (due -= chance) > 0) return;
          turn = std::fmod(turn + 0.6180339887498949, 1);
          due += 0.5 + turn;
        }
        samples_.push_back({n, node, 1 / chance});
      });
    }
  }

  /// Takes the shape from `host_`.
  void store(StoredShape& shape) const {
    const Support& support = *shape.support;

    shape.unit = host_size_ > 0 ? std::ldexp(1.0, std::ilogb(host_size_)) : 1;
    with_precision(grid_.single(), [&](auto real) {
      using Real = decltype(real);
      std::vector<Real> packed(support.band.size());
      for (std::size_t n = 0; n < support.read.sets.size(); ++n) {
        for (const StoredPatch& window : support.band.windows(n)) {
          for_each_node(support.read.sets[n].clipped(window.stored), [&](const Index3& node) {
            packed[window.slot(node)] =
                static_cast<Real>(host_[grid_.layout.patches()[n].slot(node)] / shape.unit);
          });
        }
      }
      Kokkos::deep_copy(shape.values.as(real),
                        HostValues<const Real>(packed.data(), packed.size()));
      if (fourth_order_) Kokkos::deep_copy(grid_.space, shape.laplacian.as(real), 0);
    });
    if (fourth_order_) support.laplacian.apply(shape.values, shape.laplacian);
  }

  void sample_rest(std::int64_t step) {
    world_.together([&] {
      for (std::int64_t n = step - 1; n <= step + 1; ++n) {
        if (center_ && std::abs(n - *center_) <= 1) continue;
        StoredShape& shape = rest_[(n + 3) % 3];
        evaluate(*forcing_.rest, static_cast<double>(n) * grid_.discrete.plan.scheme.data_step,
                 shape.support->read);
        store(shape);
      }
    });
    center_ = step;
  }

  const DeviceGrid& grid_;
  Communicator world_;
  const Forcing& forcing_;
  bool fourth_order_;  ///< in time
  Region forced_, points_;
  std::vector<double> host_;  ///< by slot of the time levels
  double host_size_ = 0;
  std::vector<Sample> samples_;
  std::vector<StoredShape> products_;
  std::vector<StoredShape> rest_;  ///< by the step's remainder after 3
  std::optional<std::int64_t> center_;
};

}  // namespace

std::unique_ptr<StepTerm> volume_forcing(const DeviceGrid& grid, const Communicator& world) {
  return std::make_unique<VolumeForcing>(grid, world);
}

}  // namespace overwave
