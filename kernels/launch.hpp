// How work reaches the device. Every kernel is a list of tasks that do not depend on one another,
// and the list takes one launch.
//
// A task has `teams()`, which is zero if it has nothing to do, and `scratch_bytes`. It does one
// thread's part of its work in `on_thread(thread, threads)`, and one team's in `on_team(work)`.
#pragma once

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <type_traits>

#include "kernels/denormals.hpp"
#include "kernels/kokkos.hpp"

// A team's loop. The rehearsal build can put its lanes into SIMD registers only if all that it
// calls is inlined.
#ifdef OVERWAVE_REHEARSAL
#define OVERWAVE_TEAM_LOOP __attribute__((flatten, noinline))
#else
#define OVERWAVE_TEAM_LOOP KOKKOS_INLINE_FUNCTION
#endif

namespace overwave {

/// The two shapes of a launch. Either works on a CPU, so that tests can try both.
struct ThreadsOverBlocks {};

/// The threads of a team on a GPU, times their lanes.
inline constexpr int lanes_per_team = 256;

/// A team has `rows` threads, each with `lanes` vector lanes. A CPU takes the lanes in turn, and
/// shares the rows among `HostThreads`.
template <int Lanes, int HostThreads = 1>
struct TeamsOfLanes {
  static constexpr int lanes = Lanes, rows = lanes_per_team / Lanes, host_threads = HostThreads;
};

using TeamsOverTiles = TeamsOfLanes<warp_lanes>;
using NativeShape = std::conditional_t<runs_on_host, ThreadsOverBlocks, TeamsOverTiles>;

/// A larger functor would go through a GPU's constant memory, where it waits for the last one.
inline constexpr std::size_t most_functor_bytes = 512;

namespace detail {

using Team = Kokkos::TeamPolicy<Space>::member_type;
constexpr int lanes = has_gpu ? warp_lanes : 1;

// AMD's compiler must be told a team's size to use all the registers. NVIDIA's would spill to fit
// more teams, and any kernel's registers suffice for one.
#ifdef KOKKOS_ENABLE_HIP
using TeamBounds = Kokkos::LaunchBounds<lanes_per_team>;
#else
using TeamBounds = Kokkos::LaunchBounds<>;
#endif

/// The order in which a launch takes its indices. A GPU promises none, so the rehearsal build
/// takes another in each launch.
class Shuffle {
 public:
  explicit Shuffle([[maybe_unused]] int teams) {
    if constexpr (is_rehearsal) {
      static std::uint64_t state = 0;
      state = state * 6364136223846793005U + 1442695040888963407U;
      backwards_ = state >> 63 != 0;
      offset_ = static_cast<int>((state >> 16) % teams);
      stride_ = static_cast<int>((state >> 32) % teams);
      while (std::gcd(stride_, teams) != 1) ++stride_;
    }
  }

  KOKKOS_FORCEINLINE_FUNCTION int team(const Team& member) const {
    if (!is_rehearsal) return member.league_rank();
    return static_cast<int>((std::int64_t{stride_} * member.league_rank() + offset_) %
                            member.league_size());
  }

  /// Calls f(n) for each n of a range from 0 to before `count`.
  template <class Range, class F>
  KOKKOS_FORCEINLINE_FUNCTION void each(const Range& range, int count, const F& f) const {
    const bool backwards = is_rehearsal && backwards_;
    Kokkos::parallel_for(range, [&](int n) { f(backwards ? count - 1 - n : n); });
  }

#ifdef OVERWAVE_REHEARSAL
  /// The same over a CPU's stand-in for lanes. They run in step, as SIMD lanes, half at a time.
  template <class F>
  __attribute__((always_inline)) void each_in_step(int count, const F& f) const {
    const int middle = count > 8 ? (count + 7) / 8 * 4 : count / 2;
#pragma GCC unroll 1
    for (int half = 0; half < 2; ++half) {
      const bool low = (half == 0) != backwards_;
      const int first = low ? 0 : middle, end = low ? middle : count;
#pragma omp simd
      for (int n = first; n < end; ++n) f(n);
    }
  }
#endif

 private:
  int stride_ = 1, offset_ = 0;
  bool backwards_ = false;
};

}  // namespace detail

/// One team's part of a launch.
struct TeamWork {
  const detail::Team& team;
  detail::Shuffle order;
  int number;  ///< among the teams of its task

  /// Calls f(n) for 0 <= n < count, over the team's threads.
  template <class F>
  KOKKOS_FORCEINLINE_FUNCTION void rows(int count, const F& f) const {
    order.each(Kokkos::TeamThreadRange(team, count), count, f);
  }

  /// The same over one thread's lanes.
  template <class F>
  KOKKOS_FORCEINLINE_FUNCTION void lanes(int count, const F& f) const {
#ifdef OVERWAVE_REHEARSAL
    order.each_in_step(count, f);
#else
    Kokkos::parallel_for(Kokkos::ThreadVectorRange(team, count), f);
#endif
  }
};

namespace detail {

template <class Body>
struct EachTeam {
  Body body;
  Shuffle order;

  KOKKOS_INLINE_FUNCTION void operator()(const Team& team) const {
    [[maybe_unused]] const FlushDenormals flush;
    body(TeamWork{team, order, order.team(team)});
  }
};

}  // namespace detail

struct TeamLayout {
  int teams;
  int lanes;  ///< of each thread on a GPU: a power of two, up to those of a warp
  int host_threads = 1;
  int scratch_bytes = 0;
};

/// Calls body(work) for each team.
template <class Body>
void launch_teams(const char* label, const Space& space, const TeamLayout& layout,
                  const Body& body) {
  static_assert(sizeof(detail::EachTeam<Body>) < most_functor_bytes);
  if (layout.teams == 0) return;
  // The hint keeps the functor among the launch's arguments, whatever Kokkos adds to it.
  using Policy = Kokkos::TeamPolicy<Space, detail::TeamBounds,
                                    Kokkos::Experimental::WorkItemProperty::HintLightWeight_t>;
  const int threads = has_gpu ? lanes_per_team / layout.lanes
                              : std::min<int>(layout.host_threads, space.concurrency());
  Policy policy(space, layout.teams, threads, has_gpu ? layout.lanes : 1);
  if (layout.scratch_bytes > 0) policy.set_scratch_size(0, Kokkos::PerTeam(layout.scratch_bytes));
  Kokkos::parallel_for(label, policy, detail::EachTeam<Body>{body, detail::Shuffle(layout.teams)});
}

namespace detail {

struct LaunchSize {
  int teams = 0, scratch_bytes = 0;

  template <class Task>
  KOKKOS_INLINE_FUNCTION void operator()(const Task& task) {
    teams += task.teams();
    if (task.teams() > 0 && Task::scratch_bytes > scratch_bytes)
      scratch_bytes = Task::scratch_bytes;
  }
};

/// Each thread takes its part of every task.
template <class Tasks>
struct TasksOnThreads {
  Tasks tasks;
  int threads;

  void operator()(int thread) const {
    [[maybe_unused]] const FlushDenormals flush;
    const auto run = [&](const auto& task) {
      if (task.teams() > 0) task.on_thread(thread, threads);
    };
    tasks.visit(run);
  }
};

/// The tasks have consecutive stretches of the teams.
struct TaskOfTeam {
  TeamWork work;

  template <class Task>
  KOKKOS_FORCEINLINE_FUNCTION void operator()(const Task& task) {
    if (work.number >= 0 && work.number < task.teams()) task.on_team(work);
    work.number -= task.teams();
  }
};

template <class Tasks>
struct TasksOnTeams {
  Tasks tasks;

  KOKKOS_FORCEINLINE_FUNCTION void operator()(const TeamWork& work) const {
    TaskOfTeam run{work};
    tasks.visit(run);
  }
};

template <class First, class... Rest>
struct TaskList {
  First first;
  TaskList<Rest...> rest;

  explicit TaskList(const First& task, const Rest&... others) : first(task), rest(others...) {}

  template <class Visitor>
  KOKKOS_FORCEINLINE_FUNCTION void visit(Visitor& visitor) const {
    visitor(first);
    rest.visit(visitor);
  }
};

template <class Last>
struct TaskList<Last> {
  Last last;

  explicit TaskList(const Last& task) : last(task) {}

  template <class Visitor>
  KOKKOS_FORCEINLINE_FUNCTION void visit(Visitor& visitor) const {
    visitor(last);
  }
};

}  // namespace detail

/// Runs the tasks that `tasks.visit(visitor)` hands to the visitor. None may read or write what
/// another writes.
template <class Shape = NativeShape, class Tasks>
void launch_list(const char* label, const Space& space, const Tasks& tasks) {
  detail::LaunchSize size;
  tasks.visit(size);
  if (size.teams == 0) return;
  if constexpr (std::is_same_v<Shape, ThreadsOverBlocks>) {
    const int threads = space.concurrency();
    Kokkos::parallel_for(label, Kokkos::RangePolicy<Space>(space, 0, threads),
                         detail::TasksOnThreads<Tasks>{tasks, threads});
  } else {
    launch_teams(label, space, {size.teams, Shape::lanes, Shape::host_threads, size.scratch_bytes},
                 detail::TasksOnTeams<Tasks>{tasks});
  }
}

/// The same for tasks that are given one by one.
template <class Shape = NativeShape, class... Tasks>
void launch(const char* label, const Space& space, const Tasks&... tasks) {
  launch_list<Shape>(label, space, detail::TaskList<Tasks...>(tasks...));
}

}  // namespace overwave
