// Tasks over indices and over sets of nodes, and their sums. With stencil_loop.hpp, this is the
// only code that knows how a loop is laid on a CPU and on a GPU.
#pragma once

#include <cstdint>
#include <type_traits>

#include "kernels/iteration_space.hpp"

namespace overwave {

/// Calls body(n) for 0 <= n < count.
template <class Body>
struct IndexTask {
  static constexpr int scratch_bytes = 0;

  int count;
  Body body;

  KOKKOS_INLINE_FUNCTION int teams() const { return (count + lanes_per_team - 1) / lanes_per_team; }

  __attribute__((noinline)) void on_thread(int thread, int threads) const {
    const Body local = body;
    const auto end = static_cast<int>(std::int64_t{count} * (thread + 1) / threads);
    for (auto n = static_cast<int>(std::int64_t{count} * thread / threads); n < end; ++n) local(n);
  }

  KOKKOS_INLINE_FUNCTION void on_team(const TeamWork& work) const {
    constexpr int lanes = TeamsOverTiles::lanes;
    work.rows(TeamsOverTiles::rows, [&](int row) {
      const int first = work.number * lanes_per_team + row * lanes;
      if (first >= count) return;
      work.lanes(count - first < lanes ? count - first : lanes, [&](int n) { body(first + n); });
    });
  }
};

template <class Body>
IndexTask<Body> index_task(std::size_t count, const Body& body) {
  return {static_cast<int>(count), body};
}

namespace detail {

/// Calls sweep(row, length) for each row of one thread's share.
template <class Sweep>
void for_each_row(const BlockList& list, int thread, const Sweep& sweep) {
  Row row{};
  for (int n = list.shares[thread], held = -1; n < list.shares[thread + 1]; ++n) {
    const Block block = list.blocks[n];
    if (block.patch != held) row.patch = list.patches[held = block.patch];
    for (int k = 0; k < block.extent[2]; ++k) {
      for (int j = 0; j < block.extent[1]; ++j) {
        row.move_to(block, j, k);
        sweep(row, block.extent[0]);
      }
    }
  }
}

}  // namespace detail

/// Calls body(row, i) at every node, where i counts along the row.
template <class Body>
struct PointTask {
  static constexpr int scratch_bytes = 0;

  BlockList list;
  Body body;

  KOKKOS_INLINE_FUNCTION int teams() const { return list.count; }

  /// SIMD lanes take the nodes of each row. The local copy tells the compiler that no store changes
  /// the body's constants.
  __attribute__((flatten, noinline)) void on_thread(int thread, int /*threads*/) const {
    const Body local = body;
    detail::for_each_row(list, thread, [&](const Row& row, int length) {
#pragma omp simd
      for (int i = 0; i < length; ++i) local(row, i);
    });
  }

  /// Each thread takes one row of the team's tile, or one of its runs, and marches along axis 2.
  OVERWAVE_TEAM_LOOP void on_team(const TeamWork& work) const {
    const int first = list.shares[work.number];
    const int blocks = list.shares[work.number + 1] - first;
    work.rows(blocks > 1 ? blocks : list.blocks[first].extent[1], [&](int n) {
      const Block block = list.blocks[blocks > 1 ? first + n : first];
      Row row;
      row.patch = list.patches[block.patch];
      for (int k = 0; k < block.extent[2]; ++k) {
        row.move_to(block, blocks > 1 ? 0 : n, k);
        work.lanes(block.extent[0], [&](int i) { body(row, i); });
      }
    });
  }
};

template <class Shape, class Body>
PointTask<Body> point_task(const BasicIterationSpace<Shape>& nodes, const Body& body) {
  return {nodes.list(), body};
}

/// Calls body(n) for 0 <= n < count, in no order.
template <class Body>
void for_each_index(const char* label, const Space& space, std::size_t count, const Body& body) {
  launch(label, space, index_task(count, body));
}

/// Calls body(row, i) at every node. No node may read what another writes.
template <class Shape, class Body>
void for_each_point(const char* label, const Space& space, const BasicIterationSpace<Shape>& nodes,
                    const Body& body) {
  launch<Shape>(label, space, point_task(nodes, body));
}

namespace detail {

template <class Body, bool Largest>
struct ThreadReduction {
  BlockList list;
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

/// The threads of a team take the nodes of its blocks in turn.
template <class Body, bool Largest>
struct TeamReduction {
  BlockList list;
  Body body;

  KOKKOS_INLINE_FUNCTION void operator()(const Team& team, double& total) const {
    [[maybe_unused]] const FlushDenormals flush;
    for (int n = list.shares[team.league_rank()]; n < list.shares[team.league_rank() + 1]; ++n) {
      const Block block = list.blocks[n];
      const int length = block.extent[0];
      Row row;
      row.patch = list.patches[block.patch];
      for (int node = team.team_rank(); node < length * block.rows(); node += team.team_size()) {
        row.move_to(block, node / length % block.extent[1], node / length / block.extent[1]);
        const double value = body(row, node % length);
        total = Largest ? (value > total ? value : total) : total + value;
      }
    }
  }
};

template <bool Largest, class Shape, class Body>
double reduce(const char* label, const Space& space, const BasicIterationSpace<Shape>& nodes,
              const Body& body) {
  static_assert(sizeof(TeamReduction<Body, Largest>) < most_functor_bytes);
  if (nodes.empty()) return 0;
  double result = 0;
  const BlockList list = nodes.list();
  const std::conditional_t<Largest, Kokkos::Max<double, Kokkos::HostSpace>,
                           Kokkos::Sum<double, Kokkos::HostSpace>>
      reducer(result);
  if constexpr (std::is_same_v<Shape, ThreadsOverBlocks>) {
    Kokkos::parallel_reduce(label, Kokkos::RangePolicy<Space>(space, 0, list.count),
                            ThreadReduction<Body, Largest>{list, body}, reducer);
  } else {
    Kokkos::parallel_reduce(label, Kokkos::TeamPolicy<Space>(space, list.count, Kokkos::AUTO),
                            TeamReduction<Body, Largest>{list, body}, reducer);
  }
  return result;
}

template <class Body>
struct SumOfIndices {
  Body body;

  KOKKOS_INLINE_FUNCTION void operator()(int n, double& sum) const { sum += body(n); }
};

}  // namespace detail

/// The sum of body(n) for 0 <= n < count.
template <class Body>
double sum_over_indices(const char* label, const Space& space, std::size_t count,
                        const Body& body) {
  static_assert(sizeof(Body) < most_functor_bytes);
  double sum = 0;
  if (count > 0)
    Kokkos::parallel_reduce(label, Kokkos::RangePolicy<Space>(space, 0, count),
                            detail::SumOfIndices<Body>{body}, sum);
  return sum;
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
