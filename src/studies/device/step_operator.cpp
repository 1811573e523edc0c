#include "studies/step_operator.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>
#include <utility>

#include "discrete/cut/cut_operator.hpp"
#include "discrete/device/field_sums.hpp"
#include "discrete/dissipation.hpp"
#include "discrete/node_roles.hpp"
#include "studies/arnoldi.hpp"
#include "time/device/integrator.hpp"
#include "time/planner.hpp"

namespace overwave {
namespace {

/// The phase that a lightly damped mode gains in a step. Differences are divided by it, so that
/// the two halves of such a mode are alike in size, and the map is nearly normal.
constexpr double typical_phase = 0.25;

bool fixes_mean(const DiscreteGrid& grid, const GridMask& mask) {
  if (grid.cut && grid.cut->pins) return true;
  for (int face = 0; face < 2 * grid.dimension; ++face) {
    const Boundary* wall = grid.boundary(face);
    if (wall == nullptr || wall->a == 0) continue;
    if (!mask.discretisation.clipped(grid.nodes.face(face / 2, face % 2)).empty()) return true;
  }
  return false;
}

}  // namespace

Discretisation homogeneous(Discretisation discrete) {
  for (DiscreteGrid& grid : discrete.grids) {
    for (std::optional<Boundary>& wall : grid.boundaries) {
      if (wall) wall->data = nullptr;
      if (wall) wall->forced = false;
    }
  }
  for (Boundary& wall : discrete.problem.boundaries) wall.data = nullptr;
  discrete.problem.scheme.precision = Precision::double_words;  // rounding would hide slow growth
  discrete.problem.exact = nullptr;
  discrete.problem.excitation = nullptr;
  discrete.problem.incident = nullptr;
  discrete.problem.initial = {nullptr, nullptr, 1};
  return discrete;
}

template <class Visit>
void StepOperator::for_each_point(Visit visit) const {
  std::size_t n = 0;
  for (const Piece& piece : pieces_) {
    for_each_node(piece.nodes, [&](const Index3& node) { visit(n++, piece.grid, node); });
  }
  for (const auto& [grid, extra] : extras_)
    visit(n++, grid, discrete_.overset.masks[grid].extras[extra]);
}

StepOperator::StepOperator(const Discretisation& discrete, Stepper& stepper,
                           const Communicator& world)
    : discrete_(discrete), stepper_(stepper), world_(world) {
  const OversetGrid& overset = discrete.overset;
  body_ = connected_grids(overset, std::vector<bool>(overset.grids.size(), true));
  floating_.assign(body_.size(), true);
  for (std::size_t grid = 0; grid < body_.size(); ++grid) {
    if (fixes_mean(discrete.grids[grid], overset.masks[grid])) floating_[body_[grid]] = false;
    const IndexSet advanced = advanced_nodes(discrete.grids[grid], overset.masks[grid]);
    for (const int number : discrete.partition.of_grid[grid]) {
      const Patch& patch = discrete.partition.patches[number];
      if (patch.rank != world.rank()) continue;
      pieces_.push_back({number, patch.grid, patch.nodes, advanced.clipped(patch.nodes)});
      points_ += pieces_.back().nodes.size();
    }
  }
  extras_ = own_extras(overset, discrete.partition, world.rank());
  points_ += extras_.size();
  random_ = read();
  dimension_ = world.sum(static_cast<double>(random_.size()));
  // The later digits of the random values are as good as new ones.
  for (std::size_t n = points_; n < random_.size(); ++n)
    random_[n] = std::remainder(1e6 * random_[n - points_], 2);
  remove_means(random_);
  normalise(random_, world);
}

template <class Visit>
void StepOperator::for_each_part(const StateField& field, Visit visit) const {
  for (const Piece& piece : pieces_) {
    const IndexBox box = field.within(piece.box);
    if (!box.empty() && std::binary_search(field.grids.begin(), field.grids.end(), piece.grid))
      visit(piece.patch, box, piece.nodes.clipped(box));
  }
}

/// The stepper's fields as they are.
Vector StepOperator::read() const {
  Vector values;
  values.reserve(random_.size());
  for (const StateField& field : stepper_.fields()) {
    if (field.is_guess) continue;
    for_each_part(field, [&](int patch, const IndexBox& box, const IndexSet& nodes) {
      Vector all(box.size());
      field.read(patch, box, all.data());
      for (const Span& span : nodes.spans()) {
        const double* first = &all[box.offset(span.first())];
        values.insert(values.end(), first, first + span.length());
      }
    });
    if (!field.read_extras) continue;
    values.resize(values.size() + field.extra_places.size());
    field.read_extras(values.data() + values.size() - field.extra_places.size());
  }
  return values;
}

void StepOperator::write(const Vector& values) {
  const double* next = values.data();
  for (const StateField& field : stepper_.fields()) {
    if (field.is_guess) continue;
    for_each_part(field, [&](int patch, const IndexBox& box, const IndexSet& nodes) {
      Vector all(box.size());
      for (const Span& span : nodes.spans()) {
        std::copy_n(next, span.length(), &all[box.offset(span.first())]);
        next += span.length();
      }
      field.write(patch, box, all.data());
    });
    if (field.write_extras)
      field.write_extras(std::exchange(next, next + field.extra_places.size()));
  }
  stepper_.integrator().resume(1);  // any step but the first, which has a formula of its own
}

void StepOperator::remove_means(Vector& state) const {
  // An impedance wall damps the mode t, which then stays in the search.
  const auto absorbs = [](const Boundary& wall) { return wall.admittance != nullptr; };
  const bool has_walls = std::any_of(discrete_.problem.boundaries.begin(),
                                     discrete_.problem.boundaries.end(), absorbs);
  Vector sums(3 * body_.size());
  for_each_point([&](std::size_t n, int grid, const Index3&) {
    double* sum = &sums[3 * body_[grid]];
    sum[0] += 1;
    sum[1] += state[n];
    sum[2] += state[points_ + n];
  });
  world_.sum(sums.data(), static_cast<int>(sums.size()));
  for_each_point([&](std::size_t n, int grid, const Index3&) {
    if (!floating_[body_[grid]]) return;
    const double* sum = &sums[3 * body_[grid]];
    state[n] -= sum[1] / sum[0];
    if (!has_walls) state[points_ + n] -= sum[2] / sum[0];
  });
}

void StepOperator::load(const Vector& state) {
  Vector fields = state;
  for (std::size_t n = 0; n < points_; ++n)
    fields[points_ + n] = state[n] - typical_phase * state[points_ + n];
  write(fields);
}

HostOperator StepOperator::power(std::int64_t steps) {
  return {world_, static_cast<int>(random_.size()),
          [this, steps](const Vector& state, Vector& result) {
            load(state);
            for (std::int64_t step = 0; step < steps; ++step) stepper_.integrator().step();
            steps_ += steps;
            result = read();
            for (std::size_t n = 0; n < points_; ++n)
              result[points_ + n] = (result[n] - result[points_ + n]) / typical_phase;
            remove_means(result);
          }};
}

void StepOperator::weigh_points() {
  std::map<std::tuple<int, Index3, int>, double> cut_masses;
  for (int grid = 0; grid < static_cast<int>(discrete_.grids.size()); ++grid) {
    const CutOperator* cut = discrete_.grids[grid].cut.get();
    for (int n = 0; cut != nullptr && n < cut->stepped; ++n)
      cut_masses[{grid, cut->unknowns[n].node, cut->unknowns[n].extra}] = cut->unknowns[n].mass;
  }
  const std::size_t first_extra = points_ - extras_.size();
  for_each_point([&](std::size_t n, int number, const Index3& node) {
    const DiscreteGrid& grid = discrete_.grids[number];
    const auto cut =
        cut_masses.find({number, node, n < first_extra ? -1 : extras_[n - first_extra].second});
    root_masses_.push_back(
        std::sqrt(cut != cut_masses.end()
                      ? cut->second
                      : laplacian_coefficients(grid, node).mass() * quadrature_weight(grid, node)));
  });
}

Vector StepOperator::step_from(Level level, const Vector& values) {
  if (root_masses_.empty()) weigh_points();
  Vector fields(random_.size());
  for (std::size_t n = 0; n < points_; ++n)
    fields[static_cast<int>(level) * points_ + n] = values[n] / root_masses_[n];
  write(fields);
  stepper_.integrator().step();
  ++steps_;
  fields = read();
  fields.resize(points_);
  for (std::size_t n = 0; n < points_; ++n) fields[n] *= root_masses_[n];
  return fields;
}

Vector StepOperator::times_f(const Vector& level) {
  Vector result = step_from(Level::current, level);
  for (std::size_t n = 0; n < points_; ++n) result[n] = 2 * level[n] - result[n];
  return result;
}

Vector StepOperator::filtered(const Vector& level, const Vector& weights) {
  const Vector pull = times_f(level);
  Vector fields(random_.size());
  for (std::size_t n = 0; n < points_; ++n) {
    fields[n] = level[n] / root_masses_[n];
    fields[points_ + n] = (level[n] - pull[n] / 2) / root_masses_[n];
  }
  write(fields);
  Integrator& integrator = stepper_.integrator();
  const DeviceGrid& grid = integrator.grid;
  const State& state = integrator.state();
  const IterationSpace nodes = grid.nodes_and_extras(grid.advanced);
  const AnyField sum = zero_field("overwave::filtered_level", grid.layout.size(), false);
  for (std::size_t n = 0; n < weights.size(); ++n) {
    if (n > 0) integrator.step();
    combine(grid.space, nodes, 1, sum, weights[n], state.current, sum);
  }
  steps_ += static_cast<std::int64_t>(weights.size()) - 1;
  combine(grid.space, nodes, 1, sum, 0, sum, state.current);
  fields = read();
  fields.resize(points_);
  for (std::size_t n = 0; n < points_; ++n) fields[n] *= root_masses_[n];
  return fields;
}

void StepOperator::show(const Vector& level) {
  Vector fields(random_.size());
  std::array<double, 2> extremes{};
  for (std::size_t n = 0; n < points_; ++n) fields[n] = level[n] / root_masses_[n];
  for (std::size_t n = 0; n < points_ - extras_.size(); ++n)
    extremes = {std::max(extremes[0], fields[n]), std::max(extremes[1], -fields[n])};
  world_.max(extremes.data(), 2);
  for (double& value : fields) value /= extremes[0] >= extremes[1] ? extremes[0] : -extremes[1];
  write(fields);
}

bool StepOperator::symmetric() {
  const auto level = [&](std::size_t number) {
    return Vector(random_.data() + number * points_, random_.data() + (number + 1) * points_);
  };
  const Vector x = level(0), y = level(1);
  Vector loss = step_from(Level::previous, x);
  for (std::size_t n = 0; n < points_; ++n) loss[n] += x[n];
  const double one_way = dot(y, times_f(x), world_), other_way = dot(x, times_f(y), world_);
  return std::abs(one_way - other_way) + std::sqrt(dot(loss, loss, world_)) < 1e-11;
}

bool StepOperator::conservative() {
  return has_conserved_energy(discrete_) ? damped_nodes(discrete_, 0).empty() : symmetric();
}

bool StepOperator::restoring() const {
  const SchemeSpec& scheme = discrete_.problem.scheme;
  for (const Boundary& wall : discrete_.problem.boundaries) {
    if (wall.a * wall.b < 0) return false;
  }
  for (std::size_t number = 0; number < discrete_.grids.size(); ++number) {
    // The term in L L takes less than L gives up to a CFL number of 1.5 at least.
    if (discrete_.plan.implicit[number] ? scheme.tunes_paper_step()
                                        : discrete_.plan.cfl[number] > 1.2)
      return false;
  }
  return true;
}

bool StepOperator::has_penalty() const {
  return std::any_of(discrete_.grids.begin(), discrete_.grids.end(),
                     [](const DiscreteGrid& grid) { return grid.cut && grid.cut->pins; });
}

StepOperator::Place StepOperator::peak(const Vector& state) const {
  Place place;
  double own = -1;
  for_each_point([&](std::size_t n, int grid, const Index3& node) {
    if (std::abs(state[n]) <= own) return;
    own = std::abs(state[n]);
    place = {grid, node};
  });
  const double largest = world_.max(own);
  const double holder = world_.max(own == largest ? world_.rank() : 0);
  world_.broadcast(&place, sizeof place, static_cast<int>(holder));
  return place;
}

}  // namespace overwave
