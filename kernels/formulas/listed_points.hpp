// Formulas at listed points, whose positions are stored: those of walls and of curved grids.
#pragma once

#include "core/formula/chunks.hpp"
#include "kernels/loops.hpp"

namespace overwave {

/// Consecutive points that run the same program. Input m of its point n is at `inputs` + m *
/// padded_chunk(count) + n.
struct PointChunk {
  int first_instruction, length, registers;
  int first_point, count;
  int input_count;
  std::int64_t inputs;
};

struct PointViews {
  const PointChunk* chunks;
  const Instruction* compact;
  const Instruction* chunked;  ///< null if a thread takes one point, as on a GPU
  const double* inputs;
  /// By point: where the inputs of the point that stands in for it lie side by side, or -1 if it
  /// has none.
  const std::int64_t* stand_ins;
  int chunk_count;
};

namespace detail {

template <class Body>
struct AtListedPoints {
  PointViews points;
  Uniforms uniforms[2];
  Body body;

  /// Tries the point itself if `attempt` is 0, and then its stand-in.
  KOKKOS_INLINE_FUNCTION double value(const PointChunk& chunk, int n, int attempt) const {
    const Code code{points.compact + chunk.first_instruction, chunk.length, chunk.registers};
    double result = 0;
    for (; attempt < 2; ++attempt) {
      const std::int64_t other = attempt == 0 ? -1 : points.stand_ins[chunk.first_point + n];
      const double* inputs = points.inputs + (other < 0 ? chunk.inputs + n : other);
      const int stride = other < 0 ? padded_chunk(chunk.count) : 1;
      result =
          interpret<double>(code, uniforms[attempt], [&](int m) { return inputs[m * stride]; });
      if (is_finite(result)) break;
    }
    return result;
  }

  KOKKOS_INLINE_FUNCTION void operator()(int index) const {
    const PointChunk chunk = points.chunks[index / chunk_points];
    const int n = index % chunk_points;
    if (n < chunk.count) body(chunk.first_point + n, value(chunk, n, 0));
  }
};

template <class Body>
struct AtListedChunks {
  AtListedPoints<Body> each;

  void operator()(int index) const {
    const PointChunk chunk = each.points.chunks[index];
    const double* inputs[most_inputs];
    for (int m = 0; m < chunk.input_count; ++m)
      inputs[m] = each.points.inputs + chunk.inputs + m * padded_chunk(chunk.count);
    ChunkEvaluator& evaluator = ChunkEvaluator::of_thread();
    evaluator.start({each.points.chunked + chunk.first_instruction, chunk.length, chunk.registers},
                    each.uniforms[0], chunk.count, ChunkEvaluator::all_inputs);
    const double* values = evaluator.run(inputs, ChunkEvaluator::all_inputs);
    for (int n = 0; n < chunk.count; ++n)
      each.body(chunk.first_point + n, is_finite(values[n]) ? values[n] : each.value(chunk, n, 1));
  }
};

}  // namespace detail

/// Calls body(point, value) at every point. Where the value is not finite, it is taken again at the
/// point's stand-in, if it has one, and with the uniforms `instead`.
template <class Body>
void for_each_value(const char* label, const Space& space, const PointViews& points,
                    const Uniforms& uniforms, const Uniforms& instead, const Body& body) {
  const detail::AtListedPoints<Body> each{points, {uniforms, instead}, body};
  if constexpr (!has_gpu) {
    if (points.chunked != nullptr)
      return for_each_index(label, space, points.chunk_count, detail::AtListedChunks<Body>{each});
  }
  for_each_index(label, space, std::size_t{chunk_points} * points.chunk_count, each);
}

}  // namespace overwave
