#pragma once

#include <cstdint>
#include <vector>

#include "discrete/device/formulas/tiled_formula.hpp"
#include "discrete/device/step_term.hpp"
#include "kernels/formulas/box_forcing.hpp"

namespace overwave {

/// The part of a forcing's term that its `rest` gives on boxes, by a program. Nothing here
/// communicates.
class BoxForcingTerm {
 public:
  /// `failed_step` is as in `BoxForcing`. `in_chunks` picks the launch for a CPU.
  BoxForcingTerm(const DeviceGrid& grid, const Region& points, const FormulaCompiler& compiler,
                 Program program, Values<long long> failed_step, bool in_chunks = runs_on_host);

  void prepare(const TimeLevels& u);
  void subtract_from(const AnyField& previous) const;

  /// At least about this rank's work so far. It waits for the device.
  double work() const;

 private:
  double peak(double time, const Uniforms& uniforms) const;

  const DeviceGrid& grid_;
  const FormulaCompiler& compiler_;
  Program program_;
  TiledFormula tiles_;
  Array<ForcingWork> work_;
  Values<long long> failed_step_;

  // Of the step in hand:
  const TimeLevels* levels_ = nullptr;
  Uniforms uniforms_[3]{};
  double floor_ = 0;
};

}  // namespace overwave
