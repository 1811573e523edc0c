// Whether an implicit block can do without a matrix, and at what cost.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "discrete/discretisation.hpp"
#include "time/gpu_model.hpp"
#include "time/matrix_free/limits.hpp"

namespace overwave {

class MatrixFreeChoice {
 public:
  /// `rates` holds each grid's CFL number for a unit of the step, with its Robin walls.
  MatrixFreeChoice(const Discretisation& discrete, const std::vector<double>& rates)
      : discrete_(discrete), rates_(rates) {}

  /// The longest step that a matrix-free solve can take on these grids; zero if the case or a grid
  /// rules it out.
  double longest_step(MatrixFree type, const std::vector<int>& grids) const;

  /// The one that the case asks for. By default, the quickest that is stable, if that is clearly
  /// quicker than `matrix_time` a point.
  MatrixFree choose(const std::vector<int>& grids, double dt, double matrix_time) const;

  /// Throws InputError if the case asks for a matrix-free solve that cannot take this step.
  void check(const std::vector<int>& grids, double dt) const;

  /// What a matrix-free solve adds to the step of a point, on a CPU if `gpu` is null.
  double time(MatrixFree type, const std::vector<int>& grids, double dt,
              const GpuPrices* gpu) const;

  /// The Laplacians that it adds to a step, and the launches.
  int passes(MatrixFree type, const std::vector<int>& grids, double dt) const;
  int launches(MatrixFree type, const std::vector<int>& grids, double dt) const;

  double largest_rate(const std::vector<int>& grids) const;
  const LineLimit& line_limit(int grid) const;

 private:
  MatrixFree asked() const;
  std::string obstacle(const std::vector<int>& grids) const;

  const Discretisation& discrete_;
  std::vector<double> rates_;
  mutable std::map<int, LineLimit> line_limits_;
};

}  // namespace overwave
