#pragma once

#include <cstdint>
#include <vector>

#include "analysis/dense.hpp"
#include "stepping/stepper.hpp"

namespace overwave {

/// The problem with zero wall data and forcing, and random initial data.
Problem homogeneous(Problem problem);

/// The time step of a homogeneous problem, as a linear map. A state holds U(n) at this rank's
/// advanced points, and then a multiple of U(n) - U(n-1). Where constants solve the problem, states
/// have zero mean, which leaves out the modes 1 and t and no other. Methods are collective.
class StepOperator {
 public:
  /// The stepper must be new.
  StepOperator(const Problem& problem, Stepper& stepper, const Communicator& world);

  const Communicator& world() const { return world_; }

  /// The length of a state over all ranks.
  double dimension() const { return dimension_; }

  /// The same for any number of ranks.
  const Vector& random_state() const { return random_; }

  void advance(Vector& state, std::int64_t steps);
  std::int64_t steps_taken() const { return steps_; }

  /// The step is U(n+1) + U(n-1) = C U(n) with C symmetric under the trapezoid rule, as in a plain
  /// box. Each eigenvalue is then real or on the unit circle.
  bool conservative();

  /// Makes the state the stepper's field.
  void load(const Vector& state);

  struct Place {
    int grid = 0;
    Index3 node{};
  };
  /// Where U(n) is largest.
  Place peak(const Vector& state) const;

 private:
  struct Piece {
    int patch, grid;
    IndexBox box;
    IndexSet nodes;
  };

  template <class Visit>
  void for_each_point(Visit visit) const;
  Vector read(Level level) const;
  void write(Level level, const Vector& values);
  void remove_means(Vector& state) const;

  const Problem& problem_;
  Stepper& stepper_;
  Communicator world_;
  std::vector<Piece> pieces_;
  std::vector<int> body_;       ///< by grid: the lowest grid that it is joined to
  std::vector<bool> floating_;  ///< by body: no wall fixes its mean
  std::size_t points_ = 0;
  double dimension_ = 0;
  Vector random_;
  std::int64_t steps_ = 0;
};

}  // namespace overwave
