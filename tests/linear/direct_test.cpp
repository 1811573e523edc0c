// The direct solvers of a CPU and of a GPU, against known solutions.
#include <gtest/gtest.h>

#include "linear/device/direct_solver.hpp"
#include "linear/device/level_solver.hpp"
#include "overwave/error.hpp"
#include "tests/linear/problems.hpp"

namespace overwave {
namespace {

SharedRows alone(const Diffusion& diffusion) { return diffusion.rows(Communicator(MPI_COMM_SELF)); }

/// Families of systems, with a random solution for each.
struct Systems {
  std::vector<SystemFamily> families;
  Numbers solution, right_side;

  void add(const SharedRows& matrix, int copies) {
    families.push_back({matrix, {}});
    for (int copy = 0; copy < copies; ++copy) {
      families.back().offsets.push_back(static_cast<int>(solution.size()));
      const Numbers x = random_numbers(matrix.rows(), solution.size());
      const Numbers b = times(matrix, x);
      solution.insert(solution.end(), x.begin(), x.end());
      right_side.insert(right_side.end(), b.begin(), b.end());
    }
  }

  /// Of the second solve, since the first might leave something behind.
  template <class Solver>
  double error_of(const Solver& solver) const {
    const Array<double> vector = upload("vector", right_side);
    solver.solve(Space(), VectorSides{vector, zero_array("unused", vector.size())});
    solver.solve(Space(), VectorSides{vector, vector});
    return distance(download(vector), solution);
  }
};

/// A lone system, a few copies, several batches and a part of one, and unknowns with no coupling.
Systems mixed_systems() {
  Systems systems;
  systems.add(alone({31, 30, 1, 0.5}), 1);
  systems.add(alone({1, 1, 1}), 2);
  systems.add(alone({13, 2, 200, -0.2}), 2 * 64 + 5);
  systems.add(alone({18, 5, 5, 0.1}), 11);
  SharedRows diagonal(Ownership(Communicator(MPI_COMM_SELF), 150));
  for (int n = 0; n < 150; ++n) {
    diagonal.add(n, n + 1);
    diagonal.end_row();
  }
  systems.add(diagonal, 1);
  return systems;
}

/// On a GPU there is no other form to try.
using HostSolver = std::conditional_t<has_gpu, StagedSolver, PanelSolver>;

TEST(DirectSolver, SolvesLoneSystemsAndBatchesInEveryForm) {
  const Systems systems = mixed_systems();
  EXPECT_LT(systems.error_of(HostSolver(Space(), systems.families)), 1e-12);
  const StagedSolver whole(Space(), systems.families);
  EXPECT_LT(systems.error_of(whole), 1e-12);
  EXPECT_EQ(whole.stages(), 2);
  const StagedSolver dissected(Space(), systems.families, Inversion::dissected);
  EXPECT_LT(systems.error_of(dissected), 1e-12);
  EXPECT_EQ(dissected.stages(), 6);
  EXPECT_EQ(StagedSolver(Space(), {}).stages(), 0);
}

// The condition number is about 1e6, and the right sides are rough.
TEST(DirectSolver, InversesAreAsAccurateAsSubstitution) {
  const SharedRows stiff = alone({48, 1e5, 1e5, 0.01});
  Systems systems;
  systems.add(product(stiff, stiff), 1);
  const double substituted = systems.error_of(HostSolver(Space(), systems.families));
  EXPECT_LT(substituted, 1e-10);
  for (const Inversion inversion : {Inversion::whole, Inversion::dissected}) {
    EXPECT_LT(systems.error_of(StagedSolver(Space(), systems.families, inversion)), 1e-10);
  }
}

TEST(DirectSolver, StagesGrowAsTheLogarithmAndAreForeseen) {
  for (const int side : {40, 70, 200}) {
    Systems systems;
    systems.add(alone({side, 100, 100, 0.1}), 1);
    const StagedSolver solver(Space(), systems.families);
    EXPECT_LT(systems.error_of(solver), 1e-12);
    EXPECT_LE(solver.stages(), 12);
    const StagedCost guess = estimate_staged_solve(2, 2, {{side * side}});
    EXPECT_NEAR(guess.stages, solver.stages(), 2);
    EXPECT_NEAR(guess.device_bytes / solver.cost().device_bytes, 1.2, 0.4) << side;
  }
}

TEST(DirectSolver, DissectsASolid) {
  constexpr int side = 18, size = side * side * side;
  SharedRows cube(Ownership(Communicator(MPI_COMM_SELF), size));
  for (int n = 0; n < size; ++n) {
    cube.add(n, 6.01);
    for (const int stride : {1, side, side * side}) {
      if (n / stride % side > 0) cube.add(n - stride, -1.1);
      if (n / stride % side < side - 1) cube.add(n + stride, -0.9);
    }
    cube.end_row();
  }
  Systems systems;
  systems.add(cube, 9);
  const StagedSolver solver(Space(), systems.families);
  EXPECT_LT(systems.error_of(solver), 1e-12);
  EXPECT_LE(solver.stages(), 10);
  EXPECT_LT(solver.cost().device_bytes, estimate_staged_solve(3, 2, {{size, 9}}).device_bytes);
}

TEST(DirectSolver, ManyUnlikeBlocksGetNoDenseInverses) {
  EXPECT_TRUE(inverts_whole({{2112}}));
  EXPECT_TRUE(inverts_whole({{660, 182}}));
  const StagedCost many = estimate_staged_solve(2, 4, std::vector<FamilySize>(1000, {2112}));
  EXPECT_LT(many.device_bytes, 1000 * 8e6);
  EXPECT_LE(many.stages, 8);

  Systems systems;
  for (int n = 0; n < 14; ++n) systems.add(alone({40, 10.0 + n, 10}), 1);
  const StagedSolver solver(Space(), systems.families);
  EXPECT_LT(systems.error_of(solver), 1e-12);
  EXPECT_LT(solver.cost().device_bytes, 14 * 2e6);
}

TEST(DirectSolver, RefusesASingularMatrix) {
  SparseRows ones;
  for (int row = 0; row < 2; ++row) {
    for (int column = 0; column < 2; ++column) ones.add(column, 1);
    ones.end_row();
  }
  for (const Inversion inversion : {Inversion::whole, Inversion::dissected}) {
    EXPECT_THROW(StagedSolver(Space(), {{ones, {0}}}, inversion), RunError);
  }
}

TEST(LevelSolver, AppliesTheIncompleteFactors) {
  const Systems systems = mixed_systems();
  Numbers expected = systems.right_side;
  for (const SystemFamily& family : systems.families) {
    const LuFactors factors = factor_incompletely(family.matrix);
    for (const int offset : family.offsets) {
      double* x = &expected[offset];
      for_each_entry(factors.lower,
                     [&](int row, int column, double weight) { x[row] -= weight * x[column]; });
      const SparseRows& upper = factors.upper;
      for (int row = upper.rows() - 1; row >= 0; --row) {
        for (auto n = upper.starts[row]; n < upper.starts[row + 1]; ++n) {
          x[row] -= upper.weights[n] * x[upper.columns[n]];
        }
        x[row] *= factors.inverse_diagonal[row];
      }
    }
  }
  const Array<double> vector = upload("vector", systems.right_side);
  LevelSolver(systems.families).solve(Space(), vector, vector);
  EXPECT_LT(distance(download(vector), expected), 1e-12);
}

}  // namespace
}  // namespace overwave
