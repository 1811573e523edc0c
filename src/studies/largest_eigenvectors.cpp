#include "studies/largest_eigenvectors.hpp"

#include <parpack.h>

#include <algorithm>
#include <array>

#include "overwave/error.hpp"

namespace overwave {

std::vector<RealEigenpair> largest_eigenvectors(const std::function<Vector(Vector)>& matrix,
                                                Vector start, int count, int basis,
                                                const Communicator& world) {
  constexpr double tolerance = 1e-10;
  constexpr int most_restarts = 12, in_products = 1, first_product = -1, out_of_restarts = 1;
  const auto own = static_cast<int>(start.size());
  // PARPACK wants more entries than vectors on every rank. The spare ones stay zero.
  const int size = std::max(own, basis + 1), room = 3 * basis * (basis + 2);
  const auto length = static_cast<std::size_t>(size);
  start.resize(length);
  Vector vectors, work, small(room);
  world.together([&] {
    vectors.resize(length * basis);
    work.resize(3 * length);
  });
  std::array<a_int, 11> settings{1, 0, most_restarts, 1, 0, 0, 1};
  std::array<a_int, 14> places{};
  const MPI_Fint ranks = MPI_Comm_c2f(world.handle());
  a_int request = 0, status = 1;  // `start` is given
  while (true) {
    pdnaupd_c(ranks, &request, "I", size, "LR", count, tolerance, start.data(), basis,
              vectors.data(), size, settings.data(), places.data(), work.data(), small.data(), room,
              &status);
    if (request != in_products && request != first_product) break;
    const double* operand = &work[places[0] - 1];
    Vector product = matrix({operand, operand + own});
    product.resize(length);
    std::copy(product.begin(), product.end(), &work[places[1] - 1]);
  }
  if (status == out_of_restarts && settings[4] == 0) return {};
  Vector real(basis), imaginary(basis), spare(std::size_t{3} * basis);
  const std::vector<a_int> chosen(basis);
  if (status == 0 || status == out_of_restarts) {
    pdneupd_c(ranks, 1, "A", chosen.data(), real.data(), imaginary.data(), vectors.data(), size, 0,
              0, spare.data(), "I", size, "LR", count, tolerance, start.data(), basis,
              vectors.data(), size, settings.data(), places.data(), work.data(), small.data(), room,
              &status);
  }
  if (status != 0) {
    throw RunError("", "the eigensolver failed, with PARPACK's status " + std::to_string(status),
                   "Change the number of modes a little.");
  }
  std::vector<RealEigenpair> pairs;
  pairs.reserve(settings[4]);
  for (int n = 0; n < settings[4]; ++n)
    pairs.push_back({real[n], {&vectors[n * length], &vectors[n * length] + own}});
  return pairs;
}

}  // namespace overwave
