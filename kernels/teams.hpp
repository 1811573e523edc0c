// Loops in which several lanes share one sum, and reductions of several numbers at once.
#pragma once

#include <algorithm>
#include <stdexcept>

#include "kernels/loops.hpp"

namespace overwave {

/// The threads of a team on a GPU, times their lanes.
inline constexpr int lanes_per_team = 256;

/// On a GPU each thread keeps the whole array of a reduction in shared memory. This many fit in
/// 48 kB for a block of 64 threads, the least that AMD runs.
inline constexpr int widest_reduction = 96;

namespace detail {

template <class Body>
struct NumberedTeams {
  Body body;

  KOKKOS_INLINE_FUNCTION void operator()(const Team& team) const { body(team, team.league_rank()); }
};

template <class Body>
struct LaneGroups {
  Body body;
  int count, per_team;

  KOKKOS_INLINE_FUNCTION void operator()(const Team& team, int number) const {
    const int first = number * per_team;
    const int own = count - first < per_team ? count - first : per_team;
    Kokkos::parallel_for(Kokkos::TeamThreadRange(team, own), [&](int n) { body(team, first + n); });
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
  if (count == 0) return;
  lanes = std::min(lanes, detail::lanes);
  const int threads = has_gpu ? lanes_per_team / lanes : 1;
  Kokkos::parallel_for(label,
                       Kokkos::TeamPolicy<Space>(space, static_cast<int>(count), threads, lanes),
                       detail::NumberedTeams<Body>{body});
}

/// The same, but each n is the work of one thread of a team, and of its lanes.
template <class Body>
void for_each_lane_group(const char* label, const Space& space, std::size_t count, int lanes,
                         const Body& body) {
  const int per_team = lanes_per_team / std::min(lanes, detail::lanes);
  for_each_team(label, space, (count + per_team - 1) / per_team, lanes,
                detail::LaneGroups<Body>{body, static_cast<int>(count), per_team});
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
