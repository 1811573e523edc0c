#include "core/formula/program.hpp"

#include <algorithm>
#include <utility>

namespace overwave {
namespace {

constexpr unsigned only_time = 1U << Variable::t;

/// Lists the instructions of a formula. For now, the register of each is its place in the list.
class InstructionWriter {
 public:
  /// Unless `all_in_time`, only those parts in t alone become uniforms that must.
  InstructionWriter(const Formula& formula, FormulaParts& in_time, std::vector<int>& uniforms,
                    bool all_in_time)
      : parts_(formula),
        in_time_(in_time),
        uniforms_(uniforms),
        all_in_time_(all_in_time),
        places_(parts_.size(), -1) {
    write(parts_.size() - 1);
  }

  std::vector<Instruction> instructions;
  std::vector<int> stored;  ///< the parts that are inputs after x, y and z
  bool possible = true;

  const Formula& part(int number) const { return parts_[number].formula; }

 private:
  static int place_in(std::vector<int>& list, int item) {
    const auto place = static_cast<int>(std::find(list.begin(), list.end(), item) - list.begin());
    if (place == static_cast<int>(list.size())) list.push_back(item);
    return place;
  }

  /// The instruction that fetches a part, if it need not be worked out.
  std::optional<Instruction> load(int number) {
    const Formula& f = part(number);
    if (f->op == Op::constant) return Instruction{Op::constant, 0, 0, 0, 0, 0, f->number};
    if (f->variables == only_time && (all_in_time_ || f->has_calls || f->op == Op::input))
      return Instruction{Op::uniform, 0, 0, place_in(uniforms_, in_time_.add(f)), 0, 0, 0};
    if (f->op != Op::input && f->op != Op::call) return std::nullopt;
    possible = possible && (f->variables & only_time) == 0;
    const int input = f->op == Op::input && f->number < first_stored_input
                          ? static_cast<int>(f->number)
                          : first_stored_input + place_in(stored, number);
    const auto bit = static_cast<std::uint8_t>(1U << std::min(input, first_stored_input));
    return Instruction{Op::input, bit, 0, input, 0, 0, 0};
  }

  int append(Instruction instruction) {
    instruction.result = static_cast<int>(instructions.size());
    instructions.push_back(instruction);
    return instruction.result;
  }

  /// Loads come just before each use, so that they hold no register for long.
  int write(int number) {
    if (places_[number] >= 0) return places_[number];
    if (const auto instruction = load(number)) return append(*instruction);
    const std::vector<int>& operands = parts_[number].operands;
    for (const int operand : operands) {
      if (!load(operand)) write(operand);
    }
    std::array<int, 3> from{};
    std::uint8_t inputs = 0;
    for (std::size_t n = 0; n < 3; ++n) {
      from[n] = n < operands.size() ? write(operands[n]) : from[0];
      inputs |= instructions[from[n]].inputs;
    }
    return places_[number] = append({part(number)->op, inputs, 0, from[0], from[1], from[2], 0});
  }

  const FormulaParts parts_;
  FormulaParts& in_time_;
  std::vector<int>& uniforms_;
  bool all_in_time_;
  std::vector<int> places_;
};

/// A register is used again after its value's last use. With `keep`, a value that is read by an
/// instruction with other inputs has a register to itself, so that it need not be made again.
Program::Listing assign_registers(std::vector<Instruction> instructions, bool keep) {
  const auto count = static_cast<int>(instructions.size());
  std::vector<int> last_use(count), assigned(count), spare;
  std::vector<bool> kept(count);
  for (const Instruction& step : instructions) {
    if (operand_count(step.op) == 0) continue;
    for (const int operand : {step.a, step.b, step.c}) {
      last_use[operand] = step.result;
      if (keep && instructions[operand].inputs != step.inputs) kept[operand] = true;
    }
  }
  int registers = 0;
  for (int n = 0; n < count; ++n) {
    Instruction& step = instructions[n];
    for (int* operand : {&step.a, &step.b, &step.c}) {
      if (operand_count(step.op) == 0) break;
      if (last_use[*operand] == n && !kept[*operand]) {
        spare.push_back(assigned[*operand]);
        last_use[*operand] = -1;
      }
      *operand = assigned[*operand];
    }
    const bool fresh = kept[n] || spare.empty();
    step.result = assigned[n] = fresh ? registers++ : spare.back();
    if (!fresh) spare.pop_back();
  }
  return {std::move(instructions), registers};
}

}  // namespace

FormulaCompiler::FormulaCompiler() : uniforms_{in_time_.add(Formula::variable(Variable::t))} {}

std::optional<Program> FormulaCompiler::compile(const Formula& formula) {
  for (const bool all_in_time : {true, false}) {
    // A trial must leave nothing behind that `uniforms` would evaluate in every step.
    FormulaParts in_time = in_time_;
    std::vector<int> uniforms = uniforms_;
    const InstructionWriter writer(formula, in_time, uniforms, all_in_time);
    Program program{assign_registers(writer.instructions, false),
                    assign_registers(writer.instructions, true),
                    {}};
    for (const int part : writer.stored) program.stored.emplace_back(writer.part(part));
    if (!writer.possible || program.input_count() > most_inputs) break;
    if (uniforms.size() > Uniforms::most || program.compact.registers > most_registers) continue;
    if (uniforms.size() > uniforms_.size()) {
      in_time_ = std::move(in_time);
      uniforms_ = std::move(uniforms);
    }
    return program;
  }
  return std::nullopt;
}

Uniforms FormulaCompiler::uniforms(double time) const {
  const std::vector<double> values = in_time_.values({0, 0, 0, time});
  Uniforms result{};
  for (std::size_t n = 0; n < uniforms_.size(); ++n) result.of[n] = values[uniforms_[n]];
  return result;
}

}  // namespace overwave
