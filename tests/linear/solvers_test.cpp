// Every Krylov solver and preconditioner, judged by its residual. These run on any number of ranks.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "kernels/basis.hpp"
#include "kernels/vectors.hpp"
#include "linear/device/krylov.hpp"
#include "linear/device/rough_inverse.hpp"
#include "tests/linear/problems.hpp"

namespace overwave {
namespace {

KrylovSystem system_of(const SharedRows& rows, const LinearOperator& preconditioner) {
  const auto matrix = std::make_shared<SharedMatrix>("matrix", rows);
  const Array<double> room = zero_array("room", matrix->room());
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
void check_basis_kernels() {
  // More columns than one reduction or one launch takes, and several chunks of rows.
  constexpr int rows = 2500, columns = 130;
  const Numbers values = random_numbers(rows * columns, 1);
  const Numbers weights = random_numbers(columns, 2);
  Numbers sum = random_numbers(rows, 3);
  const Array<double> stored = upload("basis", values), result = upload("sum", sum);
  Numbers expected(2 * columns), products(2 * columns);
  for (int i = 0; i < rows; ++i) {
    sum[i] *= 3;
    for (int c = 0; c < columns; ++c) {
      sum[i] += weights[c] * values[c * rows + i];
      for (const int v : {0, 1}) {
        expected[2 * c + v] += values[c * rows + i] * values[(columns - 2 + v) * rows + i];
      }
    }
  }
  const Array<double> room = uninitialised<double>("room", partial_sum_count(rows, 2 * columns));
  multiply_basis<Shape>(Space(), {stored, rows}, columns, 2, room, products.data());
  EXPECT_LT(distance(products, expected), 1e-10);
  add_from_basis<Shape>(Space(), {stored, rows}, columns, weights.data(), 3, result);
  EXPECT_LT(distance(download(result), sum), 1e-12);
}

TEST(Basis, ProductsAndSumsOfAnyWidthAreRightInBothShapes) {
  check_basis_kernels<std::conditional_t<has_gpu, TeamsOverTiles, ThreadsOverBlocks>>();
  check_basis_kernels<TeamsOverTiles>();
}

void reduce_ones(Numbers& result) {
  reduce_to_host(
      "ones", Space(), static_cast<int>(result.size()), KOKKOS_LAMBDA(int) { return 1.0; },
      result.data());
}

TEST(Basis, AReductionThatWouldNotFitAGpuIsRefused) {
  Numbers result(widest_reduction);
  reduce_ones(result);
  EXPECT_EQ(result, Numbers(widest_reduction, 1));
  result.push_back(0);
  EXPECT_THROW(reduce_ones(result), std::logic_error);
}

TEST(SharedRows, LanesMayShareTheRowsOfAProduct) {
  const SharedRows line = Diffusion{23, 1, 2, 0.3}.rows(Communicator(MPI_COMM_SELF));
  const SharedRows wide = product(line, product(line, line));
  const Numbers x = random_numbers(wide.rows(), 1);
  const DeviceRows rows("rows", wide);
  for (const int lanes : {1, 4, 32}) {
    const Array<double> result = zero_array("result", x.size());
    add_product(Space(), {rows.views(), lanes}, upload("x", x), true, result);
    EXPECT_LT(distance(download(result), times(wide, x)), 1e-11);
  }
  EXPECT_EQ(lanes_for(line), 1);
  EXPECT_EQ(lanes_for(wide), runs_on_host ? 1 : 4);
}

/// The length of b - A x, over that of b, after a cycle of GMRES; and what GMRES takes it to be.
std::pair<double, double> residuals_of_cycle(const SharedRows& rows,
                                             const LinearOperator& preconditioner, int length) {
  const KrylovSystem system = system_of(rows, preconditioner);
  const Array<double> b = upload("b", random_numbers(rows.rows(), Communicator().rank()));
  const Array<double> x = zero_array("x", b.size()), r = zero_array("r", b.size());
  Gmres gmres(rows.rows(), length);
  preconditioner.apply(b, gmres.residual());
  const double start = gmres.start(system);
  while (!gmres.full()) gmres.iterate(system);
  gmres.add_correction(Space(), x);
  system.matrix.apply(x, r);
  axpby(Space(), 1, b, -1, r);
  preconditioner.apply(r, r);
  return {std::sqrt(system.dot(r, r)) / start, gmres.left() / start};
}

TEST(Krylov, ALongBasisStaysOrthogonal) {
  const SharedRows rows = Diffusion{40, 50, 50, 0.1}.rows(Communicator());
  const auto [found, claimed] = residuals_of_cycle(rows, identity(rows), 190);
  EXPECT_LT(found, 1e-12);
  EXPECT_LT(claimed, 1e-12);
}

// The matrix is so near the identity that all digits of a new vector's squared length cancel.
TEST(Krylov, TheResidualIsKnownThoughItsLengthCancels) {
  const SharedRows rows = Diffusion{40, 1e-9, 1e-9, 0.1}.rows(Communicator());
  const auto [found, claimed] = residuals_of_cycle(rows, identity(rows), 1);
  EXPECT_GT(found, 1e-10);
  EXPECT_NEAR(claimed / found, 1, 1e-4);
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
