// A compiled formula as kernels see it, and its value at one point.
#pragma once

#include "core/formula/intervals.hpp"

namespace overwave {

/// A formula that needs more registers or inputs stays on the host.
inline constexpr int most_registers = 64;
inline constexpr int most_inputs = 40;

/// The parts of formulas that depend on t alone, t itself first. The host works them out, and they
/// travel with a launch.
struct Uniforms {
  static constexpr int most = 10;
  double of[most];
};

/// Inputs 0 to 2 are x, y and z. Any others were stored for each point at set-up.
inline constexpr int first_stored_input = 3;

/// registers[result] = op(registers[a], registers[b], registers[c]). An input or a uniform has its
/// number in `a`.
struct Instruction {
  Op op;
  std::uint8_t inputs;  ///< a bit for each of x, y and z that it depends on, and one for all others
  int result, a, b, c;
  double constant;
};

/// The last instruction gives the value.
struct Code {
  const Instruction* instructions;
  int length, registers;
};

/// `Value` is double or Interval, and input(n) gives one. The code must be a `Program::compact`.
template <class Value, class Input>
OVERWAVE_FORMULA Value interpret(const Code& code, const Uniforms& uniforms, const Input& input) {
  Value registers[most_registers];
  Value value{};
  for (int n = 0; n < code.length; ++n) {
    const Instruction step = code.instructions[n];
    if (step.op == Op::input) {
      value = input(step.a);
    } else if (operand_count(step.op) > 0) {
      value = operate(step.op, registers[step.a], registers[step.b], registers[step.c]);
    } else {
      const double number = step.op == Op::uniform ? uniforms.of[step.a] : step.constant;
      if constexpr (std::is_same_v<Value, Interval>) {
        value = {number, number};
      } else {
        value = number;
      }
    }
    registers[step.result] = value;
  }
  return value;
}

}  // namespace overwave
