// From formulas to the programs that kernels run.
#pragma once

#include <optional>
#include <vector>

#include "core/formula/formula.hpp"
#include "core/formula/instructions.hpp"

namespace overwave {

struct Program {
  struct Listing {
    std::vector<Instruction> instructions;
    int registers = 0;

    Code code() const {
      return {instructions.data(), static_cast<int>(instructions.size()), registers};
    }
  };

  /// The same instructions twice. `compact` uses few registers, for `interpret`. `chunked` keeps
  /// whatever a `ChunkEvaluator` may use again.
  Listing compact, chunked;

  /// Those from `first_stored_input` on: the normal, the cell, and calls that are free of t.
  std::vector<FormulaParts> stored;

  int input_count() const { return first_stored_input + static_cast<int>(stored.size()); }

  double input(int number, const VariableValues& point) const {
    return number < first_stored_input ? point[number]
                                       : stored[number - first_stored_input].values(point).back();
  }
};

/// Compiles the formulas of one kernel, which share their uniforms.
class FormulaCompiler {
 public:
  FormulaCompiler();

  /// None if it needs too many registers, inputs or uniforms, or has a call that depends on both
  /// place and time.
  std::optional<Program> compile(const Formula& formula);

  Uniforms uniforms(double time) const;

 private:
  FormulaParts in_time_;
  std::vector<int> uniforms_;  ///< their numbers in `in_time_`
};

}  // namespace overwave
