#include "time/memory_check.hpp"

#include <fmt/format.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <set>
#include <string>

#include "discrete/discrete_grid.hpp"
#include "time/cost_model.hpp"

namespace overwave {
namespace {

double node_memory() {
  double bytes =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  for (const char* file :
       {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"}) {
    double limit = 0;
    if (std::ifstream(file) >> limit) bytes = std::min(bytes, limit);
  }
  return bytes;
}

std::string describe_bytes(double bytes) {
  for (const char* unit : {"kB", "MB", "GB"}) {
    bytes /= 1000;
    if (bytes < 999) return fmt::format("{:.3g} {}", bytes, unit);
  }
  return fmt::format("{:.3g} TB", bytes / 1000);
}

}  // namespace

double available_memory(const Communicator& world) {
  double bytes = node_memory() / world.ranks_on_node();
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit limit{};
    if (getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
      bytes = std::min(bytes, static_cast<double>(limit.rlim_cur));
    }
  }
  return world.sum(bytes);
}

double field_memory(const Problem& problem, const NodeEstimate& nodes) {
  // Two time levels and one more for the first step; an exact solution keeps two.
  const double word = problem.scheme.precision == Precision::single_words ? 4 : 8;
  const double fields =
      word * (3 + (problem.exact ? 2 : 0) + (problem.medium.varying_speed ? 1 : 0));
  const bool all_damped =
      problem.scheme.upwind.type != UpwindType::none && !problem.scheme.upwind.reach;
  const double scratch = 2 * word;
  constexpr double coefficients = 160;  // on the device, and on the host while they are made
  return 1.03 * (nodes.uniform * (fields + (all_damped ? scratch : 0)) +
                 nodes.curvilinear * (fields + scratch + coefficients));
}

double solver_memory(const Discretisation& discrete) {
  const OversetGrid& overset = discrete.overset;
  const StepPlan& plan = discrete.plan;
  double bytes = 0;
  std::set<const void*> factored;
  for (const ImplicitBlock& block : plan.blocks) {
    const auto points = static_cast<double>(block.points);
    const int d = overset.dimension;
    if (!block.direct) {
      const int entries = overset.order == 4 ? 2 * d * (d + 1) + 1 : 2 * d + 1;
      const bool levels = plan.preconditioner == PreconditionerType::multigrid;
      bytes += points * (450 + 20 * entries + (levels ? 150 * d : 0));
    } else if (factored.insert(operator_identity(discrete.grids[block.grids[0]])).second) {
      bytes += points * 40 * factor_entries(d, overset.order, block.points);
    }
  }
  return bytes;
}

void require_memory(const Problem& problem, const NodeEstimate& nodes, double needed,
                    double available) {
  if (needed <= available) return;
  const bool solver = field_memory(problem, nodes) <= available;
  throw InputError(
      problem.file,
      fmt::format("the case has about {:.3g} points and needs about {} of memory, but there is {}",
                  nodes.uniform + nodes.curvilinear, describe_bytes(needed),
                  describe_bytes(available)),
      solver ? R"(Most is for the implicit solver. Step fewer grids implicitly, set solver.method )"
               R"(to "auto", or raise domain.spacing.)"
             : "Raise domain.spacing, lower the cell counts, or run on more nodes.");
}

}  // namespace overwave
