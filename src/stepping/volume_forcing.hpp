#pragma once

#include <optional>
#include <vector>

#include "case/excitation.hpp"
#include "kernels/forcing.hpp"
#include "stepping/forcing_weights.hpp"
#include "stepping/predictor.hpp"

namespace overwave {

/// A step's term dt^2 f + dt^4 ((1/12 - alpha2) L f + f_tt / 12), outside the absorbing layers.
///
/// The shape of each product is evaluated once, and a step sweeps only the points where it is not
/// negligible. Any rest is evaluated on the host once a step, and kept for three steps.
class VolumeForcing {
 public:
  /// It borrows `kept` and `scratch`, here and in `move_to`. Both are collective.
  VolumeForcing(const DeviceGrid& grid, const std::array<Region, forced_sets>& sets,
                const Fields& fields, const Communicator& world);

  /// Gets ready for the step from this one. Returns about the largest term on this rank.
  double move_to(std::int64_t step, const Fields& fields);

  void add(ForcedSet set, double scale, const AnyField& result) const;

 private:
  struct Support {
    Region points, read;  ///< `read` is what L reads of them
    Runs point_runs, read_runs;
    std::array<Runs, forced_sets> runs;
    std::optional<Predictor> predictor;
  };

  struct Term {
    std::shared_ptr<const Support> support;
    Array<double> shape, stepped;
    double size = 0;
    ShapeWeights weights{};
  };

  void evaluate(const Function& function, double time, const Region& nodes);
  std::shared_ptr<const Support> support_of(const FunctionPtr& shape,
                                            const std::array<Region, forced_sets>& sets);
  Term make_term(std::shared_ptr<const Support> support) const;
  void store(Term& term, const Fields& fields);
  void sample_rest(std::int64_t step, const Fields& fields);

  const DeviceGrid& grid_;
  Communicator world_;
  const Forcing& forcing_;
  bool fourth_order_;
  Region forced_;
  std::vector<double> host_;  ///< by slot
  double host_size_ = 0;
  std::vector<Term> products_;
  std::vector<Term> rest_;  ///< by the step's remainder after 3
  std::optional<std::int64_t> center_;
};

}  // namespace overwave
