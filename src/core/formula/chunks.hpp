// How a CPU runs a program: each instruction over a chunk of points, in SIMD registers.
#pragma once

#include <vector>

#include "core/formula/instructions.hpp"

namespace overwave {

/// Chunks are rounded up to whole multiples of this many points. Every point then takes the same
/// path through a vector function, so its value does not depend on where a chunk ends.
inline constexpr int chunk_alignment = 8;

OVERWAVE_FORMULA constexpr int padded_chunk(int count) {
  return (count + chunk_alignment - 1) / chunk_alignment * chunk_alignment;
}

/// The most points of a chunk, and the room for them with one more at each end.
inline constexpr int chunk_points = 256;
inline constexpr int chunk_room = padded_chunk(chunk_points + 2);

/// For a count that is 1, or a multiple of `chunk_alignment`.
void sines_and_cosines(const double* angles, int count, double* sines, double* cosines);

/// Evaluates one program on chunk after chunk. What is the same throughout a chunk is worked out
/// once for it, and what is the same as in the last chunk is not worked out again.
class ChunkEvaluator {
 public:
  static constexpr unsigned all_inputs = 0xff;

  /// One of three that the calling thread keeps, so that a launch allocates nothing.
  static ChunkEvaluator& of_thread(int number = 0);

  /// The code must be a `Program::chunked`. `varying` has the bits, as `Instruction::inputs` has,
  /// of the inputs that differ within a chunk.
  void start(const Code& code, const Uniforms& uniforms, int count, unsigned varying);

  /// Returns the values. `changed` has the bits of the inputs that differ from the last chunk's.
  /// An input that varies has `padded_chunk(count)` values, and any other has one.
  const double* run(const double* const* inputs, unsigned changed);

  /// A register: an array of values, or null and one value for all.
  struct Operand {
    const double* array;
    double number;
  };

 private:
  struct alignas(64) Row {
    double values[chunk_room];
  };

  const double* as_array(int number);

  Code code_{};
  const Uniforms* uniforms_ = nullptr;
  int count_ = 0;
  unsigned varying_ = 0;
  bool started_ = false;
  std::vector<Operand> registers_;
  std::vector<Row> rows_;
};

}  // namespace overwave
