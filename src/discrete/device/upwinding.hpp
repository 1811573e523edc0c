#pragma once

#include <optional>
#include <vector>

#include "discrete/device/block_damping.hpp"
#include "discrete/device/constraints.hpp"
#include "discrete/device/spatial_operator.hpp"
#include "kernels/combine.hpp"
#include "kernels/harmonic.hpp"

namespace overwave {

/// The dissipation Q of the paper's (22) and (48), on a set of points.
class UpwindOperator {
 public:
  /// W is stored in `band`, and `next` as a time level.
  UpwindOperator(const DeviceGrid& grid, const Region& points, const Band& band);

  /// The nodes of W that Q W needs.
  static Region reach(const Subdomain& local, const Region& points);

  /// next -= Q W. Unless `corrected` is empty, it is set to W - Q W, and to W at `only_read`.
  void subtract(const AnyField& change, const AnyField& next, const AnyField& corrected = {},
                const IterationSpace& only_read = {}) const;

 private:
  const DeviceGrid& grid_;
  NodesByKind nodes_;
  IterationSpace self_adjoint_;
};

/// The upwind corrections of the paper's (24) and (30c), which take Q W from the predicted U(n+1).
/// W = U(n+1) - U(n-1) is stored in a band round the damped points. The damping of blocks, on
/// the grids that need it, comes before the corrections.
class UpwindCorrector {
 public:
  /// `solved` are the points that the implicit solve reads or writes, and `altered` those that have
  /// a term. Collective.
  UpwindCorrector(ConstraintBuilder& builder, const Region& points, const Region& solved,
                  const Region& altered);

  /// The advanced points that it reads.
  const Region& sources() const { return constraints_.sources(); }

  /// Where it relies on the explicit update to leave W in `change`, which spares a pass over them.
  SpatialOperator::Keeping keeping() const { return {fused_, constraints_.band()}; }
  const AnyField& change() const { return change_; }

  /// These keep U(n-1) at the other sources, before the step overwrites it. The explicit update
  /// starts from a level that the layers have damped, and so does its W; a solve does not.
  template <class Real>
  PointTask<Copy<Real, Real>> remembering_solved(Values<Real> previous) const {
    return point_task(solved_, Copy<Real, Real>{previous, change_.as<Real>()});
  }
  void remember_explicit(const AnyField& damped_previous) const;

  /// `data` is the wall data of W. If `undamped` is given, only W - `undamped` is damped, and
  /// `data` is that of this difference; the fields must then be doubles. Collective.
  void correct(const AnyField& next, const DataLevels& data,
               const std::optional<WeightedPair>& undamped);

 private:
  UpwindCorrector(ConstraintBuilder& builder, const Region& points, const Region& solved,
                  const Region& altered, std::vector<BlockRows> blocks);

  const DeviceGrid& grid_;
  Constraints constraints_;
  UpwindOperator upwind_;
  std::vector<BlockDamping> blocks_;
  Region fused_;
  IterationSpace sources_, solved_, explicit_, remembered_, only_read_;
  AnyField change_, corrected_;
};

/// Monolithic upwinding, the paper's (23). There W is 2 (U(n) - U(n-1)) plus the unknown of the
/// implicit step. The matrix has Q on the unknown, and this term is -Q on the rest.
class MonolithicUpwinding final : public StepTerm {
 public:
  /// Collective.
  MonolithicUpwinding(ConstraintBuilder& builder, Region points);

  const Region& points() const override { return points_; }
  void prepare(const TimeLevels& u, const WallData* data) override;
  void subtract_from(const AnyField& previous) const override {
    upwind_.subtract(minus_change_, previous);
  }

 private:
  const DeviceGrid& grid_;
  Region points_;
  Constraints constraints_;
  UpwindOperator upwind_;
  IterationSpace sources_;
  AnyField minus_change_;
};

}  // namespace overwave
