#pragma once

#include <optional>

#include "core/formula/chunks.hpp"
#include "core/formula/program.hpp"
#include "physics/function.hpp"

namespace overwave {

/// Up to `chunk_points` places, each at a time of its own.
struct TimedPlaces {
  using Numbers = std::array<double, chunk_points>;

  Vec3 position(int n) const { return {x[0][n], x[1][n], x[2][n]}; }
  void set_position(int n, const Vec3& place) {
    for (int axis = 0; axis < 3; ++axis) x[axis][n] = place[axis];
  }

  int count = 0;
  std::array<Numbers, 3> x{};
  Numbers t{};
};

/// Evaluates a function on the host, at points on no wall. Where the function has a program it runs
/// in SIMD registers, several times as fast as `Function::value`. Safe to call from many threads.
class ChunkedFunction {
 public:
  explicit ChunkedFunction(FunctionPtr function);

  void evaluate(const TimedPlaces& points, TimedPlaces::Numbers& values) const;

 private:
  FunctionPtr function_;
  std::optional<Program> program_;
  Uniforms uniforms_{};
};

}  // namespace overwave
