#include "library/describe.hpp"

#ifdef _OPENMP
#include <omp.h>
#endif
#include <sched.h>
#include <sys/resource.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <limits>
#include <string>
#include <vector>

namespace overwave {
namespace {

/// The cores' worth of time that a container allows, however many it shows.
double core_quota() {
  std::ifstream file("/sys/fs/cgroup/cpu.max");
  double quota = 0;
  double period = 0;
  if (file >> quota >> period && period > 0) return std::ceil(quota / period);
  return std::numeric_limits<double>::infinity();
}

cpu_set_t allowed_cores() {
  cpu_set_t cores;
  CPU_ZERO(&cores);
  sched_getaffinity(0, sizeof cores, &cores);
  // With OMP_PROC_BIND this thread is already pinned to the first of the process's places.
#ifdef _OPENMP
  for (int place = 0; place < omp_get_num_places(); ++place) {
    std::vector<int> members(omp_get_place_num_procs(place));
    omp_get_place_proc_ids(place, members.data());
    for (const int core : members) CPU_SET(core, &cores);
  }
#endif
  return cores;
}

}  // namespace

int core_share(const Communicator& node) {
  const cpu_set_t allowed = allowed_cores();
  std::vector<double> users(CPU_SETSIZE);
  for (int core = 0; core < CPU_SETSIZE; ++core) users[core] = CPU_ISSET(core, &allowed) ? 1 : 0;
  node.sum(users.data(), CPU_SETSIZE);

  double share = 0;
  for (int core = 0; core < CPU_SETSIZE; ++core) {
    if (CPU_ISSET(core, &allowed)) share += 1 / users[core];
  }
  constexpr double rounding = 1e-9;
  return std::max(1, static_cast<int>(std::min(share, core_quota() / node.size()) + rounding));
}

std::int64_t peak_memory_bytes() {
  // getrusage also counts the process that this one was forked from, so it comes second.
  std::ifstream status("/proc/self/status");
  std::int64_t kilobytes = 0;
  for (std::string word; status >> word;) {
    if (word == "VmHWM:" && status >> kilobytes) return 1024 * kilobytes;
  }
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return std::int64_t{1024} * usage.ru_maxrss;
}

}  // namespace overwave
