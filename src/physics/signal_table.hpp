#pragma once

#include <vector>

namespace overwave {

/// A signal between the rows of a table, and zero outside them. Where six rows trace a smooth
/// curve, it is the polynomial through them. Elsewhere the rows are corners, and it is straight.
class SignalTable {
 public:
  /// There are at least two rows, and their times rise.
  SignalTable(std::vector<double> times, std::vector<double> values);

  double operator()(double t) const;

  /// Whether the slope jumps anywhere by a tenth of its largest value.
  bool has_corners() const;

 private:
  /// The rows from `first` to `last`, both included.
  struct Rows {
    int first, last;
  };

  int gaps() const { return static_cast<int>(times_.size()) - 1; }
  double slope(int gap) const;
  bool is_in_straight_run(int gap) const;
  bool is_even(int first) const;
  double roughness(int first) const;
  Rows rows_for(int gap, bool is_recording) const;

  std::vector<double> times_, values_;
  std::vector<Rows> rows_;  ///< by gap: those that its polynomial goes through
};

}  // namespace overwave
