// Every solver and preconditioner, judged by its residual. These run on any number of ranks.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <random>

#include "kernels/vectors.hpp"
#include "linear/device/direct_solver.hpp"
#include "linear/device/krylov.hpp"
#include "linear/device/rough_inverse.hpp"

namespace overwave {
namespace {

using Numbers = std::vector<double>;

Numbers random_numbers(int count, unsigned seed) {
  std::mt19937 random(seed);
  Numbers numbers(count);
  for (double& number : numbers) number = std::uniform_real_distribution<double>(-1, 1)(random);
  return numbers;
}

/// Diffusion on a square of points, with a drift along x that makes it unsymmetric.
struct Diffusion {
  int side;
  double along_x, along_y, drift = 0;

  SharedRows rows(const Communicator& world) const {
    const auto first = [&](int rank) { return side * side * rank / world.size(); };
    SharedRows matrix(Ownership(world, first(world.rank() + 1) - first(world.rank())));
    for (int n = first(world.rank()); n < first(world.rank() + 1); ++n) {
      matrix.add(matrix.local(n), 1 + 2 * along_x + 2 * along_y);
      if (n % side > 0) matrix.add(matrix.local(n - 1), -along_x * (1 + drift));
      if (n % side < side - 1) matrix.add(matrix.local(n + 1), -along_x * (1 - drift));
      if (n >= side) matrix.add(matrix.local(n - side), -along_y);
      if (n < side * (side - 1)) matrix.add(matrix.local(n + side), -along_y);
      matrix.end_row();
    }
    matrix.compress();
    return matrix;
  }
};

Numbers times(const SharedRows& matrix, Numbers x) {
  append_foreign(matrix, x);
  Numbers result(matrix.rows());
  for_each_entry(matrix,
                 [&](int row, int column, double weight) { result[row] += weight * x[column]; });
  return result;
}

double distance(const Numbers& a, const Numbers& b) {
  double largest = 0;
  for (std::size_t n = 0; n < a.size(); ++n) {
    largest = std::isnan(a[n] - b[n]) ? 1e300 : std::max(largest, std::abs(a[n] - b[n]));
  }
  return Communicator().max(largest);
}

KrylovSystem system_of(const SharedRows& rows, const LinearOperator& preconditioner) {
  const auto matrix = std::make_shared<SharedMatrix>("matrix", rows);
  const Array<double> room("room", matrix->room());
  const auto multiply = [=](ConstField x, Field result) {
    Kokkos::deep_copy(slice(room, 0, x.size()), x);
    add_product(Space(), matrix->ready_for(Space(), room), room, false, result);
  };
  return {Space(), {Communicator(), rows.rows(), multiply}, preconditioner};
}

LinearOperator identity(const SharedRows& rows) {
  return {Communicator(), rows.rows(),
          [](ConstField x, Field result) { Kokkos::deep_copy(result, x); }};
}

/// Solves for a known vector, expects it back, and returns the iterations.
int iterations_for(const SharedRows& rows, const LinearOperator& preconditioner,
                   SolverMethod method) {
  SolverSpec settings;
  settings.method = method;
  KrylovSolver solver(system_of(rows, preconditioner), settings);
  const Numbers x = random_numbers(rows.rows(), Communicator().rank());
  const Array<double> vector = upload("vector", times(rows, x));
  const Convergence result = solver.solve(0, vector);
  EXPECT_TRUE(result.converged);
  EXPECT_LT(distance(download(vector), x), 1e-6);
  return result.iterations;
}

TEST(SharedRows, ProductsAndTransposesActAsTheyShould) {
  const Communicator world;
  const SharedRows a = Diffusion{7, 1, 2, 0.3}.rows(world);
  const SharedRows b = Diffusion{7, 3, 0.5, -0.6}.rows(world);
  const Numbers x = random_numbers(a.rows(), world.rank());
  EXPECT_LT(distance(times(product(a, b), x), times(a, times(b, x))), 1e-13);
  const SharedRows mirrored = Diffusion{7, 1, 2, -0.3}.rows(world);
  EXPECT_LT(distance(times(transposed(a, a.ownership), x), times(mirrored, x)), 1e-14);
}

template <class Shape>
void check_direct_solver() {
  const Communicator alone(MPI_COMM_SELF);
  const std::vector<SharedRows> matrices{Diffusion{9, 30, 1, 0.5}.rows(alone),
                                         Diffusion{6, 2, 200, -0.2}.rows(alone)};
  // A lone system, then two whole batches and a part of one.
  const std::array<int, 2> copies{1, 2 * SolveBatch::batch_width + 5};
  std::vector<SystemFamily> families;
  Numbers solution, right_side;
  for (const int n : {0, 1}) {
    families.push_back({matrices[n], {}});
    for (int copy = 0; copy < copies[n]; ++copy) {
      families[n].offsets.push_back(static_cast<int>(solution.size()));
      const Numbers x = random_numbers(matrices[n].rows(), copy);
      const Numbers b = times(matrices[n], x);
      solution.insert(solution.end(), x.begin(), x.end());
      right_side.insert(right_side.end(), b.begin(), b.end());
    }
  }
  const Array<double> vector = upload("vector", right_side);
  DirectSolver(Space(), families).solve<Shape>(Space(), InPlace{vector});
  EXPECT_LT(distance(download(vector), solution), 1e-12);
}

TEST(DirectSolver, SolvesLoneSystemsAndBatchesInBothShapes) {
  check_direct_solver<NativeShape>();
  check_direct_solver<TeamsOverTiles>();
}

TEST(Krylov, EachPreconditionerServesEachMethod) {
  for (const SolverMethod method : {SolverMethod::gmres, SolverMethod::cg}) {
    const double drift = method == SolverMethod::cg ? 0 : 0.05;
    const SharedRows rows = Diffusion{60, 20, 20, drift}.rows(Communicator());
    const int plain = iterations_for(rows, identity(rows), method);
    EXPECT_GT(plain, 80);
    EXPECT_LT(iterations_for(rows, incomplete_inverse(Space(), rows), method), plain / 2);
    EXPECT_LE(iterations_for(rows, chebyshev_inverse(Space(), rows), method), 12);
    EXPECT_LE(iterations_for(rows, multigrid_inverse(Space(), rows), method), 12);
  }
}

TEST(Krylov, MultigridMindsNeitherSizeNorStretching) {
  for (const Diffusion& diffusion : {Diffusion{2, 1e4, 1e4}, Diffusion{40, 1e4, 1e4},
                                     Diffusion{160, 1e4, 1e4}, Diffusion{80, 1, 1e4}}) {
    const SharedRows rows = diffusion.rows(Communicator());
    EXPECT_LE(iterations_for(rows, multigrid_inverse(Space(), rows), SolverMethod::gmres), 20);
  }
}

TEST(Krylov, IncompleteFactorsOfALineAreExact) {
  const SharedRows rows = Diffusion{12, 50, 0, 0.4}.rows(Communicator(MPI_COMM_SELF));
  const Numbers x = random_numbers(rows.rows(), 1);
  const Array<double> vector = upload("vector", times(rows, x));
  incomplete_inverse(Space(), rows).apply(vector, vector);
  EXPECT_LT(distance(download(vector), x), 1e-12);
}

TEST(Krylov, EarlierSolutionsGiveTheFirstGuess) {
  const SharedRows rows = Diffusion{20, 5, 5, 0.1}.rows(Communicator());
  KrylovSolver solver(system_of(rows, identity(rows)), {});
  const Numbers real = random_numbers(rows.rows(), 1);
  const Numbers imaginary = random_numbers(rows.rows(), 2);
  std::vector<int> iterations;
  for (int step = 0; step < 6; ++step) {
    Numbers x(real.size());
    for (std::size_t n = 0; n < x.size(); ++n) {
      x[n] = std::cos(0.3 * step) * real[n] + std::sin(0.3 * step) * imaginary[n];
    }
    const Array<double> vector = upload("vector", times(rows, x));
    iterations.push_back(solver.solve(step, vector).iterations);
    EXPECT_LT(distance(download(vector), x), 1e-7);
  }
  EXPECT_LT(iterations.back(), iterations.front() / 4);
}

TEST(Krylov, TellsSymmetryAndFailure) {
  const SharedRows rows = Diffusion{20, 5, 5, 1e-4}.rows(Communicator());
  EXPECT_FALSE(is_symmetric(system_of(rows, identity(rows))));
  EXPECT_TRUE(is_symmetric(system_of(Diffusion{20, 5, 5}.rows(Communicator()), identity(rows))));
  SolverSpec settings;
  settings.max_iterations = 3;
  const Convergence result = KrylovSolver(system_of(rows, identity(rows)), settings)
                                 .solve(0, upload("vector", random_numbers(rows.rows(), 1)));
  EXPECT_FALSE(result.converged);
  EXPECT_EQ(result.iterations, 3);
  EXPECT_GT(result.residual, 1e-3);
}

}  // namespace
}  // namespace overwave
