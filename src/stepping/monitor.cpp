#include "stepping/monitor.hpp"

#include <fmt/format.h>

#include <cmath>

#include "case/functions.hpp"
#include "case/helmholtz_spec.hpp"
#include "case/incident_wave.hpp"
#include "geometry/absorbing_layer.hpp"
#include "kernels/measures.hpp"
#include "overset/bounds.hpp"
#include "stepping/dispatch.hpp"
#include "stepping/field_sums.hpp"

namespace overwave {
namespace {

/// Focusing and resonance stay far below this multiple of what the data explains.
constexpr double blow_up_factor = 1e6;

}  // namespace

Monitor::Monitor(const DeviceGrid& grid, const Communicator& world, const Fields& fields)
    : grid_(grid), world_(world), shown_(grid.runs(grid.shown & grid.stated())) {
  std::vector<Region> on_walls{grid.region(
      [&](const StoredPatch& patch) { return grid.mask(patch).exclusive.clipped(patch.nodes); })};
  for (int axis = 0; axis < grid.problem.overset.dimension; ++axis) {
    const Region ends = grid.region([&](const StoredPatch& patch) {
      IndexSet walls;
      for (const int side : {0, 1}) {
        if (grid.grid(patch).wall(axis, side) == nullptr) continue;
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
  for (const Region& region : on_walls) by_walls_.push_back(grid.runs_by_kind(region));

  const CaseSpec& spec = grid.problem.spec;
  if (const FunctionPtr added = field_added_to_output(spec);
      added && harmonic_settings(spec) == nullptr) {
    world.together([&] { hidden_.emplace(grid, sum_of(nullptr, -1, added)); });
  }

  const double drift =
      max_difference(shown_, fields.current, 1, fields.previous, 0, fields.previous);
  scale_ = world_.max(drift * static_cast<double>(grid.problem.plan.steps));
  accept(fields);
}

void Monitor::accept(const Fields& fields) {
  scale_ = std::max(scale_, world_.max(max_abs(shown_, fields.current)));
}

void Monitor::allow_forcing(double term) {
  // A steady forcing fills the domain as t^2.
  const auto steps = static_cast<double>(grid_.problem.plan.steps);
  forced_scale_ = std::max(forced_scale_, term * steps * steps);
}

RunError Monitor::blow_up(const Fields& fields, double size, double time) const {
  const Problem& problem = grid_.problem;
  std::vector<double> row;
  for (std::size_t n = 0; n < grid_.shown.sets.size(); ++n) {
    const StoredPatch& patch = grid_.layout.patches()[n];
    for (const Span& span : grid_.shown.sets[n].spans()) {
      row.resize(span.length());
      grid_.read(fields.current, patch, {span.first(), {span.end, span.j + 1, span.k + 1}},
                 row.data());
      for (int i = 0; i < span.length(); ++i) {
        if (magnitude(row[i]) < size) continue;
        const ComponentGrid& grid = grid_.grid(patch);
        const double cfl = problem.plan.cfl[patch.grid];
        return {problem.spec.file,
                fmt::format(
                    R"(the run blew up at t = {:.6g}, step {:.0f}: |u| is {} at {} in grid "{}")",
                    time, time / problem.plan.dt,
                    size < largest_double ? fmt::format("{:.3g}", size) : "not finite",
                    describe_position(grid.position(shifted(span.first(), 0, i)), grid.dimension),
                    grid.name),
                !problem.plan.implicit[patch.grid] && cfl > 1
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

double Monitor::check(const Fields& fields, const WallData& data, double time) const {
  const double own = max_abs(shown_, fields.current);
  std::array<double, 3> largest{own, std::max(data.scale(), forced_scale_),
                                data.failed() ? 1.0 : 0.0};
  world_.max(largest.data(), 3);
  const double size = largest[0];
  // The square of the field must be finite too, for the energy.
  const double limit = std::min(blow_up_factor * std::max(scale_, largest[1]), 1e140);
  if (largest[2] > 0) world_.together([&] { data.check(); });
  if (size > limit) {
    world_.together([&] {
      if (own == size) throw blow_up(fields, size, time);
    });
  }
  return size;
}

double Monitor::energy(const Fields& fields, double lag) const {
  const Space space;
  double sum = 0;
  double weight = 0.5 / std::pow(grid_.problem.plan.dt, 2);
  for (const RunsByKind& runs : by_walls_) {
    dispatch(grid_.problem.overset, fields.current, [&](auto dimension, auto /*order*/, auto real) {
      const auto c = grid_.coefficients(real);
      const auto speed = grid_.medium().squared_speed(real);
      const auto now = fields.current.as(real);
      const auto before = fields.previous.as(real);
      constexpr int d = dimension();
      sum += weight *
             (scaled_energy<d, GridKind::box>(space, runs.box, c, speed, now, before, lag) +
              scaled_energy<d, GridKind::orthogonal>(space, runs.orthogonal, c, speed, now, before,
                                                     lag) +
              scaled_energy<d, GridKind::skewed>(space, runs.skewed, c, speed, now, before, lag));
    });
    weight /= 2;
  }
  return world_.sum(sum);
}

Diagnostics Monitor::diagnose(const Fields& fields, const WallData& data, const ExactField* exact,
                              double time) const {
  // At the start the two levels give the velocity at t = 0, not half a step before.
  Diagnostics result{time, check(fields, data, time), energy(fields, time == 0 ? 0 : 0.5), {}};
  const auto distance_from = [&](const ExactField& other) {
    double distance = 0;
    world_.together([&] { distance = other.max_error(shown_, fields.current, time); });
    return world_.max(distance);
  };
  if (exact != nullptr) result.max_error = distance_from(*exact);
  if (hidden_) result.max_abs = distance_from(*hidden_);
  return result;
}

}  // namespace overwave
