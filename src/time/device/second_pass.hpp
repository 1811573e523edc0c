#pragma once

#include <optional>

#include "discrete/device/constraints.hpp"
#include "discrete/device/step_term.hpp"
#include "discrete/device/whole_laplacian.hpp"
#include "kernels/two_pass/line_solve.hpp"
#include "kernels/two_pass/second_differences.hpp"
#include "time/matrix_free/polynomial.hpp"

namespace overwave {

/// P of time/matrix_free/limits.hpp, on the grids of the polynomial: a = r + 12 q(Z) dt^2 L r.
/// Methods are collective.
class PolynomialSolve {
 public:
  /// r is stored in `band`.
  PolynomialSolve(ConstraintBuilder& builder, const Region& points, const Band& band);

  /// Turns r into a. The constraints must have filled r.
  void apply(const AnyField& r);

 private:
  const DeviceGrid& grid_;
  StepSeries series_;
  Constraints constraints_;  ///< with no wall data, and zero at every point that is not stiff
  WholeLaplacian entering_, within_;
  IterationSpace points_, leaving_;
  AnyField applied_, newer_, older_;  ///< dt^2 L r, and two terms of Clenshaw's recurrence
};

/// Finishes the step of the grids that take two passes, as time/matrix_free/limits.hpp describes
/// it. Their explicit update has left r as its second difference. At their interpolation points the
/// second difference of another kind of grid stands for a. Methods are collective.
class SecondPass {
 public:
  explicit SecondPass(ConstraintBuilder& builder);

  /// The advanced points that it writes, and those that it reads. Not collective.
  const Region& points() const { return points_; }
  const Region& sources() const { return constraints_.sources(); }

  /// Keeps 2 U(n) - U(n-1) there, before the step overwrites U(n-1). Not collective.
  template <class Real>
  PointTask<Extrapolate<Real>> remembering(const TimeLevels& u) const {
    return point_task(sources_,
                      Extrapolate<Real>{u.current.as<Real>().data(), u.previous.as<Real>().data(),
                                        extrapolated_.as<double>().data()});
  }

  /// `data` is the wall data of the second difference.
  void finish(const AnyField& next, const DataLevels& data);

 private:
  void solve_lines(const AnyField& field) const;

  const DeviceGrid& grid_;
  Region points_;
  Constraints constraints_;
  WholeLaplacian laplacian_;
  IterationSpace sources_, results_;
  AnyField extrapolated_, first_, second_;  ///< the last two hold a and the second difference
  Array<SolvedLine> lines_;
  Array<LineRow> line_rows_;
  AnyField line_scratch_;
  std::optional<PolynomialSolve> polynomial_;
};

}  // namespace overwave
