// Usage: overwave-stream POINTS [PASSES]
// Prints the seconds that a pass of a = 2b - a takes over POINTS points on each rank: the least
// memory traffic that any two-level time step can have.
#include <mpi.h>

#include <cstdio>
#include <cstdlib>

#include "kernels/loops.hpp"

namespace overwave {

/// The median over the passes, each of which lasts until the slowest rank is done.
double stream_seconds(std::size_t points, int passes) {
  const Space space;
  const Array<double> first = swept_array("overwave::stream_a", points);
  const Array<double> second = swept_array("overwave::stream_b", points);
  Field a = first, b = second;
  std::vector<double> seconds;
  for (int pass = 0; pass < passes; ++pass) {
    MPI_Barrier(MPI_COMM_WORLD);
    const Kokkos::Timer timer;
    for_each_index(
        "overwave::stream", space, points, KOKKOS_LAMBDA(int n) { a(n) = 2 * b(n) - a(n); });
    space.fence();
    MPI_Barrier(MPI_COMM_WORLD);
    seconds.push_back(timer.seconds());
    std::swap(a, b);
  }
  std::sort(seconds.begin(), seconds.end());
  return seconds[passes / 2];
}

}  // namespace overwave

int main(int count, char** words) {
  const double points = count > 1 ? std::atof(words[1]) : 0;
  const int passes = count > 2 ? std::atoi(words[2]) : 21;
  if (count > 3 || !(points >= 1 && points < 2e9) || passes < 1) {
    std::fputs("usage: overwave-stream POINTS [PASSES], with 1 to 2e9 points a rank\n", stderr);
    return 2;
  }
  MPI_Init(&count, &words);
  int rank = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  {
    const Kokkos::ScopeGuard kokkos(count, words);
    const double seconds = overwave::stream_seconds(static_cast<std::size_t>(points), passes);
    if (rank == 0) std::printf("%.6g\n", seconds);
  }
  MPI_Finalize();
}
