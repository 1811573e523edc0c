#include "stepping/volume_forcing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "overset/bounds.hpp"
#include "overset/reach.hpp"
#include "stepping/field_sums.hpp"
#include "stepping/time_scheme.hpp"

namespace overwave {
namespace {

/// Of a shape's peak.
constexpr double negligible = 1e-18;

/// The function need not be defined beyond a wall, or before t = 0: those values serve only to
/// take differences.
double continued(const Function& f, const ComponentGrid& grid, const Index3& stored, double time) {
  Index3 node = grid.wrapped(stored);
  const double value = f.value(grid.position(node), {}, time);
  if (std::isfinite(value)) return value;
  for (int axis = 0; axis < grid.dimension; ++axis) {
    node[axis] = std::clamp(node[axis], grid.nodes.lo[axis], grid.nodes.end(axis, 1));
  }
  return f.value(grid.position(node), {}, std::max(time, 0.0));
}

/// The slots from the first node of a region to its last.
std::pair<int, int> slot_range(const Share& share, const Region& region) {
  int first = share.layout.size();
  int end = 0;
  for (std::size_t n = 0; n < region.sets.size(); ++n) {
    const std::vector<Span>& spans = region.sets[n].spans();
    if (spans.empty()) continue;
    const StoredPatch& patch = share.layout.patches()[n];
    first = std::min(first, patch.slot(spans.front().first()));
    end = std::max(end, patch.slot(spans.back().first()) + spans.back().length());
  }
  return {std::min(first, end), end};
}

}  // namespace

VolumeForcing::VolumeForcing(const DeviceGrid& grid, const std::array<Region, forced_sets>& sets,
                             const Fields& fields, const Communicator& world)
    : grid_(grid),
      world_(world),
      forcing_(grid.problem.spec.excitation->forcing),
      fourth_order_(fourth_order_in_time(grid.problem)),
      forced_(sets[every_point] & grid.stated()),
      host_(grid.layout.size()) {
  for (const Product& product : forcing_.products) {
    store(products_.emplace_back(make_term(support_of(product.shape, sets))), fields);
  }
  if (!forcing_.rest) {
    host_ = std::vector<double>();
    return;
  }
  const auto support = support_of(forcing_.rest_support, sets);
  for (int level = 0; level < 3; ++level) rest_.push_back(make_term(support));
}

/// Fills `host_` at these nodes, and finds the largest value at a forced point.
void VolumeForcing::evaluate(const Function& function, double time, const Region& nodes) {
  host_size_ = 0;
  for (std::size_t n = 0; n < nodes.sets.size(); ++n) {
    const StoredPatch& patch = grid_.layout.patches()[n];
    const ComponentGrid& grid = grid_.grid(patch);
    const double factor = harmonic_factor(grid_.problem, grid_.problem.plan.implicit[patch.grid]);
    const std::vector<Span>& spans = nodes.sets[n].spans();
#pragma omp parallel for schedule(dynamic) if (spans.size() > 32)
    for (auto span = spans.begin(); span < spans.end(); ++span) {
      for (Index3 node = span->first(); node[0] < span->end; ++node[0]) {
        host_[patch.slot(node)] = factor * continued(function, grid, node, time);
      }
    }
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
std::shared_ptr<const VolumeForcing::Support> VolumeForcing::support_of(
    const FunctionPtr& shape, const std::array<Region, forced_sets>& sets) {
  auto support = std::make_shared<Support>();
  support->points = forced_;
  if (shape) {
    world_.together([&] { evaluate(*shape, 0, grid_.reach(forced_, laplacian_reach, 1)); });
    const double floor = negligible * world_.max(host_size_);
    std::vector<bool> matters(host_.size());
    for (std::size_t slot = 0; slot < host_.size(); ++slot)
      matters[slot] = std::abs(host_[slot]) > floor;
    support->points = forced_ & grid_.reach(grid_.marked(matters), laplacian_reach, 1);
  }
  support->read = grid_.reach(support->points, laplacian_reach, 1);
  support->point_runs = grid_.runs(support->points);
  support->read_runs = grid_.runs(support->read);
  for (int set = 0; set < forced_sets; ++set)
    support->runs[set] = grid_.runs(support->points & sets[set]);
  if (fourth_order_) support->predictor.emplace(grid_, support->points);
  return support;
}

VolumeForcing::Term VolumeForcing::make_term(std::shared_ptr<const Support> support) const {
  Term term;
  term.support = std::move(support);
  world_.together([&] {
    term.shape = uninitialised<double>("overwave::forcing_shape", grid_.layout.size());
    term.stepped = fourth_order_
                       ? uninitialised<double>("overwave::forcing_stepped", grid_.layout.size())
                       : term.shape;
  });
  return term;
}

/// Takes the shape from `host_`.
void VolumeForcing::store(Term& term, const Fields& fields) {
  const Support& support = *term.support;
  const auto [first, end] = slot_range(grid_, support.read);
  if (first == end) return;
  Kokkos::deep_copy(slice(term.shape, first, end - first),
                    HostValues<const double>(&host_[first], end - first));
  term.size = host_size_;
  if (!fourth_order_) return;
  copy_points(support.read_runs, AnyField(term.shape), fields.scratch);
  set_zero(support.point_runs, fields.kept);
  support.predictor->advance({fields.scratch, fields.kept, {}, {}}, 2);
  copy_points(support.point_runs, fields.kept, AnyField(term.stepped));
}

void VolumeForcing::sample_rest(std::int64_t step, const Fields& fields) {
  world_.together([&] {
    for (std::int64_t n = step - 1; n <= step + 1; ++n) {
      if (center_ && std::abs(n - *center_) <= 1) continue;
      Term& term = rest_[(n + 3) % 3];
      evaluate(*forcing_.rest, static_cast<double>(n) * data_step(grid_.problem),
               term.support->read);
      store(term, fields);
    }
  });
  center_ = step;
}

double VolumeForcing::move_to(std::int64_t step, const Fields& fields) {
  const Problem& problem = grid_.problem;
  double largest = 0;
  const auto weigh = [&](Term& term, const ThreeLevels& levels) {
    const double square = problem.plan.dt * problem.plan.dt;
    const double value = square * weighted(value_weights(step == 0), levels.data());
    const double bend = square * weighted(bend_weights(step == 0), levels.data());
    term.weights = fourth_order_ ? ShapeWeights{value + bend / 12, value} : ShapeWeights{value, 0};
    largest = std::max(largest, term.size * (std::abs(value) + std::abs(bend)));
  };
  for (std::size_t n = 0; n < products_.size(); ++n) {
    ThreeLevels levels{};
    for (int level = 0; level < 3; ++level) {
      const double time = static_cast<double>(step + level - 1) * data_step(problem);
      levels[level] = checked_value(*forcing_.products[n].signal, time, problem.spec.time.end);
    }
    weigh(products_[n], levels);
  }
  if (!forcing_.rest) return largest;
  sample_rest(step, fields);
  for (int level = 0; level < 3; ++level) {
    ThreeLevels levels{};
    levels[level] = 1;
    weigh(rest_[(step + level + 2) % 3], levels);
  }
  return largest;
}

void VolumeForcing::add(ForcedSet set, double scale, const AnyField& result) const {
  for (const std::vector<Term>* terms : {&products_, &rest_}) {
    for (const Term& term : *terms) {
      const ShapeWeights weights{scale * term.weights.plain, scale * term.weights.curved};
      if (weights.plain == 0 && weights.curved == 0) continue;
      with_values(result, [&](auto values) {
        add_shape(Space(), term.support->runs[set], weights, term.shape, term.stepped, values);
      });
    }
  }
}

}  // namespace overwave
