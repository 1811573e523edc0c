#include "analysis/step_operator.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/arnoldi.hpp"
#include "operators/node_roles.hpp"

namespace overwave {
namespace {

/// The phase that a lightly damped mode gains in a step. Differences are divided by it, so that
/// the two halves of such a mode are alike in size, and the map is nearly normal.
constexpr double typical_phase = 0.25;

/// A stepper looks for a blow-up only at its 32nd step.
constexpr std::int64_t unwatched_steps = 30;

bool fixes_mean(const ComponentGrid& grid, const GridMask& mask) {
  for (int face = 0; face < 2 * grid.dimension; ++face) {
    const BoundarySpec* wall = wall_of(grid, face);
    if (wall == nullptr || wall->a == 0) continue;
    if (!mask.discretisation.clipped(grid.nodes.face(face / 2, face % 2)).empty()) return true;
  }
  return false;
}

}  // namespace

Problem homogeneous(Problem problem) {
  for (ComponentGrid& grid : problem.overset.grids) {
    for (auto& ends : grid.sides) {
      for (Side& side : ends) {
        if (side.wall) side.wall->data = nullptr;
      }
    }
  }
  problem.spec.scheme.precision = Precision::double_words;  // rounding would hide slow growth
  problem.spec.exact = nullptr;
  problem.spec.excitation = nullptr;
  problem.spec.incident = nullptr;
  problem.spec.initial = {nullptr, nullptr, 1};
  return problem;
}

template <class Visit>
void StepOperator::for_each_point(Visit visit) const {
  std::size_t n = 0;
  for (const Piece& piece : pieces_) {
    for_each_node(piece.nodes, [&](const Index3& node) { visit(n++, piece.grid, node); });
  }
}

StepOperator::StepOperator(const Problem& problem, Stepper& stepper, const Communicator& world)
    : problem_(problem), stepper_(stepper), world_(world) {
  const OversetGrid& overset = problem.overset;
  body_ = connected_grids(overset, std::vector<bool>(overset.grids.size(), true));
  floating_.assign(body_.size(), true);
  for (std::size_t grid = 0; grid < body_.size(); ++grid) {
    if (fixes_mean(overset.grids[grid], overset.masks[grid])) floating_[body_[grid]] = false;
    const IndexSet advanced = advanced_nodes(overset.grids[grid], overset.masks[grid]);
    for (const int number : problem.partition.of_grid[grid]) {
      const Patch& patch = problem.partition.patches[number];
      if (patch.rank != world.rank()) continue;
      pieces_.push_back({number, patch.grid, patch.nodes, advanced.clipped(patch.nodes)});
      points_ += pieces_.back().nodes.size();
    }
  }
  dimension_ = world.sum(2 * static_cast<double>(points_));

  // The later digits of the random values are as good as new ones.
  random_ = read(Level::current);
  for (std::size_t n = 0; n < points_; ++n) random_.push_back(std::remainder(1e6 * random_[n], 2));
  remove_means(random_);
  normalise(random_, world);
}

Vector StepOperator::read(Level level) const {
  Vector values;
  values.reserve(2 * points_);
  for (const Piece& piece : pieces_) {
    Vector box(piece.box.size());
    stepper_.read(level, piece.patch, piece.box, box.data());
    for (const Span& span : piece.nodes.spans()) {
      const double* first = &box[piece.box.offset(span.first())];
      values.insert(values.end(), first, first + span.length());
    }
  }
  return values;
}

void StepOperator::write(Level level, const Vector& values) {
  const double* next = values.data();
  for (const Piece& piece : pieces_) {
    Vector box(piece.box.size());
    for (const Span& span : piece.nodes.spans()) {
      std::copy_n(next, span.length(), &box[piece.box.offset(span.first())]);
      next += span.length();
    }
    stepper_.write(level, piece.patch, piece.box, box.data());
  }
}

void StepOperator::remove_means(Vector& state) const {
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
    state[points_ + n] -= sum[2] / sum[0];
  });
}

void StepOperator::load(const Vector& state) {
  Vector previous(points_);
  for (std::size_t n = 0; n < points_; ++n) {
    previous[n] = state[n] - typical_phase * state[points_ + n];
  }
  write(Level::current, state);
  write(Level::previous, previous);
  stepper_.resume(1);
}

void StepOperator::advance(Vector& state, std::int64_t steps) {
  load(state);
  for (std::int64_t step = 1; step <= steps; ++step) {
    stepper_.step();
    if (step % unwatched_steps == 0) stepper_.resume(1);
  }
  steps_ += steps;
  state = read(Level::current);
  const Vector previous = read(Level::previous);
  for (std::size_t n = 0; n < points_; ++n) {
    state.push_back((state[n] - previous[n]) / typical_phase);
  }
  remove_means(state);
}

bool StepOperator::conservative() {
  const auto middle = random_.begin() + static_cast<std::ptrdiff_t>(points_);
  const Vector x(random_.begin(), middle), y(middle, random_.end()), zero(points_);
  const auto next = [&](const Vector& current, const Vector& previous) {
    write(Level::current, current);
    write(Level::previous, previous);
    stepper_.resume(1);
    stepper_.step();
    return read(Level::current);
  };
  const Vector of_x = next(x, zero), of_y = next(y, zero), minus_x = next(zero, x);
  double asymmetry = 0;
  double loss = 0;
  for_each_point([&](std::size_t n, int grid, const Index3& node) {
    const double weight = trapezoid_weight(problem_.overset.grids[grid], node);
    asymmetry += weight * (y[n] * of_x[n] - x[n] * of_y[n]);
    loss += std::pow(x[n] + minus_x[n], 2);
  });
  return std::abs(world_.sum(asymmetry)) + std::sqrt(world_.sum(loss)) < 1e-11;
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
