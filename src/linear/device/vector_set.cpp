#include "linear/device/vector_set.hpp"

#include "kernels/basis.hpp"

namespace overwave {

VectorSet::VectorSet(const std::string& label, int size, int count, int most_vectors)
    : size_(size),
      values_(uninitialised<double>(label, static_cast<std::size_t>(count) * size)),
      partial_sums_(uninitialised<double>(label + "::partial_sums",
                                          partial_sum_count(size, count * most_vectors))) {}

const std::vector<double>& VectorSet::products(const Space& space, const Communicator& world,
                                               int columns, int vectors) {
  products_.resize(static_cast<std::size_t>(columns) * vectors);
  multiply_basis(space, {values_, size_}, columns, vectors, partial_sums_, products_.data());
  world.sum(products_.data(), columns * vectors);
  return products_;
}

void VectorSet::add_to(const Space& space, int count, const double* weights, double keep,
                       Field result) const {
  add_from_basis(space, {values_, size_}, count, weights, keep, result);
}

}  // namespace overwave
