#include "time/device/monitor.hpp"

#include <fmt/format.h>

#include <cfloat>
#include <cmath>
#include <map>

#include "discrete/device/field_sums.hpp"
#include "geometry/absorbing_layer.hpp"
#include "overset/bounds.hpp"
#include "physics/incident_wave.hpp"
#include "physics/time_harmonic.hpp"
#include "time/planner.hpp"
#include "time/remedy.hpp"

namespace overwave {
namespace {

/// The work is measured only roughly, but never short by a factor anywhere near this.
constexpr double blow_up_factor = 100;

/// The square of the field must be finite too, for the energy.
constexpr double largest_field = 1e140;

template <GridKind Kind>
using KindConstant = std::integral_constant<GridKind, Kind>;

template <int Dim, class Real>
double energy_of(const DeviceGrid& grid, const NodesByKind& nodes, Values<Real> current,
                 Input<Real> previous, double lag) {
  const auto of_kind = [&](auto kind, const IterationSpace& some) {
    return scaled_energy<Dim, decltype(kind)::value, Real>(
        grid.space, some, grid.tables.curved(Real{}), grid.tables.medium(Real{}).squared_speed,
        current, previous, lag);
  };
  return of_kind(KindConstant<GridKind::box>(), nodes.box) +
         of_kind(KindConstant<GridKind::orthogonal>(), nodes.orthogonal) +
         of_kind(KindConstant<GridKind::skewed>(), nodes.skewed);
}

/// The differences on the face of a matched layer, and those in it, are no gradients.
Region smooth_nodes(const Subdomain& local) {
  return local.region([&](const StoredPatch& patch) {
    return IndexSet(intersection(patch.nodes, unmatched_nodes(local.grid(patch), 1)));
  });
}

/// The weights of the trapezoid rule along an axis, on the lines where they are not 1. The face of
/// a matched layer is extrapolated from the two lines before it.
std::map<int, double> trapezoid_weights(const DiscreteGrid& grid, int axis) {
  const IndexBox inside = intersection(stated_nodes(grid), unmatched_nodes(grid, 1));
  std::map<int, double> weights;
  const auto add = [&](int line, double more) {
    weights.try_emplace(line, 1).first->second += more;
  };
  for (const int side : {0, 1}) {
    if (grid.boundary(2 * axis + side) == nullptr) continue;
    const int last = inside.end(axis, side);
    const bool extrapolated = last != stated_nodes(grid).end(axis, side);
    add(last, extrapolated ? 1 : -0.5);
    if (extrapolated) add(last + (inside.extent(axis) > 1 ? 1 - 2 * side : 0), -0.5);
  }
  return weights;
}

/// The nodes of an integral over the stated domain.
std::map<double, Region> by_trapezoid_weight(const Subdomain& local) {
  const Region smooth = smooth_nodes(local);
  std::map<double, Region> all;
  for (std::size_t n = 0; n < smooth.sets.size(); ++n) {
    const StoredPatch& patch = local.layout.patches()[n];
    std::multimap<double, IndexSet> parts{{1.0, local.mask(patch).exclusive & smooth.sets[n]}};
    for (int axis = 0; axis < local.discrete.overset.dimension; ++axis) {
      std::multimap<double, IndexSet> next;
      for (auto& [weight, nodes] : parts) {
        for (const auto& [line, factor] : trapezoid_weights(local.grid(patch), axis)) {
          IndexBox plane = patch.nodes;
          plane.lo[axis] = line;
          plane.hi[axis] = line + 1;
          nodes = nodes - next.emplace(weight * factor, nodes.clipped(plane))->second;
        }
        next.emplace(weight, std::move(nodes));
      }
      parts = std::move(next);
    }
    for (const auto& [weight, nodes] : parts) {
      if (nodes.empty()) continue;
      IndexSet& part = all.try_emplace(weight, local.nothing()).first->second.sets[n];
      part = part | nodes;
    }
  }
  return all;
}

}  // namespace

Monitor::Monitor(Integrator& integrator)
    : integrator_(integrator),
      grid_(integrator.grid),
      state_(integrator.state()),
      world_(integrator.world),
      shown_(grid_.nodes(grid_.shown & grid_.stated())),
      reported_scale_(world_.max(grid_.tables.fastest_squared())),
      volume_(std::pow(bounds_of(grid_.discrete.overset.grids).radius(),
                       grid_.discrete.overset.dimension)) {
  const DeviceGrid& grid = grid_;
  in_layers_ = energy_nodes((grid.advanced - grid.stated() - grid.cut) & smooth_nodes(grid));
  for (const auto& [weight, region] : by_trapezoid_weight(grid))
    by_weight_.emplace_back(weight, energy_nodes(region));

  const Problem& problem = grid.discrete.problem;
  if (const FunctionPtr added = field_added_to_output(problem);
      added && harmonic_settings(problem) == nullptr) {
    world_.together([&] { hidden_.emplace(grid, sum_of(nullptr, -1, added)); });
  }
  if (has_conserved_energy(grid.discrete)) world_.together([&] { conserved_.emplace(grid); });

  accept();
}

void Monitor::accept() {
  const WorkMeter& meter = integrator_.meter();
  // Rough data on tiny cells has more energy half a step away. Data in the layers may come inside.
  const double now = energy(0);
  const double own =
      std::max(now, energy(0.5)) + energy(in_layers_, 0.5) + meter.stored(state_.current);
  initial_ = world_.sum(own);
  explained_ = std::max(explained_, initial_);
  accepted_step_ = state_.step;
  earlier_work_ = world_.sum(work());
  size_at_last_look_ = world_.max(max_abs(grid_.space, shown_, state_.current));
  rounding_ =
      std::max(rounding_, size_at_last_look_ * (grid_.single() ? FLT_EPSILON : DBL_EPSILON));
}

Monitor::EnergyNodes Monitor::energy_nodes(const Region& region) const {
  const Region edged = grid_.with_edges(region);
  return {grid_.nodes_by_kind(region - edged, grid_.levels, grid_.levels), grid_.nodes(edged)};
}

double Monitor::energy(const EnergyNodes& nodes, double lag) const {
  double sum = 0;
  grid_.dispatch(state_.current, [&](auto dimension, auto /*order*/, auto real) {
    const auto current = state_.current.as(real), previous = state_.previous.as(real);
    sum = energy_of<dimension()>(grid_, nodes.by_kind, current, previous, lag) +
          sum_over("overwave::edge_energy", grid_.space, nodes.with_edges,
                   EdgeEnergy<decltype(real)>{grid_.tables.edges(real), current.data(),
                                              previous.data(), lag, dimension()});
  });
  return 0.5 * sum / std::pow(grid_.discrete.plan.dt, 2);
}

/// This rank's part. Collective.
double Monitor::energy(double lag) const {
  double sum = integrator_.cut() != nullptr ? integrator_.cut()->energy(state_, lag) : 0;
  for (const auto& [weight, nodes] : by_weight_) sum += weight * energy(nodes, lag);
  return sum;
}

/// This rank's part.
double Monitor::work() const {
  return integrator_.meter().work() +
         (integrator_.cut() != nullptr ? integrator_.cut()->work() : 0);
}

double Monitor::conserved_energy() {
  double own = 0;
  const auto look = [&] { own = conserved_->of(state_); };
  state_.step == 0 ? integrator_.look_ahead(look) : look();
  return world_.sum(own);
}

/// Names the place where the field changes fastest, since a mean that drifts does not mark the
/// cause.
void Monitor::blow_up(const std::string& finding) const {
  const Discretisation& discrete = grid_.discrete;
  double fastest = -1, there = 0;
  const StoredPatch* holder = nullptr;
  Index3 place{};
  std::vector<double> now, before;
  const Region nodes = grid_.shown & grid_.stated();
  for (std::size_t n = 0; n < nodes.sets.size(); ++n) {
    const StoredPatch& patch = grid_.layout.patches()[n];
    for (const IndexBox& slab : slabs_of(patch.nodes, discrete.overset.dimension)) {
      now.resize(slab.size());
      before.resize(slab.size());
      grid_.read(state_.current, patch, slab, now.data());
      grid_.read(state_.previous, patch, slab, before.data());
      for_each_node(nodes.sets[n].clipped(slab), [&](const Index3& node) {
        const std::int64_t at = slab.offset(node);
        if (magnitude(now[at] - before[at]) <= fastest) return;
        fastest = magnitude(now[at] - before[at]);
        there = std::max(magnitude(now[at]), magnitude(before[at]));
        holder = &patch;
        place = node;
      });
    }
  }
  const double overall = world_.max(fastest);
  world_.together([&] {
    if (fastest < overall) return;
    const DiscreteGrid& grid = grid_.grid(*holder);
    throw RunError(
        discrete.problem.file,
        fmt::format(R"(the run blew up at t = {:.6g}, step {}: {}|u| is {} at {} in grid "{}")",
                    discrete.time_of_step(state_.step), state_.step, finding,
                    there < largest_double ? fmt::format("{:.3g}", there) : "not finite",
                    describe_position(grid.position(place), grid.dimension), grid.name),
        remedy_for_growth(discrete, holder->grid, place, fastest / there / discrete.plan.dt));
  });
}

/// Returns the energy.
double Monitor::check_energy(double size) {
  const Discretisation& discrete = grid_.discrete;
  const WorkMeter& meter = integrator_.meter();
  // At the start the two levels give the velocity at t = 0, not half a step before.
  std::array<double, 3> sums{energy(state_.step == 0 ? 0 : 0.5), work(),
                             meter.released(state_.current) + meter.onset()};
  world_.sum(sums.data(), 3);
  const auto [now, done, at_walls] = sums;
  explained_ = std::max(explained_, initial_ + std::abs(done - earlier_work_) + at_walls);
  size_at_last_look_ = size;

  // Each step may add noise to every node: rounding errors, and a share of what a forcing puts into
  // the ghost points, whose work is not measured.
  const double stiffest = *std::max_element(discrete.plan.cfl.begin(), discrete.plan.cfl.end());
  const double noise = rounding_ * std::max(1.0, stiffest) +
                       world_.max(integrator_.wall_data().largest_forced_ghost()) / 30;
  const double allowed = explained_ + static_cast<double>(state_.step) *
                                          std::pow(noise / discrete.plan.dt, 2) * volume_;
  // A wave that is being switched on at first grows by decades in a step, ahead of its work.
  const auto& wave = discrete.problem.incident;
  const bool dawning = wave && discrete.time_of_step(state_.step) < wave->ramp / 4;
  if (state_.step != accepted_step_ && !dawning && now > blow_up_factor * allowed) {
    blow_up(fmt::format("its energy is {:.3g} times what its data explains, and ", now / allowed));
  }
  return now;
}

double Monitor::largest_value() const {
  for (const auto& term : integrator_.forcing()) term->check();
  const WallData& data = integrator_.wall_data();
  std::array<double, 2> largest{max_abs(grid_.space, shown_, state_.current),
                                data.failed() ? 1.0 : 0.0};
  world_.max(largest.data(), 2);
  if (largest[1] > 0) world_.together([&] { data.check(); });
  if (largest[0] > largest_field) blow_up("");
  return largest[0];
}

void Monitor::check() {
  const double size = largest_value();
  if (size > 2 * size_at_last_look_) check_energy(size);
}

Diagnostics Monitor::diagnose(const ExactField* exact) {
  const double time = grid_.discrete.time_of_step(state_.step);
  const double size = largest_value();
  Diagnostics result{time, size, reported_scale_ * check_energy(size), {}};
  if (conserved_) result.energy = reported_scale_ * conserved_energy();
  const auto distance_from = [&](const ExactField& other) {
    double distance = 0;
    world_.together([&] { distance = other.max_error(state_.current, time); });
    return world_.max(distance);
  };
  if (exact != nullptr) result.max_error = distance_from(*exact);
  if (hidden_) result.max_abs = distance_from(*hidden_);
  return result;
}

}  // namespace overwave
