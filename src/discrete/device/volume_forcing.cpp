#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "core/formula/split_exponentials.hpp"
#include "discrete/device/formulas/box_forcing.hpp"
#include "discrete/device/formulas/listed_formulas.hpp"
#include "discrete/device/formulas/stored_shapes.hpp"
#include "discrete/sources/source_weights.hpp"
#include "physics/function_formulas.hpp"

namespace overwave {
namespace {

/// The nearest node that is not beyond a side.
Index3 within_sides(const DiscreteGrid& grid, Index3 node) {
  for (int axis = 0; axis < grid.dimension; ++axis) {
    node[axis] = std::clamp(node[axis], grid.nodes.lo[axis], grid.nodes.end(axis, 1));
  }
  return node;
}

/// The function need not be defined beyond a wall, or before t = 0: those values serve only to
/// take differences.
double continued(const Function& f, const DiscreteGrid& grid, const Index3& stored, double time) {
  const Index3 node = grid.wrapped(stored);
  const double value = f.value(grid.position(node), {}, time);
  if (std::isfinite(value)) return value;
  return f.value(grid.position(within_sides(grid, node)), {}, std::max(time, 0.0));
}

/// The term of a step that a forcing f gives, as in `StepWeights`, outside the absorbing layers.
///
/// The shape of each product is evaluated once, and kept only where it is not negligible. A rest
/// that has a program is never stored on boxes. On curved grids the device evaluates it once a
/// step, and keeps it for three. The host does that everywhere for a rest without a program.
class VolumeForcing final : public StepTerm {
 public:
  /// Collective.
  VolumeForcing(const DeviceGrid& grid, const Communicator& world)
      : grid_(grid),
        world_(world),
        forcing_(grid.discrete.problem.excitation->forcing),
        forced_((grid.advanced & grid.stated()) - grid.cut),
        points_(grid.nothing()) {
    add_products();
    if (forcing_.rest) add_rest();
    host_ = std::vector<double>();
  }

  const Region& points() const override { return points_; }

  void prepare(const TimeLevels& u, const WallData* /*data*/) override {
    for (std::size_t n = 0; n < products_.size(); ++n) {
      ThreeLevels signal{};
      for (int level = 0; level < 3; ++level) {
        signal[level] = checked_value(*forcing_.products[n].signal, time_of(u.step + level - 1),
                                      grid_.discrete.problem.time.end);
      }
      const auto [group, shape] = products_[n];
      groups_[group].weigh(shape, forcing_weights(grid_.discrete.plan, u.step == 0, signal));
    }
    if (on_boxes_) on_boxes_->prepare(u);
    if (!forcing_.rest) return;
    sample_rest(u.step);
    for (int level = 0; rest_ && level < 3; ++level) {
      ThreeLevels signal{};
      signal[level] = 1;
      rest_->weigh(static_cast<int>((u.step + level + 2) % 3),
                   forcing_weights(grid_.discrete.plan, u.step == 0, signal));
    }
  }

  void subtract_from(const AnyField& previous) const override {
    // The boxes come first, since they measure their work by U(n-1) as it stands.
    if (on_boxes_) on_boxes_->subtract_from(previous);
    for (const StoredShapes& group : groups_) group.subtract_from(previous);
    if (rest_) rest_->subtract_from(previous);
  }

  void check() const override {
    if (failed_step_.size() == 0) return;
    const long long own = download(failed_step_)[0];
    const double first = -world_.max(own < 0 ? -HUGE_VAL : -static_cast<double>(own));
    if (first == HUGE_VAL) return;
    // The device has only said when. The host finds where.
    const auto step = static_cast<std::int64_t>(first);
    for (std::int64_t n = step - 1; n <= step + 1; ++n)
      world_.together([&] { find_failure(time_of(n)); });
    throw InputError(forcing_.rest->origin(),
                     fmt::format("the value is not finite near t = {:.6g}", time_of(step)),
                     "Make it defined throughout the domain, with no quotient of numbers so "
                     "small that they round to zero.");
  }

  double unsampled_work() const override { return on_boxes_ ? on_boxes_->work() : 0; }

  std::vector<Sample> samples() const override { return samples_; }

 private:
  double time_of(std::int64_t step) const {
    return static_cast<double>(step) * grid_.discrete.plan.scheme.data_step;
  }

  /// Calls visit(patch, node), with the patch's place in the layout.
  template <class Visit>
  static void for_each_in(const Region& region, const Visit& visit) {
    for (std::size_t n = 0; n < region.sets.size(); ++n)
      for_each_node(region.sets[n], [&](const Index3& node) { visit(n, node); });
  }

  int slot_of(std::size_t patch, const Index3& node) const {
    return grid_.layout.patches()[patch].slot(node);
  }

  [[noreturn]] void refuse(const Function& function, std::size_t patch, const Index3& node,
                           double time) const {
    const DiscreteGrid& grid = grid_.grid(grid_.layout.patches()[patch]);
    throw InputError(
        function.origin(),
        fmt::format("the value is not finite at {}, t = {:.6g}",
                    describe_position(grid.position(node), grid.dimension), std::max(time, 0.0)),
        "Make it defined throughout the domain.");
  }

  void find_failure(double time) const {
    for_each_in(forced_, [&](std::size_t n, const Index3& node) {
      if (!std::isfinite(
              continued(*forcing_.rest, grid_.grid(grid_.layout.patches()[n]), node, time)))
        refuse(*forcing_.rest, n, node, time);
    });
  }

  /// Fills `host_` at these nodes, and finds the largest value at a forced point.
  void evaluate(const Function& function, double time, const Region& nodes) {
    host_.resize(grid_.layout.size());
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
        if (!std::isfinite(value) && forced_.sets[n].contains(node))
          refuse(function, n, node, time);
        if (!std::isfinite(value)) value = 0;
      });
      for_each_node(nodes.sets[n] & forced_.sets[n], [&](const Index3& node) {
        host_size_ = std::max(host_size_, std::abs(host_[patch.slot(node)]));
      });
    }
  }

  /// The points at which a shape matters. Leaves the shape in `host_`. Collective.
  Region support_of(const Function& shape) {
    world_.together([&] { evaluate(shape, 0, SpatialOperator::reach(grid_, forced_, 2)); });
    const double floor = negligible_forcing * world_.max(host_size_);
    SlotSet matters(static_cast<int>(host_.size()));
    for (std::size_t slot = 0; slot < host_.size(); ++slot)
      if (std::abs(host_[slot]) > floor) matters.add(slot);
    return forced_ & SpatialOperator::reach(grid_, grid_.marked(matters), 2);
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
          due = std::max(due + 0.5 + turn, 0.01);  // or the next node is picked, however small
        }
        samples_.push_back({n, node, 1 / chance});
      });
    }
  }

  /// Products share a launch and the points that they are stored at, unless they are so large and
  /// so far apart that this would double their memory.
  void add_products() {
    constexpr std::int64_t few_points = 65536;
    struct Group {
      Region points;
      int shapes;
      std::int64_t needed;
    };
    struct Shape {
      Region read;
      std::vector<double> values;
      double size;
    };
    std::vector<Group> groups;
    std::vector<Shape> shapes;
    for (const Product& product : forcing_.products) {
      const Region points = support_of(*product.shape);
      points_ = points_ | points;
      add_samples(points);
      Shape& shape =
          shapes.emplace_back(Shape{SpatialOperator::reach(grid_, points, 2), {}, host_size_});
      for_each_in(shape.read, [&](std::size_t n, const Index3& node) {
        shape.values.push_back(host_[slot_of(n, node)]);
      });
      auto group = std::find_if(groups.begin(), groups.end(), [&](const Group& other) {
        return other.shapes < ShapeWeights::most &&
               (other.points | points).size() * (other.shapes + 1) <=
                   2 * (other.needed + points.size()) + few_points;
      });
      if (group == groups.end()) group = groups.insert(group, {points, 0, 0});
      products_.emplace_back(group - groups.begin(), group->shapes);
      *group = {group->points | points, group->shapes + 1, group->needed + points.size()};
    }
    world_.together([&] {
      for (const Group& group : groups) groups_.emplace_back(grid_, group.points, group.shapes);
      for (std::size_t product = 0; product < shapes.size(); ++product) {
        const Shape shape = std::move(shapes[product]);
        const double* next = shape.values.data();
        for_each_in(shape.read,
                    [&](std::size_t n, const Index3& node) { host_[slot_of(n, node)] = *next++; });
        const auto [group, number] = products_[product];
        groups_[group].store(number, shape.read, host_, shape.size);
      }
    });
  }

  /// A CPU gains by factors that whole rows share. The rows of a rotated box share none.
  Program for_boxes(Program program) {
    const auto is_rotated = [](const DiscreteGrid& grid) {
      return grid.is_box() && grid.mapping->tangents({})[0][1] != 0;
    };
    const std::vector<DiscreteGrid>& grids = grid_.discrete.grids;
    if (!runs_on_host || !program.stored.empty() ||
        std::any_of(grids.begin(), grids.end(), is_rotated))
      return program;
    if (auto split = compiler_.compile(split_exponentials(formula_of(forcing_.rest))))
      program.chunked = std::move(split->chunked);
    return program;
  }

  void add_rest() {
    Region points = forcing_.rest_support ? support_of(*forcing_.rest_support) : forced_;
    points_ = points_ | points;
    const std::optional<Program> program = compiler_.compile(formula_of(forcing_.rest));
    world_.together([&] {
      if (program) {
        failed_step_ = upload("overwave::forcing_failure", std::vector<long long>{-1});
        const Region boxes = plain_box_nodes(grid_, points - grid_.with_edges(points));
        if (boxes.size() > 0)
          on_boxes_.emplace(grid_, boxes, compiler_, for_boxes(*program), failed_step_);
        points = points - boxes;
      }
      if (points.size() == 0) return;
      rest_.emplace(grid_, points, 3);
      const std::vector<Sample> all = every_one(points);  // the rest may be large at any of them
      samples_.insert(samples_.end(), all.begin(), all.end());
      if (program) list_points(*program);
    });
  }

  /// The stored values include dt^2, which gives them the range of the field.
  void list_points(const Program& program) {
    std::vector<ListedFormulas::Group> groups{{program, {}}};
    std::vector<ShapeSlot> slots;
    for_each_in(rest_->read(), [&](std::size_t n, const Index3& stored) {
      const StoredPatch& patch = grid_.layout.patches()[n];
      const DiscreteGrid& grid = grid_.grid(patch);
      const Index3 node = grid.wrapped(stored);
      ListedPoint point{variables_at(grid.position(node)), {}};
      if (const Index3 inside = within_sides(grid, node); inside != node)
        point.stand_in = variables_at(grid.position(inside));
      groups[0].points.push_back(point);
      slots.push_back({rest_->slot(n, stored), forced_.sets[n].contains(stored),
                       grid_.discrete.weights(patch.grid).forcing * squared_step()});
    });
    listed_ = ListedFormulas(groups);
    listed_slots_ = upload("overwave::forcing_slots", slots);
  }

  double squared_step() const { return std::pow(grid_.discrete.plan.dt, 2); }

  void sample_on_device(int shape, double time, std::int64_t step) {
    rest_->store(shape, 1 / squared_step(), [&](auto values, auto laplacian) {
      using Real = typename decltype(values)::value_type;
      for_each_value("overwave::sample_forcing", grid_.space, listed_.views(),
                     compiler_.uniforms(time), compiler_.uniforms(std::max(time, 0.0)),
                     StoreShape<Real>{listed_slots_.data(), values.data(), laplacian.data(),
                                      failed_step_.data(), step});
    });
  }

  void sample_rest(std::int64_t step) {
    const bool on_device = failed_step_.size() > 0;
    const auto sample = [&] {
      for (std::int64_t n = step - 1; rest_ && n <= step + 1; ++n) {
        if (center_ && std::abs(n - *center_) <= 1) continue;
        const auto shape = static_cast<int>((n + 3) % 3);
        if (on_device) {
          sample_on_device(shape, time_of(n), step);
        } else {
          evaluate(*forcing_.rest, time_of(n), rest_->read());
          rest_->store(shape, rest_->read(), host_, host_size_);
        }
      }
    };
    on_device ? sample() : world_.together(sample);
    center_ = step;
  }

  const DeviceGrid& grid_;
  Communicator world_;
  const Forcing& forcing_;
  Region forced_, points_;
  std::vector<double> host_;  ///< by slot of the time levels
  double host_size_ = 0;
  std::vector<Sample> samples_;
  std::vector<StoredShapes> groups_;
  std::vector<std::pair<std::size_t, int>> products_;  ///< the group of each, and its number there

  FormulaCompiler compiler_;
  Array<long long> failed_step_;  ///< empty unless the rest has a program
  std::optional<BoxForcingTerm> on_boxes_;
  std::optional<StoredShapes> rest_;  ///< numbered by the step's remainder after 3
  ListedFormulas listed_;
  Array<ShapeSlot> listed_slots_;
  std::optional<std::int64_t> center_;
};

}  // namespace

std::unique_ptr<StepTerm> volume_forcing(const DeviceGrid& grid, const Communicator& world) {
  return std::make_unique<VolumeForcing>(grid, world);
}

}  // namespace overwave
