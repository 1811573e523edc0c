#pragma once

#include "stepping/closure.hpp"
#include "stepping/predictor.hpp"

namespace overwave {

/// In a single-precision run, the fields round the implicit grids in double precision. A stiff
/// right side multiplies rounding errors by CFL^4, those of the ghosts too, so it is formed here.
class DoubleCopy {
 public:
  /// `solved` are the points that the implicit solve reads, and `damped` those that monolithic
  /// upwinding reads. Collective.
  DoubleCopy(ClosureWorkshop& workshop, const Region& solved, const Region& damped);

  void allocate(std::size_t slots);

  /// Copies the two levels, with `kept` as `previous`, and closes `current` with its data.
  /// Collective.
  void load(const Fields& single, const DataLevels& data);

  /// The explicit update of what the solve reads.
  void advance() const { predictor_.advance(fields_); }

  /// Rounds the new level of the implicit points into `previous`.
  void store(const Fields& single) const;

  Fields& fields() { return fields_; }

 private:
  Closure closure_;
  Predictor predictor_;
  Runs sources_, solved_, implicit_;
  Fields fields_;
};

}  // namespace overwave
