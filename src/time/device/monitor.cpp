#include "time/device/monitor.hpp"

#include <fmt/format.h>

#include <cmath>

#include "discrete/device/field_sums.hpp"
#include "geometry/absorbing_layer.hpp"
#include "overset/bounds.hpp"
#include "physics/incident_wave.hpp"
#include "physics/time_harmonic.hpp"

namespace overwave {
namespace {

/// Focusing and resonance stay far below this multiple of what the data explains.
constexpr double blow_up_factor = 1e6;

template <int Dim, class Real>
double energy_of(const DeviceGrid& grid, const NodesByKind& nodes, Values<Real> current,
                 Input<Real> previous, double lag) {
  double sum = 0;
  for_each_kind<Dim, 2>(nodes, [&](auto kind, const IterationSpace& of_kind) {
    sum += scaled_energy<Dim, decltype(kind)::value, Real>(
        grid.space, of_kind, grid.tables.curved(Real{}), grid.tables.medium(Real{}).squared_speed,
        current, previous, lag);
  });
  return sum;
}

}  // namespace

Monitor::Monitor(const Integrator& integrator)
    : integrator_(integrator),
      grid_(integrator.grid),
      state_(integrator.state()),
      world_(integrator.world),
      shown_(grid_.nodes(grid_.shown & grid_.stated())) {
  const DeviceGrid& grid = grid_;
  std::vector<Region> on_walls{grid.region(
      [&](const StoredPatch& patch) { return grid.mask(patch).exclusive.clipped(patch.nodes); })};
  for (int axis = 0; axis < grid.discrete.overset.dimension; ++axis) {
    const Region ends = grid.region([&](const StoredPatch& patch) {
      IndexSet walls;
      for (const int side : {0, 1}) {
        if (grid.grid(patch).boundary(2 * axis + side) == nullptr) continue;
        walls = walls | IndexSet(intersection(stated_nodes(grid.grid(patch)).face(axis, side),
                                              patch.nodes));
      }
      return walls;
    });
    on_walls.push_back(on_walls.back() & ends);
    for (int n = axis; n >= 0; --n) {
      on_walls[n] = on_walls[n] - ends;
      if (n > 0) on_walls[n] = on_walls[n] | (on_walls[n - 1] & ends);
    }
  }
  for (const Region& region : on_walls)
    by_walls_.push_back(grid.nodes_by_kind(region, grid.levels, grid.levels));

  const Problem& problem = grid.discrete.problem;
  if (const FunctionPtr added = field_added_to_output(problem);
      added && harmonic_settings(problem) == nullptr) {
    world_.together([&] { hidden_.emplace(grid, sum_of(nullptr, -1, added)); });
  }

  const double drift =
      max_difference(grid_.space, shown_, state_.current, 1, state_.previous, 0, state_.previous);
  scale_ = world_.max(drift * static_cast<double>(grid.discrete.plan.steps));
  accept();
}

void Monitor::accept() {
  scale_ = std::max(scale_, world_.max(max_abs(grid_.space, shown_, state_.current)));
}

RunError Monitor::blow_up(double size) const {
  const Discretisation& discrete = grid_.discrete;
  const double time = discrete.time_of_step(state_.step);
  std::vector<double> row;
  for (std::size_t n = 0; n < grid_.shown.sets.size(); ++n) {
    const StoredPatch& patch = grid_.layout.patches()[n];
    for (const Span& span : grid_.shown.sets[n].spans()) {
      row.resize(span.length());
      grid_.read(state_.current, patch, {span.first(), {span.end, span.j + 1, span.k + 1}},
                 row.data());
      for (int i = 0; i < span.length(); ++i) {
        if (magnitude(row[i]) < size) continue;
        const DiscreteGrid& grid = grid_.grid(patch);
        const double cfl = discrete.plan.cfl[patch.grid];
        return {discrete.problem.file,
                fmt::format(
                    R"(the run blew up at t = {:.6g}, step {:.0f}: |u| is {} at {} in grid "{}")",
                    time, time / discrete.plan.dt,
                    size < largest_double ? fmt::format("{:.3g}", size) : "not finite",
                    describe_position(grid.position(shifted(span.first(), 0, i)), grid.dimension),
                    grid.name),
                !discrete.plan.implicit[patch.grid] && cfl > 1
                    ? fmt::format("That grid is explicit at CFL {:.3g}. Lower time.cfl or time.dt "
                                  "to bring it below 1.",
                                  cfl)
                    : "Return [scheme], [scheme.upwind] and time.cfl to their defaults, and check "
                      "the signs of Robin walls."};
      }
    }
  }
  throw std::logic_error("the largest value was not found again");
}

double Monitor::check() const {
  const WallData& data = integrator_.wall_data();
  // A steady forcing fills the domain as t^2.
  const double forced = integrator_.largest_forcing() * std::pow(grid_.discrete.plan.steps, 2);
  const double own = max_abs(grid_.space, shown_, state_.current);
  std::array<double, 3> largest{own, std::max(data.scale(), forced), data.failed() ? 1.0 : 0.0};
  world_.max(largest.data(), 3);
  const double size = largest[0];
  // The square of the field must be finite too, for the energy.
  const double limit = std::min(blow_up_factor * std::max(scale_, largest[1]), 1e140);
  if (largest[2] > 0) world_.together([&] { data.check(); });
  if (size > limit) {
    world_.together([&] {
      if (own == size) throw blow_up(size);
    });
  }
  return size;
}

double Monitor::energy() const {
  // At the start the two levels give the velocity at t = 0, not half a step before.
  const double lag = state_.step == 0 ? 0 : 0.5;
  double sum = 0;
  double weight = 0.5 / std::pow(grid_.discrete.plan.dt, 2);
  for (const NodesByKind& nodes : by_walls_) {
    grid_.dispatch(state_.current, [&](auto dimension, auto /*order*/, auto real) {
      sum += weight * energy_of<dimension()>(grid_, nodes, state_.current.as(real),
                                             state_.previous.as(real), lag);
    });
    weight /= 2;
  }
  return world_.sum(sum);
}

Diagnostics Monitor::diagnose(const ExactField* exact) const {
  const double time = grid_.discrete.time_of_step(state_.step);
  Diagnostics result{time, check(), energy(), {}};
  const auto distance_from = [&](const ExactField& other) {
    double distance = 0;
    world_.together([&] { distance = other.max_error(shown_, state_.current, time); });
    return world_.max(distance);
  };
  if (exact != nullptr) result.max_error = distance_from(*exact);
  if (hidden_) result.max_abs = distance_from(*hidden_);
  return result;
}

}  // namespace overwave
