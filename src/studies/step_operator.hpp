#pragma once

#include <cstdint>
#include <vector>

#include "linear/linear_operator.hpp"
#include "studies/dense.hpp"
#include "time/stepper.hpp"

namespace overwave {

/// The problem with zero wall data and forcing, and random initial data.
Discretisation homogeneous(Discretisation discrete);

/// The time step of a homogeneous problem, as a linear map. A state holds the fields of the
/// stepper at this rank's advanced points, one after the other, with a multiple of U(n) - U(n-1) in
/// place of U(n-1). Where constants solve the problem, states have zero mean, which leaves out the
/// modes 1 and t and no other. Methods are collective.
class StepOperator {
 public:
  /// The stepper must be new.
  StepOperator(const Discretisation& discrete, Stepper& stepper, const Communicator& world);

  const Communicator& world() const { return world_; }

  /// The length of a state over all ranks.
  double dimension() const { return dimension_; }

  /// The same for any number of ranks.
  const Vector& random_state() const { return random_; }

  /// The map of this many steps. Its result may be its operand.
  HostOperator power(std::int64_t steps);
  std::int64_t steps_taken() const { return steps_; }

  /// Whether the step is U(n+1) - 2 U(n) + U(n-1) = -F U(n), with F symmetric under the nodes'
  /// masses, as in a plain box. Each eigenvalue is then real or on the unit circle.
  bool symmetric();

  /// The same, or it is the quotient of two such matrices.
  bool conservative();

  /// F times one level, where both are scaled by the roots of the masses.
  Vector times_f(const Vector& level);

  /// The sum of weight(n) U(n), where U starts at rest from the level. Both are scaled likewise.
  Vector filtered(const Vector& level, const Vector& weights);

  /// Makes such a level the stepper's field, with a peak of 1.
  void show(const Vector& level);

  /// Whether F has no negative eigenvalue, by construction.
  bool restoring() const;

  /// Whether that also rests on the penalty at the wall of a body being large enough.
  bool has_penalty() const;

  /// The values of one level that this rank has.
  std::size_t points() const { return points_; }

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
  /// Calls visit(patch, box, nodes) for each piece of a field of the state.
  template <class Visit>
  void for_each_part(const StateField& field, Visit visit) const;
  void weigh_points();
  Vector read() const;
  void write(const Vector& values);
  /// The level after one step from fields that are all zero but for this one, scaled as for
  /// `times_f`.
  Vector step_from(Level level, const Vector& values);
  void remove_means(Vector& state) const;

  const Discretisation& discrete_;
  Stepper& stepper_;
  Communicator world_;
  std::vector<Piece> pieces_;
  std::vector<ExtraNumber> extras_;  ///< in a level they follow the pieces
  std::vector<int> body_;            ///< by grid: the lowest grid that it is joined to
  std::vector<bool> floating_;       ///< by body: no wall fixes its mean
  std::size_t points_ = 0;
  double dimension_ = 0;
  Vector random_, root_masses_;
  std::int64_t steps_ = 0;
};

}  // namespace overwave
