// The two launches that a staged solve is made of.
#pragma once

#include "kernels/teams.hpp"
#include "linear/staged_plan.hpp"

#include <KokkosBatched_Gemm_Decl.hpp>
// Kokkos Kernels 4 moved a team's product with one vector from KokkosBatched to KokkosBlas.
#if KOKKOS_VERSION >= 40000
#include <KokkosBlas2_team_gemv.hpp>
#define OVERWAVE_TEAM_BLAS KokkosBlas
#else
#include <KokkosBatched_Gemv_Decl.hpp>
#define OVERWAVE_TEAM_BLAS KokkosBatched
#endif

namespace overwave {

/// A `ProductStage` as kernels see it.
struct StageViews {
  bool solves;
  Values<const ProductTile> tiles;
  Values<const int> sources;
  ConstField weights;
};

struct SolveWorkspace {
  Values<const int> unknowns;
  Field right_sides, solutions;
};

namespace detail {

/// A team takes a tile, and each of its threads a row. Lanes take the systems, or a lone system's
/// columns.
template <class Sides>
struct TileProduct {
  template <class T>
  using Matrix = Kokkos::View<T**, Kokkos::LayoutRight, Space::memory_space,
                              Kokkos::MemoryTraits<Kokkos::Unmanaged>>;

  StageViews stage;
  SolveWorkspace work;
  Sides sides;

  KOKKOS_INLINE_FUNCTION void multiply_dense(const Team& team, const ProductTile& tile,
                                             double* result) const {
    using Plain = KokkosBatched::Trans::NoTranspose;
    using Gemm =
        KokkosBatched::TeamVectorGemm<Team, Plain, Plain, KokkosBatched::Algo::Gemm::Unblocked>;
    using Gemv = OVERWAVE_TEAM_BLAS::TeamVectorGemv<Team, OVERWAVE_TEAM_BLAS::Trans::NoTranspose,
                                                    OVERWAVE_TEAM_BLAS::Algo::Gemv::Unblocked>;
    const Matrix<const double> weights(stage.weights.data() + tile.weights, tile.rows,
                                       tile.columns);
    const double* known = work.right_sides.data() + tile.base + tile.first_column * tile.width;
    if (tile.width == 1) {
      Gemv::invoke(team, 1.0, weights, ConstField(known, tile.columns), 0.0,
                   Field(result, tile.rows));
    } else {
      Gemm::invoke(team, 1.0, weights, Matrix<const double>(known, tile.columns, tile.width), 0.0,
                   Matrix<double>(result, tile.rows, tile.width));
    }
  }

  KOKKOS_INLINE_FUNCTION void multiply_listed(const Team& team, const ProductTile& tile,
                                              double* result) const {
    const int* sources = stage.sources.data() + tile.sources;
    Kokkos::parallel_for(Kokkos::TeamThreadRange(team, tile.rows), [&](int row) {
      const double* weights = stage.weights.data() + tile.weights + row * tile.columns;
      const auto term = [&](int n, int system) {
        const int source = sources[n];
        const double* half = source < 0 ? work.solutions.data() : work.right_sides.data();
        const int column = source < 0 ? -1 - source : source;
        return weights[n] * half[tile.base + column * tile.width + system];
      };
      const auto finish = [&](int system, double sum) {
        double& entry = result[row * tile.width + system];
        entry = stage.solves ? sum : entry + sum;
      };
      if (tile.width == 1) {
        sum_over_lanes(
            team, tile.columns, [&](int n) { return term(n, 0); },
            [&](double sum) { finish(0, sum); });
        return;
      }
      Kokkos::parallel_for(Kokkos::ThreadVectorRange(team, tile.width), [&](int system) {
        double sum = 0;
        for (int n = 0; n < tile.columns; ++n) sum += term(n, system);
        finish(system, sum);
      });
    });
  }

  KOKKOS_INLINE_FUNCTION void operator()(const Team& team, int number) const {
    const ProductTile tile = stage.tiles(number);
    const int first = tile.base + tile.first_row * tile.width;
    double* result = (stage.solves ? work.solutions.data() : work.right_sides.data()) + first;
    if (tile.sources == ProductTile::consecutive) {
      multiply_dense(team, tile, result);
    } else {
      multiply_listed(team, tile, result);
    }
    if (!stage.solves) return;
    team.team_barrier();
    Kokkos::parallel_for(Kokkos::TeamVectorRange(team, tile.rows * tile.width),
                         [&](int n) { sides.store(work.unknowns(first + n), result[n]); });
  }
};

}  // namespace detail

template <class Sides>
void gather_sides(const Space& space, Values<const int> unknowns, ConstField scales,
                  const Sides& sides, Field right_sides) {
  for_each_index(
      "overwave::gather_sides", space, unknowns.size(),
      KOKKOS_LAMBDA(int n) { right_sides(n) = scales(n) * sides.load(unknowns(n)); });
}

/// Applies a stage, and gives `sides` the solutions that it finds.
template <class Sides>
void multiply_tiles(const Space& space, const StageViews& stage, const SolveWorkspace& work,
                    const Sides& sides) {
  for_each_team("overwave::multiply_tiles", space, stage.tiles.size(), detail::lanes,
                detail::TileProduct<Sides>{stage, work, sides});
}

}  // namespace overwave

#undef OVERWAVE_TEAM_BLAS
