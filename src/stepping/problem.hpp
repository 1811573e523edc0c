#pragma once

#include <optional>
#include <string>
#include <vector>

#include "case/spec.hpp"
#include "geometry/build_grids.hpp"
#include "overset/overset_grid.hpp"
#include "parallel/communicator.hpp"
#include "parallel/partition.hpp"
#include "stepping/step_plan.hpp"

namespace overwave {

/// All that is decided before a field is allocated. The same on every rank.
struct Problem {
  CaseSpec spec;
  OversetGrid overset;
  StepPlan plan;
  Partition partition;
  std::vector<std::string> notes;     ///< for the report
  std::vector<std::string> warnings;  ///< the case's own among them
};

/// Builds and assembles the grids, plans the step and shares out the work. Collective.
/// Throws InputError on every rank, also when the case would not fit in memory.
/// `fixed_dt` is for a restart, which must keep the step of its checkpoint.
Problem prepare_problem(const CaseSpec& spec, const Communicator& world,
                        std::optional<double> fixed_dt = {});

/// The same on grids that the caller built.
Problem prepare_problem(const CaseSpec& spec, Geometry geometry, const Communicator& world,
                        std::optional<double> fixed_dt = {});

}  // namespace overwave
