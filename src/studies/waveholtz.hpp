// How crowded the natural frequencies round omega are, and how near the nearest is.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "time/stepper.hpp"

namespace overwave {

enum class Part { real, imaginary };

/// The amplitude u of a time-harmonic problem, on the device, and the iteration that finds it.
///
/// A WaveHoltz pass steps from u and filters out the frequency omega. That gives F u + b, where F
/// is the pass without forcing or wall data, and GMRES solves (I - F) u = b. Methods are collective
/// unless they say otherwise, and overwrite the stepper's field.
class WaveHoltz {
 public:
  /// u starts at zero. A pass lasts `periods`, and a cycle of GMRES at most `restart` passes.
  /// The stepper must outlive this.
  WaveHoltz(Stepper& stepper, int periods, int restart, const Communicator& world);
  ~WaveHoltz();

  /// Begins a cycle with a pass from u. Returns the length of the change F u + b - u.
  double start_cycle();

  /// Returns the length of the change that would be left if the cycle ended now.
  double iterate();

  int cycle_length() const;  ///< the iterations so far; not collective

  /// I - F in the cycle's basis, with a column for each iteration and one row more. Not collective.
  double hessenberg(int row, int column) const;

  /// Adds the cycle's correction to u.
  void finish_cycle();

  /// In place of iterating: takes the result of the pass that began the cycle for u.
  void accept_pass();

  /// Makes the best amplitude so far the stepper's state, for a checkpoint. The cycle may go on.
  void store();
  /// Takes u from the stepper's state.
  void restore();

  double length() const;  ///< of u

  /// The length of L u + omega^2 u + f over the stated domain.
  double helmholtz_residual();

  /// The largest |u + weight function| over the stated domain. The function may be null.
  double max_abs(double weight, const FunctionPtr& function);

  /// u at points of the domain.
  std::vector<std::complex<double>> values_at(const std::vector<Vec3>& points,
                                              const Stepper& stepper);

  /// Puts one part of u + added into the stepper's current level, and the other into its previous
  /// one. `added` may be null.
  void show(Part current, const FunctionPtr& added);

 private:
  struct Iteration;
  std::unique_ptr<Iteration> iteration_;
};

/// The periods of a pass, from the size of the domain in wavelengths and never from its cells.
int periods_of_a_pass(const Discretisation& discrete);

/// |natural frequency - omega| / omega of the nearest mode that this cycle of GMRES has singled
/// out. A mode that leaks has a complex frequency. None if no mode near omega stands out.
std::optional<double> resonance_gap(const WaveHoltz& solver, const Discretisation& discrete,
                                    int periods);

/// None unless the gap is unusually small for this domain.
std::optional<std::string> resonance_warning(const Discretisation& discrete, double gap);

}  // namespace overwave
