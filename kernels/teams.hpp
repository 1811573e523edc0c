// Loops in which several lanes share one sum, and reductions of several numbers at once.
#pragma once

#include <algorithm>
#include <stdexcept>

#include "kernels/loops.hpp"

namespace overwave {

/// On a GPU each thread keeps the whole array of a reduction in shared memory. This many fit in
/// 48 kB for a block of 64 threads, the least that AMD runs.
inline constexpr int widest_reduction = 96;

namespace detail {

template <class Body>
struct NumberedTeams {
  Body body;

  KOKKOS_INLINE_FUNCTION void operator()(const TeamWork& work) const {
    body(work.team, work.number);
  }
};

template <class Body>
struct LaneGroups {
  Body body;
  int count, per_team;

  KOKKOS_INLINE_FUNCTION void operator()(const TeamWork& work) const {
    const int first = work.number * per_team;
    work.rows(count - first < per_team ? count - first : per_team,
              [&](int n) { body(work.team, first + n); });
  }
};

template <class Value>
struct ArrayOfValues {
  using value_type = double[];
  int value_count;
  Value value;

  KOKKOS_INLINE_FUNCTION void operator()(int n, double* values) const { values[n] += value(n); }
};

}  // namespace detail

/// Calls body(team, n) for 0 <= n < count. A thread has up to `lanes` lanes, a power of two.
template <class Body>
void for_each_team(const char* label, const Space& space, std::size_t count, int lanes,
                   const Body& body) {
  launch_teams(label, space, {static_cast<int>(count), std::min(lanes, detail::lanes)},
               detail::NumberedTeams<Body>{body});
}

/// The same, but each n is the work of one thread of a team, and of its lanes.
template <class Body>
void for_each_lane_group(const char* label, const Space& space, std::size_t count, int lanes,
                         const Body& body) {
  lanes = std::min(lanes, detail::lanes);
  const int groups = static_cast<int>(count), per_team = lanes_per_team / lanes;
  launch_teams(label, space, {(groups + per_team - 1) / per_team, lanes},
               detail::LaneGroups<Body>{body, groups, per_team});
}

/// The lanes of a thread add up term(n) for 0 <= n < count, and one of them calls finish(sum).
/// Others may read what that writes only after a barrier.
template <class Term, class Finish>
KOKKOS_FORCEINLINE_FUNCTION void sum_over_lanes(const detail::Team& team, int count,
                                                const Term& term, const Finish& finish) {
  double sum = 0;
  Kokkos::parallel_reduce(
      Kokkos::ThreadVectorRange(team, count), [&](int n, double& part) { part += term(n); }, sum);
  Kokkos::single(Kokkos::PerThread(team), [&] { finish(sum); });
}

/// Sets result[n] = value(n) on the host, for 0 <= n < count, by one reduction that waits for the
/// device. No two indices add to one entry, so their order changes no bit.
template <class Value>
void reduce_to_host(const char* label, const Space& space, int count, const Value& value,
                    double* result) {
  if (count > widest_reduction) throw std::logic_error("a reduction is too wide for a GPU");
  // Kokkos waits for a result that is a plain array, and takes no pointer from version 4 on.
  double values[widest_reduction];
  Kokkos::parallel_reduce(label, Kokkos::RangePolicy<Space>(space, 0, count),
                          detail::ArrayOfValues<Value>{count, value}, values);
  std::copy_n(values, count, result);
}

}  // namespace overwave
