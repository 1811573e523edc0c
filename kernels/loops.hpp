// The loop wrappers: with stencil_loop.hpp, the only code that knows how work is laid on a CPU and
// on a GPU.
#pragma once

#include <cstdint>
#include <type_traits>

#include "kernels/denormals.hpp"
#include "kernels/iteration_space.hpp"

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

/// Calls sweep(row, length) for each row of one thread's share.
template <class Sweep>
void for_each_row(const BlockViews& list, int thread, const Sweep& sweep) {
  Row row{};
  for (int n = list.shares(thread), held = -1; n < list.shares(thread + 1); ++n) {
    const Block block = list.blocks(n);
    if (block.patch != held) row.patch = list.patches(held = block.patch);
    for (int k = 0; k < block.extent[2]; ++k) {
      for (int j = 0; j < block.extent[1]; ++j) {
        row.move_to(block, j, k);
        sweep(row, block.extent[0]);
      }
    }
  }
}

/// A thread takes its share of the blocks, and SIMD lanes the nodes of each row. The local copies
/// tell the compiler that no store changes the body's constants.
template <class Body>
struct ThreadLoop {
  BlockViews list;
  Body body;

  __attribute__((flatten)) void operator()(int thread) const {
    [[maybe_unused]] const FlushDenormals flush;
    const Body local = body;
    for_each_row(list, thread, [&](const Row& row, int length) {
#pragma omp simd
      for (int i = 0; i < length; ++i) local(row, i);
    });
  }
};

template <class Body, bool Largest>
struct ThreadReduction {
  BlockViews list;
  Body body;

  __attribute__((flatten)) void operator()(int thread, double& total) const {
    [[maybe_unused]] const FlushDenormals flush;
    const Body local = body;
    double so_far = 0;
    for_each_row(list, thread, [&](const Row& row, int length) {
      double result = so_far;
      if constexpr (Largest) {
#pragma omp simd reduction(max : result)
        for (int i = 0; i < length; ++i) {
          const double value = local(row, i);
          result = value > result ? value : result;
        }
      } else {
#pragma omp simd reduction(+ : result)
        for (int i = 0; i < length; ++i) result += local(row, i);
      }
      so_far = result;
    });
    total = Largest ? std::max(total, so_far) : total + so_far;
  }
};

using Team = Kokkos::TeamPolicy<Space>::member_type;
constexpr int lanes = has_gpu ? 32 : 1;

/// The rows of one team: those of its tile, or its runs.
class TeamRows {
 public:
  KOKKOS_INLINE_FUNCTION TeamRows(const BlockViews& list, const Team& team)
      : list_(list),
        first_(list.shares(team.league_rank())),
        blocks_(list.shares(team.league_rank() + 1) - first_) {}

  KOKKOS_INLINE_FUNCTION int count() const {
    return blocks_ > 1 ? blocks_ : list_.blocks(first_).rows();
  }

  /// Returns its length.
  KOKKOS_FORCEINLINE_FUNCTION int find(int n, Row& row) const {
    const Block block = list_.blocks(blocks_ > 1 ? first_ + n : first_);
    row.patch = list_.patches(block.patch);
    row.move_to(block, blocks_ > 1 ? 0 : n, 0);
    return block.extent[0];
  }

 private:
  const BlockViews& list_;
  int first_, blocks_;
};

/// Each thread of a team takes one row, and its vector lanes the nodes.
template <class Body>
struct TeamLoop {
  BlockViews list;
  Body body;

  KOKKOS_INLINE_FUNCTION void operator()(const Team& team) const {
    const TeamRows rows(list, team);
    Kokkos::parallel_for(Kokkos::TeamThreadRange(team, rows.count()), [&](int n) {
      Row row;
      const int length = rows.find(n, row);
      Kokkos::parallel_for(Kokkos::ThreadVectorRange(team, length), [&](int i) { body(row, i); });
    });
  }
};

template <class Body, bool Largest>
struct TeamReduction {
  BlockViews list;
  Body body;

  KOKKOS_INLINE_FUNCTION void operator()(const Team& team, double& total) const {
    const TeamRows rows(list, team);
    for (int n = 0; n < rows.count(); ++n) {
      Row row;
      const int length = rows.find(n, row);
      for (int i = team.team_rank(); i < length; i += team.team_size()) {
        const double value = body(row, i);
        total = Largest ? (value > total ? value : total) : total + value;
      }
    }
  }
};

template <bool Largest, class Shape, class Body>
double reduce(const char* label, const Space& space, const BasicIterationSpace<Shape>& nodes,
              const Body& body) {
  if (nodes.empty()) return 0;
  double result = 0;
  const std::conditional_t<Largest, Kokkos::Max<double, Kokkos::HostSpace>,
                           Kokkos::Sum<double, Kokkos::HostSpace>>
      reducer(result);
  if constexpr (std::is_same_v<Shape, ThreadsOverBlocks>) {
    Kokkos::parallel_reduce(label, Kokkos::RangePolicy<Space>(space, 0, nodes.share_count()),
                            ThreadReduction<Body, Largest>{nodes.views(), body}, reducer);
  } else {
    Kokkos::parallel_reduce(label,
                            Kokkos::TeamPolicy<Space>(space, nodes.share_count(), Kokkos::AUTO),
                            TeamReduction<Body, Largest>{nodes.views(), body}, reducer);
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

/// Calls body(row, i) at every node, where i counts along the row. No node may read what another
/// writes.
template <class Shape, class Body>
void for_each_point(const char* label, const Space& space, const BasicIterationSpace<Shape>& nodes,
                    const Body& body) {
  if (nodes.empty()) return;
  if constexpr (std::is_same_v<Shape, ThreadsOverBlocks>) {
    Kokkos::parallel_for(label, Kokkos::RangePolicy<Space>(space, 0, nodes.share_count()),
                         detail::ThreadLoop<Body>{nodes.views(), body});
  } else {
    const int threads = has_gpu ? rows_per_team : 1;
    Kokkos::parallel_for(
        label, Kokkos::TeamPolicy<Space>(space, nodes.share_count(), threads, detail::lanes),
        detail::TeamLoop<Body>{nodes.views(), body});
  }
}

/// The sum of body(row, i) over the nodes.
template <class Shape, class Body>
double sum_over(const char* label, const Space& space, const BasicIterationSpace<Shape>& nodes,
                const Body& body) {
  return detail::reduce<false>(label, space, nodes, body);
}

/// The largest body(row, i), which must not be negative or NaN, over the nodes.
template <class Shape, class Body>
double max_over(const char* label, const Space& space, const BasicIterationSpace<Shape>& nodes,
                const Body& body) {
  return detail::reduce<true>(label, space, nodes, body);
}

}  // namespace overwave
