#pragma once

#include <string>
#include <vector>

#include "kernels/kokkos.hpp"
#include "parallel/communicator.hpp"

namespace overwave {

/// Vectors of one length that are spread over the ranks, and not yet set.
class VectorSet {
 public:
  /// `products` will be asked for at most `most_vectors` vectors.
  VectorSet(const std::string& label, int size, int count, int most_vectors);

  Field column(int n) const { return slice(values_, static_cast<std::size_t>(n) * size_, size_); }

  /// The products of the first `columns` with the last `vectors` of those, an even number, by
  /// column and then by vector. They take one reduction, and last until the next call. Collective.
  const std::vector<double>& products(const Space& space, const Communicator& world, int columns,
                                      int vectors);

  /// result = keep * result + the first `count` columns times `weights`
  void add_to(const Space& space, int count, const double* weights, double keep,
              Field result) const;

 private:
  int size_;
  Array<double> values_, partial_sums_;
  std::vector<double> products_;
};

}  // namespace overwave
