#include "core/formula/chunks.hpp"

#include <algorithm>
#include <array>
#include <utility>

// glibc has vector forms of its functions that are accurate to 4 ulp, but declares them only under
// -ffast-math. These are the same symbols under other names. Elsewhere the loops call plain ones.
#if defined(__GLIBC__) && defined(__x86_64__) && defined(__GNUC__) && !defined(__clang__)
#define OVERWAVE_VECTOR_FORM(name)                                  \
  extern "C" double overwave_##name(double) noexcept __asm__(#name) \
      __attribute__((const, simd("notinbranch")));
#else
#define OVERWAVE_VECTOR_FORM(name) \
  static double overwave_##name(double a) { return ::name(a); }
#endif

OVERWAVE_VECTOR_FORM(exp)
OVERWAVE_VECTOR_FORM(log)
OVERWAVE_VECTOR_FORM(sin)
OVERWAVE_VECTOR_FORM(cos)

namespace overwave {
namespace {

using Operand = ChunkEvaluator::Operand;

template <Op Operation>
OVERWAVE_FORMULA double operate_in_lanes(double a, double b) {
  if constexpr (Operation == Op::exp) return overwave_exp(a);
  if constexpr (Operation == Op::log) return overwave_log(a);
  if constexpr (Operation == Op::sin) return overwave_sin(a);
  if constexpr (Operation == Op::cos) return overwave_cos(a);
  return operate(Operation, a, b, 0.0);
}

/// At least one operand is an array. The result may take the place of either.
template <Op Operation>
void sweep_chunk(const Operand a, const Operand b, int count, double* result) {
  // NOLINTNEXTLINE(bugprone-branch-clone): the check does not look inside OpenMP loops
  if (operand_count(Operation) == 1 || b.array == nullptr) {
#pragma omp simd
    for (int i = 0; i < count; ++i) result[i] = operate_in_lanes<Operation>(a.array[i], b.number);
  } else if (a.array == nullptr) {
#pragma omp simd
    for (int i = 0; i < count; ++i) result[i] = operate_in_lanes<Operation>(a.number, b.array[i]);
  } else {
#pragma omp simd
    for (int i = 0; i < count; ++i) result[i] = operate_in_lanes<Operation>(a.array[i], b.array[i]);
  }
}

/// The tail of a Gaussian would take the library's slow path, for values that kernels flush to
/// zero.
void exp_in_chunk(const Operand a, int count, double* result) {
  constexpr double least = -708.3;
  std::int64_t underflows = 0;
  for (int i = 0; i < count; ++i) underflows |= a.array[i] < least ? 1 : 0;
  if (underflows == 0) return sweep_chunk<Op::exp>(a, a, count, result);
  double raised[chunk_room];
  for (int i = 0; i < count; ++i) raised[i] = a.array[i] < least ? 0 : a.array[i];
  sweep_chunk<Op::exp>({raised, 0}, a, count, raised);
#pragma omp simd
  for (int i = 0; i < count; ++i) {
    const double value = raised[i];
    result[i] = a.array[i] < least ? 0 : value;
  }
}

constexpr int first_swept = static_cast<int>(Op::negate);

template <int... Number>
constexpr auto sweeps_of(std::integer_sequence<int, Number...> /*all*/) {
  return std::array{&sweep_chunk<static_cast<Op>(first_swept + Number)>...};
}

constexpr auto chunk_sweeps =
    sweeps_of(std::make_integer_sequence<int, static_cast<int>(Op::select) - first_swept>());

void select_in_chunk(const double* a, const double* b, const double* c, int count, double* result) {
#pragma omp simd
  for (int i = 0; i < count; ++i) result[i] = operate(Op::select, a[i], b[i], c[i]);
}

}  // namespace

void sines_and_cosines(const double* angles, int count, double* sines, double* cosines) {
  if (count == 1) {
    const double angle = *angles;
    *sines = std::sin(angle);
    *cosines = std::cos(angle);
    return;
  }
  sweep_chunk<Op::sin>({angles, 0}, {}, count, sines);
  sweep_chunk<Op::cos>({angles, 0}, {}, count, cosines);
}

ChunkEvaluator& ChunkEvaluator::of_thread(int number) {
  thread_local std::array<ChunkEvaluator, 3> evaluators;
  return evaluators[number];
}

void ChunkEvaluator::start(const Code& code, const Uniforms& uniforms, int count,
                           unsigned varying) {
  code_ = code;
  uniforms_ = &uniforms;
  count_ = padded_chunk(count);
  varying_ = varying;
  started_ = false;
  if (static_cast<int>(rows_.size()) >= code.registers) return;
  rows_.resize(code.registers);
  registers_.resize(code.registers);
}

const double* ChunkEvaluator::as_array(int number) {
  const Operand& operand = registers_[number];
  if (operand.array != nullptr) return operand.array;
  std::fill_n(rows_[number].values, count_, operand.number);
  return rows_[number].values;
}

const double* ChunkEvaluator::run(const double* const* inputs, unsigned changed) {
  for (int n = 0; n < code_.length; ++n) {
    const Instruction& step = code_.instructions[n];
    if (started_ && (step.inputs & changed) == 0) continue;
    const bool varies = (step.inputs & varying_) != 0;
    Operand result{varies ? rows_[step.result].values : nullptr, 0};
    if (step.op == Op::input) {
      result = {varies ? inputs[step.a] : nullptr, inputs[step.a][0]};
    } else if (operand_count(step.op) == 0) {
      result.number = step.op == Op::uniform ? uniforms_->of[step.a] : step.constant;
    } else if (!varies) {
      result.number = operate(step.op, registers_[step.a].number, registers_[step.b].number,
                              registers_[step.c].number);
    } else if (step.op == Op::exp) {
      exp_in_chunk(registers_[step.a], count_, rows_[step.result].values);
    } else if (step.op == Op::select) {
      select_in_chunk(as_array(step.a), as_array(step.b), as_array(step.c), count_,
                      rows_[step.result].values);
    } else {
      chunk_sweeps[static_cast<int>(step.op) - first_swept](registers_[step.a], registers_[step.b],
                                                            count_, rows_[step.result].values);
    }
    registers_[step.result] = result;
  }
  started_ = true;
  return as_array(code_.instructions[code_.length - 1].result);
}

}  // namespace overwave
