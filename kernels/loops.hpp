// The loop wrappers: with stencil_loop.hpp, the only code that knows how work is laid on a CPU and
// on a GPU.
#pragma once

#include <cstdint>
#include <type_traits>

#include "kernels/denormals.hpp"
#include "kernels/kokkos.hpp"
#include "kernels/runs.hpp"

namespace overwave {

namespace detail {

template <class Body>
struct IndexChunks {
  Body body;
  std::int64_t count, chunks;

  void operator()(int chunk) const {
    [[maybe_unused]] const FlushDenormals flush;
    const Body local = body;
    const auto end = static_cast<int>(count * (chunk + 1) / chunks);
    for (auto n = static_cast<int>(count * chunk / chunks); n < end; ++n) local(n);
  }
};

/// A thread takes a bundle of runs, and SIMD lanes the points of each. The local copies tell the
/// compiler that no store changes the body's constants.
template <class Body>
struct RowLoop {
  RunViews list;
  Body body;

  void operator()(int bundle) const {
    [[maybe_unused]] const FlushDenormals flush;
    const Body local = body;
    for (int n = list.bundles(bundle); n < list.bundles(bundle + 1); ++n) {
      const Run run = list.runs(n);
      const PatchInfo patch = list.patch_of(run);
#pragma omp simd
      for (int at = run.start; at < run.start + run.length; ++at) local(at, patch);
    }
  }
};

template <class Body, bool Largest>
struct RowReduction {
  RunViews list;
  Body body;

  void operator()(int bundle, double& total) const {
    [[maybe_unused]] const FlushDenormals flush;
    const Body local = body;
    double result = 0;
    for (int n = list.bundles(bundle); n < list.bundles(bundle + 1); ++n) {
      const Run run = list.runs(n);
      const PatchInfo patch = list.patch_of(run);
      if constexpr (Largest) {
#pragma omp simd reduction(max : result)
        for (int at = run.start; at < run.start + run.length; ++at) {
          const double value = local(at, patch);
          result = value > result ? value : result;
        }
      } else {
#pragma omp simd reduction(+ : result)
        for (int at = run.start; at < run.start + run.length; ++at) result += local(at, patch);
      }
    }
    total = Largest ? std::max(total, result) : total + result;
  }
};

using Team = Kokkos::TeamPolicy<Space>::member_type;
constexpr int runs_per_team = 8;
constexpr int lanes = runs_on_host ? 1 : 32;

/// A team takes a few runs, each of its threads one run, and vector lanes the points.
template <class Body>
struct TeamLoop {
  RunViews list;
  Body body;

  KOKKOS_INLINE_FUNCTION void operator()(const Team& team) const {
    const int first = team.league_rank() * runs_per_team;
    const int left = static_cast<int>(list.runs.extent(0)) - first;
    Kokkos::parallel_for(Kokkos::TeamThreadRange(team, left < runs_per_team ? left : runs_per_team),
                         [&](int n) {
                           const Run run = list.runs(first + n);
                           const PatchInfo patch = list.patch_of(run);
                           Kokkos::parallel_for(Kokkos::ThreadVectorRange(team, run.length),
                                                [&](int i) { body(run.start + i, patch); });
                         });
  }
};

template <class Body, bool Largest>
struct TeamReduction {
  RunViews list;
  Body body;

  KOKKOS_INLINE_FUNCTION void operator()(const Team& team, double& total) const {
    const Run run = list.runs(team.league_rank());
    const PatchInfo patch = list.patch_of(run);
    for (int i = team.team_rank(); i < run.length; i += team.team_size()) {
      const double value = body(run.start + i, patch);
      total = Largest ? (value > total ? value : total) : total + value;
    }
  }
};

template <bool Largest, class Shape, class Body>
double reduce(const char* label, const Space& space, const BasicRuns<Shape>& runs,
              const Body& body) {
  if (runs.empty()) return 0;
  double result = 0;
  const std::conditional_t<Largest, Kokkos::Max<double, Kokkos::HostSpace>,
                           Kokkos::Sum<double, Kokkos::HostSpace>>
      reducer(result);
  if constexpr (std::is_same_v<Shape, ThreadsOverRows>) {
    Kokkos::parallel_reduce(label, Kokkos::RangePolicy<Space>(space, 0, runs.bundle_count()),
                            RowReduction<Body, Largest>{runs.views(), body}, reducer);
  } else {
    Kokkos::parallel_reduce(label, Kokkos::TeamPolicy<Space>(space, runs.size(), Kokkos::AUTO),
                            TeamReduction<Body, Largest>{runs.views(), body}, reducer);
  }
  return result;
}

}  // namespace detail

/// Calls body(n) for 0 <= n < count.
template <class Body>
void for_each_index(const char* label, const Space& space, std::size_t count, const Body& body) {
  if (count == 0) return;
  const auto size = static_cast<int>(count);
  if constexpr (runs_on_host) {
    const int chunks = space.concurrency();
    Kokkos::parallel_for(label, Kokkos::RangePolicy<Space>(space, 0, chunks),
                         detail::IndexChunks<Body>{body, size, chunks});
  } else {
    Kokkos::parallel_for(label, Kokkos::RangePolicy<Space, Kokkos::IndexType<int>>(space, 0, size),
                         body);
  }
}

/// Calls body(slot, patch) at every point of the runs. No point may read what another writes.
template <class Shape, class Body>
void for_each_point(const char* label, const Space& space, const BasicRuns<Shape>& runs,
                    const Body& body) {
  if (runs.empty()) return;
  if constexpr (std::is_same_v<Shape, ThreadsOverRows>) {
    Kokkos::parallel_for(label, Kokkos::RangePolicy<Space>(space, 0, runs.bundle_count()),
                         detail::RowLoop<Body>{runs.views(), body});
  } else {
    const int teams = (runs.size() + detail::runs_per_team - 1) / detail::runs_per_team;
    const int threads = runs_on_host ? 1 : detail::runs_per_team;
    Kokkos::parallel_for(label, Kokkos::TeamPolicy<Space>(space, teams, threads, detail::lanes),
                         detail::TeamLoop<Body>{runs.views(), body});
  }
}

/// The sum of body(slot, patch) over the runs.
template <class Shape, class Body>
double sum_over(const char* label, const Space& space, const BasicRuns<Shape>& runs,
                const Body& body) {
  return detail::reduce<false>(label, space, runs, body);
}

/// The largest body(slot, patch), which must not be negative or NaN, over the runs.
template <class Shape, class Body>
double max_over(const char* label, const Space& space, const BasicRuns<Shape>& runs,
                const Body& body) {
  return detail::reduce<true>(label, space, runs, body);
}

}  // namespace overwave
